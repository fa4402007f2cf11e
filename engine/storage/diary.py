"""Bookings for later days, which wait here until their day's shift takes them.

Times are kept as a wall clock shows them, so nine o'clock stays nine o'clock in summer time.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from engine.model import Calendar, InputError, Request, StorageError
from engine.model.retiming import retimed_request
from engine.storage.errors import DamagedLogError, in_plain_words, too_new
from engine.storage.schema import distrust, version_of

if TYPE_CHECKING:
    from sqlite_utils import Database

_APPLICATION_ID = int.from_bytes(b"FlDy")
_VERSION = 1
_MINUTE, _DAY = timedelta(minutes=1), timedelta(days=1)
#: In minutes; it rounds to no time at all.
_INSTANT = 1e-9


class Booking(Struct, frozen=True):
    #: Its times are clock minutes from the midnight that begins its day.
    request: Request
    first_day: date
    #: Monday is 0. With none, it is for `first_day` only.
    weekdays: tuple[int, ...] = ()
    last_day: date | None = None
    number: int = 0
    skipped: frozenset[date] = frozenset()
    #: The log of the shift that took it, for each day on which one has.
    entered: dict[date, str] = {}

    @property
    def name(self) -> str:
        return f"B{self.number}"

    def falls_on(self, day: date) -> bool:
        """Even if that day is skipped."""
        if not self.weekdays:
            return day == self.first_day
        return day.weekday() in self.weekdays and self.first_day <= day <= (self.last_day or day)

    def days_from(self, day: date) -> Iterator[date]:
        """Endless for a weekly booking without a last day."""
        last = (self.last_day or date.max - _DAY) if self.weekdays else self.first_day
        return filter(self.falls_on, _days(max(day, self.first_day), last))

    def moment_on(self, day: date) -> datetime:
        """The first time that it names."""
        return _midnight(day) + min(_times(self.request), default=0.0) * _MINUTE

    def request_on(self, day: date, calendar: Calendar) -> Request:
        """Its id is always the same for that day, so a shift can tell that it has it already."""
        request = retimed_request(
            self.request, lambda at: calendar.minute(_midnight(day) + at * _MINUTE)
        )
        return replace(request, id=f"{self.name}-{day:%m%d}" if self.weekdays else self.name)


class Diary:
    """Each call is one transaction on a connection of its own, so any thread may make it.

    The first call imports sqlite-utils, which is slow. The file is made by the first booking.
    """

    def __init__(self, path: Path) -> None:
        self.path = path

    def book(
        self,
        request: Request,
        calendar: Calendar,
        *,
        weekdays: Iterable[int] = (),
        last_day: date | None = None,
    ) -> Booking:
        """The request's times are minutes of `calendar`, and the first of them gives the day."""
        request = replace(request, received=0.0, respond_by=None)
        if not (times := _times(request)):
            raise InputError("A booking for a later day needs a time")
        day = calendar.local(min(times)).date()

        def on_the_clock(at: float) -> float:
            # Midnight itself must not become an `earliest` of 0, which is no limit.
            return max(_INSTANT, (calendar.local(at) - _midnight(day)) / _MINUTE)

        booking = Booking(
            retimed_request(request, on_the_clock), day, tuple(sorted({*weekdays})), last_day
        )
        if not set(booking.weekdays) <= set(range(7)):
            raise InputError("Weekdays run from 0 for Monday to 6 for Sunday")
        if next(booking.days_from(day), None) is None:
            raise InputError("The booking would end before its first day")
        with self._open() as database:
            row = {"booking": msgspec.json.encode(booking).decode()}
            return replace(booking, number=database.table("bookings").insert(row).last_pk)

    def bookings(self) -> list[Booking]:
        if not self.path.exists():
            return []
        with self._open() as database:
            return _read(database)

    def skip(self, number: int, day: date, skipped: bool = True) -> None:
        """Leave out one day or, with `skipped` false, put it back."""
        with self._open() as database:
            booking = next((each for each in _read(database) if each.number == number), None)
            if booking is None or not booking.falls_on(day):
                raise InputError(f"There is no booking B{number} on {day}")
            if day in booking.entered:
                raise InputError(f"{booking.name} is in that day's shift already; cancel it there")
            database.execute("DELETE FROM days WHERE booking = ? AND day = ?", [number, str(day)])
            if skipped:
                database.table("days").insert({"booking": number, "day": str(day), "shift": None})

    def delete(self, number: int) -> None:
        """What has entered a shift stays there."""
        with self._open() as database:
            database.table("days").delete_where("booking = ?", [number])
            database.table("bookings").delete_where("number = ?", [number])

    def take(self, log: Path | None, calendar: Calendar, until: float = 0.0) -> list[Request]:
        """What belongs in a shift: the bookings of its first day, and later ones up to a minute.

        They are noted as that log's, and no other gets them while it exists. The same log gets
        them again, as it may have crashed before it had them; it must pass over the ids it knows.
        Without a log nothing is noted.
        """
        if not self.path.exists():
            return []
        first, end = calendar.local(0).date(), calendar.local(max(0.0, until))
        shift = str(log.resolve()) if log else None
        with self._open() as database:
            due = [
                (booking, day)
                for booking in _read(database)
                for day in _days(first, end.date())
                if _is_free(booking, day, shift) and (day == first or booking.moment_on(day) <= end)
            ]
            database.table("days").insert_all(
                (
                    {"booking": booking.number, "day": str(day), "shift": shift}
                    for booking, day in due
                    if shift and booking.entered.get(day) != shift
                ),
                replace=True,
            )
        return [booking.request_on(day, calendar) for booking, day in due]

    @contextmanager
    def _open(self) -> Iterator["Database"]:
        from sqlite_utils import Database

        try:
            with in_plain_words(self.path, "used"):
                self.path.parent.mkdir(parents=True, exist_ok=True)
                with closing(sqlite3.connect(self.path, isolation_level=None)) as connection:
                    distrust(connection)
                    database = Database(connection, execute_plugins=False)
                    connection.execute("BEGIN IMMEDIATE")
                    self._check_or_create(database)
                    yield database
                    connection.commit()
        except (DamagedLogError, ValueError) as error:
            raise StorageError(
                f"The diary {self.path} is damaged; restore it or move it"
            ) from error

    def _check_or_create(self, database: "Database") -> None:
        owner = database.execute("PRAGMA application_id").fetchone()[0]
        if not owner and not database.table_names():
            database.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
            database.execute(f"PRAGMA user_version = {_VERSION}")
            # A number is never used twice, as a shift knows a booking by it.
            database.execute(
                "CREATE TABLE bookings (number INTEGER PRIMARY KEY AUTOINCREMENT, booking TEXT)"
            )
            columns = {"booking": int, "day": str, "shift": str}
            database.create_table("days", columns, pk=("booking", "day"))
        elif owner != _APPLICATION_ID:
            raise StorageError(f"{self.path} is not a diary")
        elif version_of(database.conn) > _VERSION:
            raise too_new(self.path)


def _read(database: "Database") -> list[Booking]:
    shifts: dict[int, dict[date, str | None]] = defaultdict(dict)
    for row in database.table("days").rows:
        shifts[row["booking"]][date.fromisoformat(row["day"])] = row["shift"]
    return [
        replace(
            msgspec.json.decode(row["booking"], type=Booking),
            number=row["number"],
            skipped=frozenset(day for day, log in shifts[row["number"]].items() if not log),
            entered={day: log for day, log in shifts[row["number"]].items() if log},
        )
        for row in database.table("bookings").rows
    ]


def _is_free(booking: Booking, day: date, shift: str | None) -> bool:
    if not booking.falls_on(day) or day in booking.skipped:
        return False
    holder = booking.entered.get(day)
    return holder is None or holder == shift or not Path(holder).exists()


def _days(first: date, last: date) -> Iterator[date]:
    return map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def _times(request: Request) -> list[float]:
    """An `earliest` of 0 is no limit."""
    ends = (request.first, request.last)
    times = [request.due, *(end.earliest or None for end in ends), *(end.latest for end in ends)]
    return [at for at in times if at is not None]
