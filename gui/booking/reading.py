"""From what stands in the form to the requests that it means."""

from collections.abc import Callable, Container
from datetime import timedelta
from itertools import count, islice
from statistics import median_low
from typing import Any, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from engine.model import InputError, Place, Request, Task
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.travel import Travel
from gui.booking import typed
from gui.booking.entry import LIMITS, End, Entry, When, entry_of

#: Minutes by which a pickup may be later than the time agreed, or an arrival earlier.
LEEWAY = {When.PICK_UP_AT: 15.0, When.ARRIVE_BY: 30.0}
_RECENT = 50

Value = TypeVar("Value")
Shape = TypeVar("Shape", bound=Struct)


class FieldError(InputError):
    """`missing` says that nothing is wrong yet: the field has only still to be filled in."""

    def __init__(self, field: str, words: str, missing: bool = False) -> None:
        super().__init__(words)
        self.field, self.missing = field, missing


def usual_service(state: ShiftState) -> tuple[float, float]:
    """The minutes at the pickup and at the drop-off: the scenario's, or the latest trips'."""
    if minutes := state.scenario.service_minutes:
        return minutes, minutes
    recent = [record.request for record in islice(reversed(state.requests.values()), _RECENT)]
    times = [(each.first.service, each.last.service) for each in recent] or [(0.0, 0.0)]
    return median_low(first for first, _ in times), median_low(last for _, last in times)


