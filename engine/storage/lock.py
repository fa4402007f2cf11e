"""One writer a log.

The lock is a transaction held open on an empty SQLite file beside the log. That works alike on
every system and between threads, leaves the log free to read, and ends with the process.
"""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path, PurePath

from engine.storage.errors import LogInUseError, sqlite_code

#: Seconds to wait for someone who is only looking whether the lock is held.
_PATIENCE = 0.25


def beside(log: Path, ending: str) -> Path:
    return log.with_name(f"{log.name}-{ending}")


def sqlite_address(path: PurePath, options: str) -> str:
    """SQLite refuses a host in an address, so that of a Windows share goes into the path."""
    rest = path.as_uri().removeprefix("file:")
    return f"file:{rest}?{options}" if rest.startswith("///") else f"file://{rest}?{options}"


class WriteLock:
    def __init__(self, log: Path) -> None:
        self._path = beside(log, "lock")
        self._connection = sqlite3.connect(self._path, _PATIENCE, check_same_thread=False)
        try:
            self._connection.execute("PRAGMA journal_mode = OFF")
            self._connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            self._connection.close()
            if sqlite_code(error) == sqlite3.SQLITE_BUSY:
                raise LogInUseError(log) from error
            raise
        if not self._path.exists():  # Its last holder removed it while we waited.
            self._connection.close()
            raise LogInUseError(log)

    def release(self) -> None:
        try:
            self._path.unlink()  # While still held, so that nobody's new lock is removed.
        except OSError:  # Windows removes no open file.
            self._connection.close()
            with suppress(OSError):
                self._path.unlink()
        self._connection.close()


def is_being_written(log: Path) -> bool:
    address = sqlite_address(beside(log.resolve(), "lock"), "mode=ro")
    try:
        with closing(sqlite3.connect(address, timeout=0, uri=True)) as connection:
            connection.execute("PRAGMA schema_version")
    except sqlite3.Error as error:
        return sqlite_code(error) == sqlite3.SQLITE_BUSY
    return False
