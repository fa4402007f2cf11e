"""A shift at any moment of its past. It folds events, and never runs an optimiser."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from functools import cached_property, lru_cache
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from msgspec import Struct

from engine.model import StorageError
from engine.model.handover import leg_keys
from engine.shift import events
from engine.shift.checkpoint import Checkpoint
from engine.shift.events import Decider, Event
from engine.shift.snapshot import Snapshot
from engine.shift.state import ON_TIME, ShiftState

_MISHAPS = (
    events.EngineFailed,
    events.PickupFailed,
    events.DeliveryFailed,
    events.RequestCancelled,
    events.VehicleDelayed,
    events.VehicleBrokeDown,
    events.TapRaised,
)
_INTERVENTIONS = (
    events.StopReopened,
    events.RequestTakenBack,
    events.RequestChanged,
    events.Undone,
)
#: Less than this many minutes before an event is "just before" it.
_INSTANT = 1e-9

Decision = events.RequestAccepted | events.RequestRejected | events.RequestSubcontracted

_time = attrgetter("at")
_now = attrgetter("now")
_count = attrgetter("event_count")


class Page(NamedTuple):
    """The next run of a log's events."""

    #: Decoding a run again is cheaper than keeping them all.
    events: Callable[[], list[Event]]
    checkpoint: Checkpoint | None = None


class MarkKind(StrEnum):
    REJECTION = "rejection"
    LATENESS = "lateness"
    #: The dispatcher passed over the best offer, or moved, pinned, edited or undid something.
    OVERRIDE = "override"
    MISHAP = "mishap"


class Mark(Struct, frozen=True, gc=False):
    """A moment worth a tick on the time slider."""

    at: float
    kind: MarkKind
    request: str | None = None


class Replay:
    """The states that it gives out are shared, and must not be changed."""

    def __init__(self, pages: Iterable[Page], base_map: bytes | None = None) -> None:
        #: The simplified base map, if the shift was on roads.
        self.base_map = base_map
        self._pages: list[Callable[[], list[Event]]] = []
        #: The state before each page, but for the opening, and after the last.
        self._kept: list[ShiftState] = []
        self._events_of = lru_cache(maxsize=2)(lambda page: page())
        state = None
        for read, checkpoint in pages:
            if state is None:
                run = read()
                state, read = ShiftState.of(run[:1]), run[1:].copy
            self._pages.append(read)
            self._kept.append(state.copy())
            if checkpoint is None:
                _fold(state, read())
            else:
                checkpoint.apply_to(state)
        #: The state after the last event.
        self.final = state or ShiftState.of([])
        self._kept.append(self.final)
        self._latest = self._kept[0]
        self.start = self._kept[0].now
        self.end = self.final.now

    def at(self, minute: float) -> Snapshot:
        """With all that happened up to and at `minute`, which is held within the shift."""
        minute = min(max(minute, self.start), self.end)
        index = bisect_right(self._kept, minute, key=_now) - 1
        count = self._kept[index].event_count + bisect_right(self._run(index), minute, key=_time)
        return Snapshot(self._state_after(count), minute)

    def after(self, count: int) -> Snapshot:
        """Just after the first `count` events."""
        state = self._state_after(min(max(count, 1), self.final.event_count))
        return Snapshot(state, state.now)

    def step(self, snapshot: Snapshot, by: int = 1) -> Snapshot:
        """So many events on or, if negative, back."""
        return self.after(snapshot.state.event_count + by)

    @cached_property
    def marks(self) -> tuple[Mark, ...]:
        """In order of time."""
        marks = [mark for event in self.final.journal for mark in _marks_of(event)]
        for key, record in self.final.requests.items():
            due, done = record.request.due, record.dropped_off
            if due is not None and done is not None and done - due > ON_TIME:
                marks.append(Mark(done, MarkKind.LATENESS, key))
        return tuple(sorted(marks, key=_time))

    def event(self, number: int) -> Event:
        """They count from 1."""
        if number <= 1:
            return self.final.journal[0]
        index = bisect_right(self._kept, number - 1, key=_count) - 1
        return self._run(index)[number - 1 - self._kept[index].event_count]

    def all_events(self) -> list[Event]:
        return [self.final.journal[0], *(event for read in self._pages for event in read())]

    def story(self, request: str) -> list[Event]:
        """Every event that names a request, with each plan that held it, in order."""
        return [event for _, event in self._numbered_story(request)]

    def decision_on(self, request: str, minute: float = -math.inf) -> Decision | None:
        """The first at or after `minute`. An undo makes room for more than one."""
        return next((d for d in self._decisions.get(request, ()) if d.at >= minute), None)

    def undecided(self, request: str) -> Snapshot | None:
        """The last moment at which a request was pending and no decision on it was under way."""
        count, received = next(self._numbered_story(request), (0, None))
        if received is None:
            return None
        if (decision := self.decision_on(request)) is None:
            return self.at(self.end)
        if decision.at - _INSTANT <= received.at:
            return self.after(count)
        return self.at(decision.at - _INSTANT)

    @cached_property
    def _decisions(self) -> dict[str, list[Decision]]:
        decisions: dict[str, list[Decision]] = {}
        for event in self.final.journal:
            if isinstance(event, Decision):
                decisions.setdefault(event.request, []).append(event)
        return decisions

    def _numbered_story(self, request: str) -> Iterator[tuple[int, Event]]:
        for index, (before, after) in enumerate(pairwise(self._kept)):
            earlier, later = before.requests.get(request), after.requests.get(request)
            if earlier is not later or (later is not None and later.status.is_open):
                run = enumerate(self._run(index), before.event_count + 1)
                yield from ((number, event) for number, event in run if names(event, request))

    def _run(self, index: int) -> list[Event]:
        """The events that follow a kept state, up to the next."""
        return self._events_of(self._pages[index]) if index < len(self._pages) else []

    def _state_after(self, count: int) -> ShiftState:
        index = bisect_right(self._kept, count, key=_count) - 1
        state = self._kept[index]
        first = state.event_count
        if first <= self._latest.event_count <= count:
            state = self._latest
        if state.event_count < count:
            state = state.copy()
            _fold(state, self._run(index)[state.event_count - first : count - first])
        self._latest = state
        return state


