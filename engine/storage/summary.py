"""A quick look at a log, for a list of recent shifts."""

import sqlite3
from datetime import datetime
from enum import StrEnum
from pathlib import Path

import msgspec
from msgspec import Struct

from engine.model import Calendar
from engine.storage.errors import DamagedLogError, empty_log
from engine.storage.lock import is_being_written
from engine.storage.reading import reading
from engine.storage.rows import unpack_plans

_EVENTS = "SELECT seq, CAST(payload AS BLOB) FROM events ORDER BY seq"
#: New work, an undo or a branch opens a closed shift again.
_IS_CLOSED = """
    SELECT payload GLOB '{"type":"ShiftClosed"*' FROM events
    WHERE payload GLOB '{"type":"ShiftClosed"*' OR payload GLOB '{"type":"ShiftBranched"*'
       OR payload GLOB '{"type":"RequestReceived"*' OR payload GLOB '{"type":"RequestRestored"*'
    ORDER BY seq DESC LIMIT 1
"""


class Condition(StrEnum):
    #: A program is writing it now.
    IN_USE = "in use"
    #: Its writer ended without closing it, with work left.
    CRASHED = "crashed"
    #: Closed with work left.
    UNFINISHED = "unfinished"
    FINISHED = "finished"

    @property
    def has_work_left(self) -> bool:
        """And nobody is doing it."""
        return self in (Condition.CRASHED, Condition.UNFINISHED)


class Summary(Struct, frozen=True):
    path: Path
    condition: Condition
    name: str
    practice: bool
    calendar: Calendar
    #: The minutes of the first and the last event.
    start: float
    end: float
    events: int
    #: When the file was begun, with a time zone.
    created: datetime


class _Heading(Struct):
    name: str
    start: datetime | None = None
    timezone: str | None = None


class _Moment(Struct):
    at: float


class _Opening(_Moment):
    scenario: _Heading
    practice: bool


def summarise(path: Path | str) -> Summary:
    """Reads only the two ends of the log, so it can miss damage in between."""
    path = Path(path)
    with reading(path) as connection:
        first = connection.execute(f"{_EVENTS} LIMIT 1").fetchone()
        if first is None:
            raise empty_log(path)
        about = dict(connection.execute("SELECT key, value FROM about"))
        try:
            count, last = _last_event(connection)
            opening = msgspec.json.decode(first[1], type=_Opening)
            return Summary(
                path=path,
                condition=_condition(connection, path, closed=bool(about.get("closed"))),
                name=opening.scenario.name,
                practice=opening.practice,
                calendar=Calendar(opening.scenario.start, opening.scenario.timezone),
                start=opening.at,
                end=msgspec.json.decode(last, type=_Moment).at,
                events=count,
                created=datetime.fromisoformat(about["created"]),
            )
        except (LookupError, TypeError, ValueError) as error:
            raise DamagedLogError(path) from error


def _last_event(connection: sqlite3.Connection) -> tuple[int, bytes]:
    seq, payload = connection.execute(f"{_EVENTS} DESC LIMIT 1").fetchone()
    if payload is None:
        query = "SELECT CAST(lines AS BLOB) FROM plans ORDER BY seq DESC LIMIT 1"
        payload = unpack_plans(connection.execute(query).fetchone()[0])[-1]
    return seq, payload


def _condition(connection: sqlite3.Connection, path: Path, *, closed: bool) -> Condition:
    if is_being_written(path):
        return Condition.IN_USE
    latest = connection.execute(_IS_CLOSED).fetchone()
    if latest == (1,):
        return Condition.FINISHED
    return Condition.UNFINISHED if closed else Condition.CRASHED
