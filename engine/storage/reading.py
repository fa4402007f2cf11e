"""Reading a log, even while it is written. Nothing here changes the file or needs sqlite-utils."""

import sqlite3
import sys
import zlib
from collections import deque
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import msgspec

from engine.model import Request, StorageError
from engine.shift.events import Event, RequestReceived
from engine.shift.state import ShiftState
from engine.storage.errors import DamagedLogError, in_plain_words, not_a_log, sqlite_code, too_new
from engine.storage.lock import beside, sqlite_address
from engine.storage.rows import Row, decode_events, unpack_plans, unpack_requests
from engine.storage.schema import APPLICATION_ID, PAGE_SIZE, check_schema, distrust

#: Events checked and decoded at one go. A replay folds no more than these for a seek.
BLOCK = 10_000


class Block(NamedTuple):
    """A run of whole steps as JSON lines, between the events with two numbers."""

    lines: bytes
    after: int
    last: int
    checksum: int


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """The log as it is at this moment."""
    with in_plain_words(path, "read"):
        if not path.exists():
            raise StorageError(f"{path} does not exist")
        if not path.is_file():
            raise not_a_log(path)
        if not path.stat().st_size and beside(path.resolve(), "wal").exists():
            raise DamagedLogError(path)  # SQLite would delete the journal, which is all there is.
        with closing(_connect(path)) as connection:
            try:
                distrust(connection)
                connection.execute("BEGIN")
                check_schema(connection, path)
                yield connection
            except sqlite3.Error as error:
                if sqlite_code(error) == sqlite3.SQLITE_NOTADB and not _looks_like_a_log(path):
                    raise not_a_log(path) from error
                if sqlite_code(error) in (0, sqlite3.SQLITE_ERROR):  # Garbled text or schema.
                    raise DamagedLogError(path) from error
                raise
            except (zlib.error, msgspec.DecodeError, UnicodeDecodeError) as error:
                raise DamagedLogError(path) from error


def _connect(path: Path) -> sqlite3.Connection:
    path = path.resolve()
    connection = sqlite3.connect(sqlite_address(path, "mode=ro"), uri=True)
    try:
        connection.execute("PRAGMA schema_version")
    except sqlite3.Error as error:
        # A log copied while open asks for a -wal file, which a read-only folder cannot give it.
        denied = sqlite_code(error) in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY)
        if denied and not beside(path, "wal").exists():
            connection.close()
            return sqlite3.connect(sqlite_address(path, "immutable=1"), uri=True)
        if denied and not beside(path, "shm").exists():
            connection.close()
            return _connect_without_index(path)
    return connection


def _connect_without_index(path: Path) -> sqlite3.Connection:
    """With no -shm file nobody is writing, and a sole reader can index the journal in memory."""
    without_locks = "win32-none" if sys.platform == "win32" else "unix-none"
    connection = sqlite3.connect(sqlite_address(path, f"mode=ro&vfs={without_locks}"), uri=True)
    connection.execute("PRAGMA locking_mode = EXCLUSIVE")
    return connection