def _fold(state: ShiftState, run: list[Event]) -> None:
    apply = state.apply
    try:
        for event in run:
            apply(event)
    except (LookupError, AssertionError) as error:
        message = f"Event {state.event_count} of the log does not follow from those before it"
        raise StorageError(message) from error


def _marks_of(event: Event) -> Iterator[Mark]:
    if isinstance(event, events.RequestRejected):
        yield Mark(event.at, MarkKind.REJECTION, event.request)
    if isinstance(event, _MISHAPS):
        yield Mark(event.at, MarkKind.MISHAP, _request_of(event))
    elif _is_override(event):
        yield Mark(event.at, MarkKind.OVERRIDE, _request_of(event))


def _is_override(event: Event) -> bool:
    if getattr(event, "by", None) is not Decider.DISPATCHER:
        return isinstance(event, _INTERVENTIONS)
    if isinstance(event, events.RequestAccepted):
        return not event.offers or event.offers[0].vehicle != event.vehicle
    if isinstance(event, events.RequestSubcontracted):
        return bool(event.offers) and event.offers[0].added_cost < event.terms.price
    if isinstance(event, events.RequestRejected):
        return bool(event.offers)
    return isinstance(event, events.RequestMoved | events.RequestUnassigned)


def _request_of(event: Event) -> str | None:
    request = getattr(event, "request", None)
    return getattr(request, "id", request)


def names(event: Event, request: str) -> bool:
    """A request is also named by its legs."""
    return any(_names(event, key) for key in (request, *leg_keys(request)))


def _names(event: Event, request: str) -> bool:
    if isinstance(event, events.RoutePlanned):
        return any(stop.request == request for stop in event.plan)
    if isinstance(event, events.PlanImproved):
        return any(move.request == request for move in event.moves)
    if isinstance(event, events.Undone):
        return request in event.requests
    return _request_of(event) == request
