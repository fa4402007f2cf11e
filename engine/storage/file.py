"""A log's file while it is written: its lock, its journal and its transactions."""

import os
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec import Struct, field

from engine.model import StorageError
from engine.storage import schema
from engine.storage.errors import in_plain_words
from engine.storage.lock import WriteLock, beside, sqlite_address
from engine.storage.rows import PLAN, Row, pack_plans

if TYPE_CHECKING:
    from sqlite_utils import Database


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")


class Contents(Struct):
    """All that a log holds, as it is stored."""

    rows: list[Row] = []
    upcoming: list[bytes] = []
    attachments: dict[str, bytes] = {}
    checkpoints: list[tuple[int, int, bytes]] = []
    created: str = field(default_factory=_now)


@contextmanager
def locked(path: Path, *, new: bool = False) -> Iterator[ExitStack]:
    """Holds the lock until the block ends, or longer if the stack is popped."""
    with in_plain_words(path, "written"), ExitStack() as held:
        if new:
            path.parent.mkdir(parents=True, exist_ok=True)
        held.callback(WriteLock(path).release)
        yield held


def write_new(path: Path, contents: Contents, strays: Iterable[tuple[int, bytes]] = ()) -> None:
    """Make a closed log, which appears whole or not at all. The caller holds the lock."""
    if path.exists() and (path.is_dir() or path.stat().st_size):
        raise StorageError(f"{path} exists already and is never overwritten; choose another name")
    draft = beside(path, "new")
    draft.unlink(missing_ok=True)
    try:
        with closing(_connect(draft, "rwc")) as database:
            database.execute(f"PRAGMA page_size = {schema.PAGE_SIZE}")
            database.execute("PRAGMA journal_mode = MEMORY")
            with database.atomic():
                schema.create_schema(database)
                _note(database, created=contents.created, closed=_now())
                _insert(database, contents)
                records = ({"seq": seq, "payload": payload.decode()} for seq, payload in strays)
                database.table("strays").insert_all(records, pk="seq")
        # SQLite would lay the journal of a deleted namesake over the new file.
        for ending in ("wal", "shm", "journal"):
            beside(path, ending).unlink(missing_ok=True)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    _sync_folder(path.parent)


def write_copy(path: Path, contents: Contents, strays: Iterable[tuple[int, bytes]] = ()) -> None:
    path = path.resolve()
    with locked(path, new=True):
        write_new(path, contents, strays)


class LogFile:
    """Open for writing. It takes over the lock in `held`."""

    def __init__(self, path: Path, held: ExitStack, *, synced: bool) -> None:
        self.path = path
        self._database = held.enter_context(closing(_connect(path, "rw")))
        self._migrate()
        # By way of MEMORY, a crash just here leaves no rollback journal that a reader cannot undo.
        if self._pragma("journal_mode") != "wal":
            self._pragma("journal_mode = MEMORY")
        if self._pragma("journal_mode = WAL") != "wal":
            raise StorageError(f"{path} is on a drive that cannot keep a shift safe")
        if not synced:
            self._pragma("synchronous = NORMAL")
        with self._database.atomic():
            _note(self._database, closed=None)
        self._identity = self._present_identity()
        self._held = held.pop_all()

    def add(self, contents: Contents, *, packed: bool = False) -> None:
        """One transaction."""
        with in_plain_words(self.path, "written"):
            with self._database.atomic():
                _insert(self._database, contents, packed=packed)
                self._check_in_place()
            self._check_in_place()

    def close(self) -> None:
        """Fold the journal into the file. If that fails, the two are kept and nothing is lost."""
        with self._held, suppress(sqlite3.Error, StorageError):
            self._check_in_place()
            with self._database.atomic():
                _note(self._database, closed=_now())
            self._pragma("synchronous = FULL")
            self._pragma("wal_checkpoint(TRUNCATE)")
            self._pragma("journal_mode = MEMORY")

    def _pragma(self, text: str) -> object:
        rows = self._database.execute(f"PRAGMA {text}").fetchall()
        return rows[0][0] if rows else None

    def _present_identity(self) -> list[tuple[int, int]] | None:
        try:
            files = [self.path.stat(), beside(self.path, "wal").stat()]
        except OSError:
            return None
        return [(file.st_dev, file.st_ino) for file in files]

    def _check_in_place(self) -> None:
        """The system lets us go on writing to a file that is gone, and SQLite does not notice."""
        if self._present_identity() != self._identity:
            raise StorageError(f"{self.path} has been moved or deleted, or its drive is gone")

    def _migrate(self) -> None:
        version = schema.version_of(self._database.conn)
        if version == schema.current_version():
            return
        backup = self.path.with_suffix(f".version-{version}{self.path.suffix}")
        while backup.exists():
            backup = backup.with_stem(f"{backup.stem}-again")
        self._database.execute("VACUUM INTO ?", [str(backup)])
        with backup.open("r+b") as file:
            os.fsync(file.fileno())
        _sync_folder(backup.parent)
        with self._database.atomic():
            for migration in schema.MIGRATIONS[version - 1 :]:
                migration(self._database)
            self._pragma(f"user_version = {schema.current_version()}")


def _connect(path: Path, mode: str) -> "Database":
    from sqlite_utils import Database  # It takes a second to import.

    connection = sqlite3.connect(
        sqlite_address(path, f"mode={mode}"), timeout=2, uri=True, check_same_thread=False
    )
    schema.distrust(connection)
    # In WAL mode only FULL syncs at every commit, and macOS flushes the drive only if told to.
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA fullfsync = ON")
    return Database(connection, execute_plugins=False)


def _note(database: "Database", **facts: str | None) -> None:
    records = [{"key": key, "value": value} for key, value in facts.items()]
    database.table("about").insert_all(records, replace=True)


def _insert(database: "Database", contents: Contents, *, packed: bool = False) -> None:
    for block in contents.upcoming:
        database.table("upcoming").insert({"requests": block})
    for name, content in contents.attachments.items():
        database.table("attachments").insert({"name": name, "content": content}, replace=True)
    for checkpoint in contents.checkpoints:
        record = dict(zip(schema.CHECKPOINTS, checkpoint, strict=True))
        database.table("checkpoints").insert(record, pk="seq")
    rows: Sequence[tuple[int, bytes | None, int | None]] = contents.rows
    if packed:
        database.table("plans").insert({"seq": rows[0][0], "lines": pack_plans(contents.rows)})
        rows = [(row[0], None, row[2]) if row[1].startswith(PLAN) else row for row in contents.rows]
    # Several times as fast as `insert_all`, which matters for a million events.
    database.conn.executemany(
        "INSERT INTO events (seq, payload, checksum) VALUES (?, CAST(? AS TEXT), ?)", rows
    )


def _sync_folder(folder: Path) -> None:
    """Make a new name survive a power cut, on the systems that need and allow it."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