def _looks_like_a_log(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(256 * PAGE_SIZE)
    return start[68:72] == APPLICATION_ID.to_bytes(4) or b'{"type":"ShiftOpened"' in start


def checked_blocks(connection: sqlite3.Connection, path: Path) -> Iterator[Block]:
    """Each is true to its checksum."""
    (total,) = connection.execute("SELECT coalesce(max(seq), 0) FROM events").fetchone()
    plans: deque[bytes] = deque()
    count = checksum = 0
    while count < total:
        last, stated = connection.execute(
            "SELECT seq, checksum FROM events WHERE seq >= ? AND checksum NOT NULL ORDER BY seq",
            [min(count + BLOCK, total)],
        ).fetchone() or (0, None)
        if last <= count:
            raise DamagedLogError(path)
        lines = _lines(connection, count + 1, last, plans)
        checksum = zlib.crc32(lines, checksum)
        if checksum != stated:
            raise DamagedLogError(path)
        yield Block(lines, count, last, checksum)
        count = last


def _lines(connection: sqlite3.Connection, first: int, last: int, plans: deque[bytes]) -> bytes:
    """A pack of plans may reach beyond `last`; what is left of it stays in `plans`."""
    span = "WHERE seq BETWEEN ? AND ?"
    query = f"SELECT CAST(lines AS BLOB) FROM plans {span} ORDER BY seq"
    for (pack,) in connection.execute(query, [first, last]):
        plans += unpack_plans(pack or b"")
    # SQLite joins the rows much faster than Python can fetch them. JSON holds no raw tab.
    joined = "group_concat(coalesce(payload, char(9)), char(10)) || char(10)"
    query = f"SELECT CAST({joined} AS BLOB) FROM events {span}"
    head, *tails = (connection.execute(query, [first, last]).fetchone()[0] or b"").split(b"\t")
    parts = [head]
    for tail in tails:
        parts += (plans.popleft() if plans else b"", tail)
    return b"".join(parts)


def checked_rows(connection: sqlite3.Connection, path: Path) -> Iterator[tuple[list[Row], bytes]]:
    """Each block as rows too, with its plans unpacked."""
    cursor = connection.execute("SELECT seq, checksum FROM events ORDER BY seq")
    for lines, *_ in checked_blocks(connection, path):
        pairs = zip(lines.split(b"\n")[:-1], cursor, strict=False)
        yield [(seq, payload, checksum) for payload, (seq, checksum) in pairs], lines


def events_in(lines: bytes, path: Path) -> list[Event]:
    """What has passed its checksum and is still not understood comes from a later version."""
    try:
        return decode_events(lines)
    except msgspec.ValidationError as error:
        raise too_new(path) from error


def _event_blocks(path: Path) -> Iterator[list[Event]]:
    with reading(path) as connection:
        for block in checked_blocks(connection, path):
            yield events_in(block.lines, path)


def read_events(path: Path | str) -> list[Event]:
    return list(chain.from_iterable(_event_blocks(Path(path))))


def has_events(path: Path) -> bool:
    with reading(path) as connection:
        return connection.execute("SELECT 1 FROM events").fetchone() is not None


def upcoming_blocks(connection: sqlite3.Connection) -> list[bytes]:
    query = "SELECT CAST(requests AS BLOB) FROM upcoming ORDER BY block"
    return [block or b"" for (block,) in connection.execute(query)]


def packed_attachments(connection: sqlite3.Connection) -> dict[str, bytes]:
    query = "SELECT name, CAST(content AS BLOB) FROM attachments"
    return {name: content or b"" for name, content in connection.execute(query)}


def read_upcoming(path: Path | str, state: ShiftState) -> tuple[Request, ...]:
    """The requests that the log holds and `state` has yet to receive, in the order they come.

    With the log's last state, they are what a resumed shift still waits for. With an earlier one,
    they include those that came in by phone, and are what a branch from there should meet.
    """
    with reading(Path(path)) as connection:
        blocks = map(unpack_requests, upcoming_blocks(connection))
        requests = {request.id: request for block in blocks for request in block}
        query = "SELECT 1 FROM events WHERE seq > ?"
        is_past = connection.execute(query, [state.event_count]).fetchone() is not None
    if is_past:
        for event in chain.from_iterable(_event_blocks(Path(path))):
            if isinstance(event, RequestReceived):
                requests[event.request.id] = event.request
    later = (request for key, request in requests.items() if key not in state.requests)
    return tuple(sorted(later, key=lambda request: request.received))


def read_attachment(path: Path | str, name: str) -> bytes | None:
    with reading(Path(path)) as connection:
        packed = packed_attachments(connection).get(name)
        return None if packed is None else zlib.decompress(packed)
