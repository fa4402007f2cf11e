"""Who may use the link. A token is shown once, and only its hash is kept.

The hashes are in one file beside the shifts, and never in a log. So an order system and a
driver's phone are set up once, and not for every shift.
"""

import hashlib
import hmac
import secrets
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from engine.model import StorageError
from engine.shift.state import ShiftState

FILE_NAME = "fleetdesk-links.db"
_TABLE = """CREATE TABLE IF NOT EXISTS grants (
    digest TEXT PRIMARY KEY, kind TEXT NOT NULL, subject TEXT NOT NULL, made REAL NOT NULL,
    shift TEXT NOT NULL, driver TEXT NOT NULL, fleet TEXT NOT NULL)"""
_CUSTOMERS_KEPT_SECONDS = 30 * 86_400


class Kind(StrEnum):
    ORDERS = "orders"
    DRIVER = "driver"
    CUSTOMER = "customer"


class Grant(NamedTuple):
    """What a token opens."""

    digest: str
    kind: Kind
    #: A vehicle's id, a request's id, or the name given to an order system.
    subject: str
    made: float
    #: The shift in which it was made, and who drove the vehicle then.
    shift: str = ""
    driver: str = ""

    @property
    def id(self) -> str:
        return self.digest[:16]


def digest_of(token: str) -> str:
    """A token is random, so a slow hash would make it no harder to guess."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


class Tokens:
    """Those that hold in one shift. Any thread may call it."""

    def __init__(self, log: Path, state: ShiftState) -> None:
        self._file = log.resolve().with_name(FILE_NAME)
        name = state.scenario.name
        opening = log.name if state.practice else (state.epoch, state.journal[0].at)
        #: Tells this shift from all others.
        self.shift = digest_of(repr((name, opening)))[:8]
        # Real orders and real phones must never reach a practice shift.
        self._fleet = f"practice {self.shift}" if state.practice else f"live {name}"
        self._turn = threading.Lock()
        self._grants = {grant.id: grant for grant in self._stored() if self._holds(grant, state)}
        self._given: Grant | None = None

    def _stored(self) -> list[Grant]:
        if not self._file.exists():
            return []
        with self._database() as database:
            stale = (Kind.CUSTOMER, time.time() - _CUSTOMERS_KEPT_SECONDS, self.shift)
            database.execute("DELETE FROM grants WHERE kind = ? AND made < ? AND shift != ?", stale)
            query = f"SELECT {', '.join(Grant._fields)} FROM grants WHERE fleet = ? ORDER BY made"
            rows = database.execute(query, [self._fleet]).fetchall()
        return [Grant(digest, Kind(kind), *rest) for digest, kind, *rest in rows]

    def _holds(self, grant: Grant, state: ShiftState) -> bool:
        """Another day's request may have the same id, and its vehicle another driver."""
        if grant.shift == self.shift or grant.kind is Kind.ORDERS:
            return True
        record = state.vehicles.get(grant.subject) if grant.kind is Kind.DRIVER else None
        return record is not None and record.vehicle.driver == grant.driver

    @property
    def grants(self) -> list[Grant]:
        """The oldest first."""
        return list(self._grants.values())

    def issue(self, kind: Kind, subject: str, driver: str = "") -> str:
        """Returns once its hash is on disk."""
        token = secrets.token_hex(16)
        grant = Grant(digest_of(token), kind, subject, time.time(), self.shift, driver)
        with self._turn:
            with self._database() as database:
                row = (*grant, self._fleet)
                database.execute("INSERT INTO grants VALUES (?, ?, ?, ?, ?, ?, ?)", row)
            self._grants[grant.id] = grant
        return token

    def admit(self, token: str) -> None:
        """Take orders with a token of the user's choice, which is stored in no form."""
        self._given = Grant(digest_of(token), Kind.ORDERS, "", time.time())

    def find(self, token: str) -> Grant | None:
        digest = digest_of(token)
        for grant in (self._grants.get(digest[:16]), self._given):
            if grant is not None and hmac.compare_digest(grant.digest, digest):
                return grant
        return None

    def revoke(self, kind: Kind, subject: str) -> int:
        """All that open this vehicle, request or order system. Returns how many there were."""
        with self._turn:
            # Also those of a driver who is off today. A request's id says nothing of other days.
            query = "DELETE FROM grants WHERE fleet = ? AND kind = ? AND subject = ?"
            own = (self._fleet, kind, subject, Kind.CUSTOMER, self.shift)
            with self._database() as database:
                database.execute(f"{query} AND (kind != ? OR shift = ?)", own)
            ended = [
                grant for grant in self.grants if (grant.kind, grant.subject) == (kind, subject)
            ]
            for grant in ended:
                del self._grants[grant.id]
        return len(ended)

    @contextmanager
    def _database(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self._file, timeout=2)) as database, database:
                database.execute(_TABLE)
                yield database
        except sqlite3.Error as error:
            raise StorageError(
                f"The link's tokens cannot be kept in {self._file}: {error}"
            ) from None
