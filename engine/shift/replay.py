"""A shift at any moment of its past. It folds events, and never runs an optimiser."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import cached_property
from itertools import islice
from operator import attrgetter

from msgspec import Struct

from engine.model import StorageError
from engine.shift import events
from engine.shift.events import Decider, Event
from engine.shift.snapshot import Snapshot
from engine.shift.state import ON_TIME, ShiftState

#: Events between two states that are kept, and so the most that a seek has to fold.
_STRIDE = 16_384
_time = attrgetter("at")


class MarkKind(StrEnum):
    REJECTION = "rejection"
    LATENESS = "lateness"
    #: The dispatcher decided on a request or changed it.
    OVERRIDE = "override"
    MISHAP = "mishap"


class Mark(Struct, frozen=True, gc=False):
    """A moment worth a tick on the time slider."""

    at: float
    kind: MarkKind
    request: str | None = None


class Replay:
    """The states that it gives out are shared, and must not be changed."""

    def __init__(self, log: Iterable[Event], stride: int = _STRIDE) -> None:
        remaining = iter(log)
        self.events = list(islice(remaining, 1))
        self._stride = stride
        state = ShiftState.of(self.events)
        self._kept = [state.copy()]
        while run := list(islice(remaining, stride)):
            self.events += run
            _fold(state, run)
            self._kept.append(state.copy())
        #: The state after the last event.
        self.final = self._kept[-1]
        self._latest = self._kept[0]
        self.start = self.events[0].at
        self.end = self.events[-1].at

    def at(self, minute: float) -> Snapshot:
        """With all that happened up to and at `minute`, which is held within the shift."""
        minute = min(max(minute, self.start), self.end)
        return Snapshot(self._state_after(bisect_right(self.events, minute, key=_time)), minute)

    def after(self, count: int) -> Snapshot:
        """Just after the first `count` events."""
        state = self._state_after(min(max(count, 1), len(self.events)))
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

    def story(self, request: str) -> list[Event]:
        """Every event that names a request, with each plan that held it, in order."""
        record = self.final.requests.get(request)
        if record is None:
            return []
        first = bisect_left(self.events, record.known_at, key=_time)
        story = []
        for event in islice(self.events, first, None):
            if record.dropped_off is not None and event.at > record.dropped_off:
                break
            if _names(event, request):
                story.append(event)
        return story

    def _state_after(self, count: int) -> ShiftState:
        state = self.final if count == len(self.events) else self._kept[(count - 1) // self._stride]
        latest = self._latest
        if state.event_count <= latest.event_count <= count:
            state = latest
        if state.event_count < count:
            state = state.copy()
            _fold(state, self.events[state.event_count : count])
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
    if isinstance(event, events.EngineFailed):
        yield Mark(event.at, MarkKind.MISHAP)
    if isinstance(event, events.RequestChanged) or getattr(event, "by", None) is Decider.DISPATCHER:
        yield Mark(event.at, MarkKind.OVERRIDE, _request_of(event))


def _request_of(event: Event) -> str | None:
    request = getattr(event, "request", None)
    return getattr(request, "id", request)


def _names(event: Event, request: str) -> bool:
    if isinstance(event, events.RoutePlanned):
        return any(stop.request == request for stop in event.plan)
    if isinstance(event, events.PlanImproved):
        return any(move.request == request for move in event.moves)
    return _request_of(event) == request