class Reader:
    """Its methods raise `FieldError` for the first field that needs the dispatcher."""

    def __init__(self, entry: Entry, state: ShiftState, now: float, travel: Travel) -> None:
        self._entry, self._state, self._now, self._travel = entry, state, now, travel
        self._calendar = state.scenario.calendar

    def new_requests(self, reserved: Container[str] = ()) -> tuple[Request, ...]:
        """The trip, and its return if there is one. `reserved` ids are of requests yet to come."""
        stem = f"C{self._calendar.local(self._now).day}"
        keys = (f"{stem}-{number}" for number in count(1))
        free = (key for key in keys if key not in self._state.requests and key not in reserved)
        trip = _in_order(self._trip(next(free), self._now))
        if not self._entry.back_at or trip.is_visit:
            return (trip,)
        return trip, self._return_of(trip, next(free))

    def edited(self, original: Request, present: Request) -> Request:
        """Only what was changed in the form changes: it shows less, and less exactly."""
        untouched = entry_of(original, self._calendar)
        near = max(self._now, original.ready)
        before = Reader(untouched, self._state, self._now, self._travel)._trip(original.id, near)
        return _in_order(_with_changes(present, before, self._trip(original.id, near)))

    def _read(self, field: str, parse: Callable[[str], Value]) -> Value | None:
        text = getattr(self._entry, field).strip()
        try:
            return parse(text) if text else None
        except ValueError as error:
            raise FieldError(field, str(error)) from None

    def _amount(self, field: str, usual: float) -> float:
        given = self._read(field, typed.amount)
        return usual if given is None else given

    def _place(self, field: str, other: End, question: str) -> Place | None:
        end: End = getattr(self._entry, field)
        if end.place is None and not (self._entry.visit and other.place and not end.text):
            raise FieldError(field, question, missing=True)
        return end.place

    def _trip(self, key: str, near: float) -> Request:
        entry = self._entry
        start = self._place("pickup", entry.dropoff, tr("Where is the pickup?"))
        end = self._place("dropoff", entry.pickup, tr("Where is the drop-off?"))
        if entry.visit and start and end:
            raise FieldError("dropoff", tr("A visit has only one address."))
        loading, unloading = usual_service(self._state)
        trip = Request(
            key,
            Task(start, service=self._amount("pickup_service", loading)) if start else None,
            Task(end, service=self._amount("dropoff_service", unloading)) if end else None,
            load=self._amount("load", 1.0),
            named_loads=self._read("named_loads", typed.named_amounts) or (),
            max_ride=self._read("max_ride", typed.amount),
            revenue=self._read("revenue", typed.amount),
            skills=typed.names(entry.skills),
            exclusive=entry.exclusive,
            priority=self._read("priority", typed.rank),
            name=entry.name.strip(),
            phone=entry.phone.strip(),
            notes=entry.notes.strip(),
            dropoff_name=entry.dropoff_name.strip(),
            dropoff_phone=entry.dropoff_phone.strip(),
            account=entry.account.strip(),
        )
        if entry.when is When.SOON:
            return trip
        if entry.when is When.LIMITS:
            return self._limited(trip, near)
        if (minute := self._read("time", self._agreed_minute)) is None:
            raise FieldError("time", tr("At what time?"), missing=True)
        timed = self._picked_up_at if entry.when is When.PICK_UP_AT else self._arriving_by
        return timed(trip, minute)

    def _agreed_minute(self, text: str) -> float:
        if self._entry.day is not None:
            minute = typed.minute_on(self._entry.day, text, self._calendar)
            # A weekly booking whose time has passed today begins on the next of its days.
            day = self._entry.day + timedelta(days=minute < self._now)
            return typed.minute_on(day, text, self._calendar)
        return typed.next_minute(text, self._calendar, self._now)

    def _picked_up_at(self, trip: Request, minute: float) -> Request:
        latest = minute + self._amount("leeway", LEEWAY[When.PICK_UP_AT])
        return _with_task(trip, trip.first, earliest=minute, latest=latest)

    def _arriving_by(self, trip: Request, minute: float) -> Request:
        """Nobody is fetched hours before they need to be."""
        driving = self._travel.leg(trip.first.place, trip.last.place)[0]
        ahead = 0.0 if trip.is_visit else driving + trip.first.service
        earliest = minute - ahead - self._amount("leeway", LEEWAY[When.ARRIVE_BY])
        trip = _with_task(trip, trip.last, latest=minute)
        if earliest > self._now:
            trip = _with_task(trip, trip.first, earliest=earliest)
        return replace(trip, due=minute)

    def _limited(self, trip: Request, near: float) -> Request:
        def minute(text: str) -> float:
            return typed.nearest_minute(text, self._calendar, near)

        limits = {field: self._read(field, minute) for field in LIMITS}
        for end, task in (("pickup", trip.pickup), ("dropoff", trip.dropoff)):
            earliest, latest = limits[f"{end}_earliest"], limits[f"{end}_latest"]
            if task is not None:
                trip = _with_task(trip, task, earliest=earliest or 0.0, latest=latest)
        return replace(trip, due=limits["due"])

    def _return_of(self, trip: Request, key: str) -> Request:
        after = max(self._now, trip.first.earliest, trip.due or self._now)
        minute = self._read("back_at", lambda text: typed.next_minute(text, self._calendar, after))
        assert minute is not None
        back = replace(
            trip,
            id=key,
            pickup=Task(trip.last.place, service=trip.first.service),
            dropoff=Task(trip.first.place, service=trip.last.service),
            due=None,
        )
        if trip.dropoff_name or trip.dropoff_phone:  # The two contacts stay at their addresses.
            back = replace(back, name=trip.dropoff_name, phone=trip.dropoff_phone)
            back = replace(back, dropoff_name=trip.name, dropoff_phone=trip.phone)
        return self._picked_up_at(back, minute)


def _in_order(trip: Request) -> Request:
    for end, task in (("pickup", trip.pickup), ("dropoff", trip.dropoff)):
        if task and task.earliest and task.latest is not None and task.latest < task.earliest:
            raise FieldError(f"{end}_latest", tr("The latest time is before the earliest."))
    return trip


def _with_task(trip: Request, task: Task, **changes: Any) -> Request:
    return replace(
        trip, **{"pickup" if task is trip.pickup else "dropoff": replace(task, **changes)}
    )


def _with_changes(original: Shape, before: Shape, after: Shape) -> Shape:
    changes = {}
    for field in original.__struct_fields__:
        values = [getattr(each, field) for each in (original, before, after)]
        if all(isinstance(value, Task) for value in values):
            changes[field] = _with_changes(*values)
        elif values[1] != values[2]:
            changes[field] = values[2]
    return replace(original, **changes)
