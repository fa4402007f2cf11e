"""What can go wrong with a log, in a dispatcher's words."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from engine.model import StorageError


class DamagedLogError(StorageError):
    """`recover` may get something out of the file."""

    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} is damaged; what is left of it can be recovered into a copy")
        self.path = path


class LogInUseError(StorageError):
    """The file can still be read."""

    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} is being written by another program, so it can only be replayed")


def not_a_log(path: Path) -> StorageError:
    return StorageError(f"{path} is not a shift log")


def empty_log(path: Path) -> StorageError:
    return StorageError(f"{path} holds no shift: it was left before the shift opened")


def too_new(path: Path) -> StorageError:
    return StorageError(f"{path} was written by a newer Fleetdesk; update this one to open it")


_SQLITE_CAUSES = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_IOERR: "the disk is full, has failed or has been removed",
    sqlite3.SQLITE_READONLY: "it is read-only",
    sqlite3.SQLITE_CANTOPEN: "its folder is missing or access is denied",
    sqlite3.SQLITE_BUSY: "another program is holding it",
    sqlite3.SQLITE_CONSTRAINT: "another program has changed it",
}


def sqlite_code(error: sqlite3.Error) -> int:
    """The primary result code, without the detail in its upper bytes."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


@contextmanager
def in_plain_words(path: Path, done: str) -> Iterator[None]:
    """Turn failures of SQLite and the system into "PATH cannot be `done`: why"."""
    try:
        yield
    except sqlite3.Error as error:
        if sqlite_code(error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise DamagedLogError(path) from error
        cause = _SQLITE_CAUSES.get(sqlite_code(error), str(error))
        raise StorageError(f"{path} cannot be {done}: {cause}") from error
    except OSError as error:
        cause = "the disk is full" if error.errno == errno.ENOSPC else error.strerror or str(error)
        raise StorageError(f"{path} cannot be {done}: {cause[:1].lower()}{cause[1:]}") from error
