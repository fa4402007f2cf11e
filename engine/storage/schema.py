"""The tables and views of a log. docs/log.md describes them."""

import sqlite3
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.storage.errors import DamagedLogError, not_a_log, too_new

if TYPE_CHECKING:
    from sqlite_utils import Database

APPLICATION_ID = int.from_bytes(b"FlDk")
PAGE_SIZE = 4096

#: The first takes a log from version 1 to 2, and so on. Only a log that is resumed is migrated:
#: reading changes no file, so the readers have to know every version.
MIGRATIONS: list[Callable[["Database"], None]] = []

#: The first column of each is its primary key.
_TABLES: dict[str, dict[str, Any]] = {
    "about": {"key": str, "value": str},
    "upcoming": {"block": int, "requests": bytes},
    "attachments": {"name": str, "content": bytes},
    "plans": {"seq": int, "lines": bytes},
    "events": {"seq": int, "payload": str, "checksum": int},
}
#: Only a long simulation's log has this table.
CHECKPOINTS: dict[str, Any] = {"seq": int, "stamp": int, "changes": bytes}


def current_version() -> int:
    return 1 + len(MIGRATIONS)


def create_schema(database: "Database") -> None:
    database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    database.execute(f"PRAGMA user_version = {current_version()}")
    for name, columns in _TABLES.items():
        database.create_table(name, columns, pk=next(iter(columns)))
    for view in Path(__file__).with_name("views.sql").read_text("utf-8").split(";")[:-1]:
        database.execute(view.strip())


def distrust(connection: sqlite3.Connection) -> None:
    """Anyone may have made the file."""
    connection.execute("PRAGMA trusted_schema = OFF")
    connection.execute("PRAGMA cell_size_check = ON")
    connection.execute("PRAGMA ignore_check_constraints = ON")


def check_schema(connection: sqlite3.Connection, path: Path) -> None:
    """Refuse all but a log that we know, whose tables hold data and no code."""
    if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise not_a_log(path)
    if version_of(connection) > current_version():
        raise too_new(path)
    has_tables = all(is_plain_table(connection, *table) for table in _TABLES.items())
    if version_of(connection) < 1 or not has_tables:
        raise DamagedLogError(path)


def version_of(connection: sqlite3.Connection) -> int:
    return connection.execute("PRAGMA user_version").fetchone()[0]


def has_additions_that_run(connection: sqlite3.Connection) -> bool:
    """Whether a write would set off a trigger, or an expression in an index."""
    query = "SELECT 1 FROM sqlite_master WHERE lower(type) IN ('trigger', 'index') AND sql NOT NULL"
    return connection.execute(query).fetchone() is not None


def is_plain_table(connection: sqlite3.Connection, table: str, wanted: dict[str, Any]) -> bool:
    """Not a view or a virtual table, and without computed columns."""
    query = "SELECT 1 FROM sqlite_master WHERE name = ? AND sql GLOB 'CREATE TABLE *'"
    if connection.execute(query, [table]).fetchone() is None:
        return False
    columns = connection.execute(f"PRAGMA table_xinfo({table})").fetchall()
    names = {name for _, name, *_ in columns}
    return names >= wanted.keys() and not any(hidden for *_, hidden in columns)
