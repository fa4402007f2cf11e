"""Writing a shift's log."""

import threading
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from engine.model import Request, StorageError
from engine.shift.events import Event
from engine.storage.base_map import BASE_MAP
from engine.storage.checkpoints import CheckpointMaker
from engine.storage.errors import DamagedLogError
from engine.storage.file import Contents, LogFile, locked, write_new
from engine.storage.reading import (
    checked_rows,
    events_in,
    packed_attachments,
    read_events,
    reading,
    upcoming_blocks,
)
from engine.storage.rows import Row, pack_requests, rows_of
from engine.storage.schema import has_additions_that_run

__all__ = ["ShiftLog", "read_events"]

#: Events in one transaction of a batched log.
_BATCH = 5000


class ShiftLog:
    """An `EventSink` on disk. Any thread may call it, and every failure is a `StorageError`."""

    def __init__(self, file: LogFile, contents: Contents, *, batched: bool = False) -> None:
        self._file: LogFile | None = file
        self.path = file.path
        self._batched = batched
        #: Unless batched, all that is confirmed: a drive that is gone cannot be copied from.
        self._contents = contents
        self._waiting: list[Row] = []
        self._checkpoints = CheckpointMaker()
        self._count = len(contents.rows)
        self._checksum = (contents.rows[-1][2] or 0) if contents.rows else 0
        self._turn = threading.Lock()

    @classmethod
    def create(
        cls,
        path: Path | str,
        *,
        batched: bool = False,
        upcoming: Sequence[Request] = (),
        base_map: bytes | None = None,
    ) -> Self:
        """Begin a log, with the scenario's requests as `upcoming`. No file is ever overwritten.

        A batched log is for a run that confirms nothing: it is safe on disk only once closed.
        """
        contents = Contents(upcoming=[pack_requests(upcoming)] if upcoming else [])
        if base_map is not None:
            contents.attachments[BASE_MAP] = zlib.compress(base_map)
        return cls(_begin(Path(path), contents, synced=not batched), contents, batched=batched)

    @classmethod
    def resume(cls, path: Path | str, event_count: int | None = None) -> Self:
        """Carry on after the last event. The file is checked in full before it is touched.

        `event_count` is what the caller has read of it, which must be all.
        """
        path = Path(path).resolve()
        with reading(path):
            pass  # No lock is left beside what is no log.
        with locked(path) as held:
            contents = _read_for_writing(path)
            if event_count not in (None, len(contents.rows)):
                raise StorageError(f"{path} has been written to meanwhile")
            return cls(LogFile(path, held, synced=True), contents)

    @property
    def event_count(self) -> int:
        return self._count

    def payloads(self, after: int, last: int) -> list[bytes]:
        """The JSON of the events between two numbers, without waiting for a write."""
        return [payload for _, payload, _ in self._contents.rows[after:last]]

    def append(self, events: Sequence[Event]) -> None:
        """Return once all are synced to disk, or raise with none stored."""
        if not events:
            return
        with self._turn:
            file = self._open_file()
            rows, checksum = rows_of(events, self._count, self._checksum)
            if not self._batched:
                file.add(Contents(rows=rows))
                self._contents.rows += rows
            else:
                if len(self._waiting) >= _BATCH:
                    self._flush(file)
                self._waiting += rows
                self._checkpoints.follow(events, checksum)
            self._count, self._checksum = self._count + len(rows), checksum

    def keep_upcoming(self, requests: Sequence[Request]) -> None:
        """Store requests that are to be received later. Of two with one id, the last counts."""
        block = pack_requests(requests)
        with self._turn:
            self._open_file().add(Contents(upcoming=[block]))
            self._contents.upcoming.append(block)

    def attach(self, name: str, content: bytes) -> None:
        """Store bytes under a name, in place of any that it had."""
        packed = zlib.compress(content)
        with self._turn:
            self._open_file().add(Contents(attachments={name: packed}))
            self._contents.attachments[name] = packed

    def carry_on_in(self, path: Path | str) -> None:
        """Write the whole history to a new file, and go on there.

        The old file is not needed, and this log may have been closed since it failed.
        """
        with self._turn:
            old = self._file
            if self._batched:
                raise StorageError("A simulation's log cannot be carried on in another file")
            self._file = _begin(Path(path), self._contents, synced=True)
            self.path = self._file.path
            if old is not None:
                old.close()

    def close(self) -> None:
        with self._turn:
            file, self._file = self._file, None
            if file is not None:
                try:
                    self._flush(file)
                finally:
                    file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _open_file(self) -> LogFile:
        if self._file is None:
            raise StorageError(f"{self.path} has been closed")
        return self._file

    def _flush(self, file: LogFile) -> None:
        if self._waiting:
            contents = Contents(rows=self._waiting, checkpoints=self._checkpoints.take())
            file.add(contents, packed=True)
            self._waiting = []


def _begin(path: Path, contents: Contents, *, synced: bool) -> LogFile:
    path = path.resolve()
    with locked(path, new=True) as held:
        write_new(path, contents)
        return LogFile(path, held, synced=synced)


def _read_for_writing(path: Path) -> Contents:
    with reading(path) as connection:
        if has_additions_that_run(connection):
            raise StorageError(
                f"{path} has been given triggers or indexes, so it can only be replayed"
            )
        if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise DamagedLogError(path)
        contents = Contents([], upcoming_blocks(connection), packed_attachments(connection))
        for rows, lines in checked_rows(connection, path):
            events_in(lines, path)
            contents.rows += rows
        for (created,) in connection.execute("SELECT value FROM about WHERE key = 'created'"):
            contents.created = created
        return contents
