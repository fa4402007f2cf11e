"""A vehicle's day as spans of time."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from engine.model import Calendar, PlannedStop, StopKind
from engine.shift.records import Halt, VehicleRecord
from engine.shift.state import ON_TIME, ShiftState
from engine.shift.views.punctuality import Punctuality, punctuality_of

_TICK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)


class Activity(StrEnum):
    EMPTY = "empty"
    LOADED = "loaded"
    WAITING = "waiting"
    SERVICE = "service"
    BREAK = "break"
    OFF_SHIFT = "off shift"
    DELAYED = "delayed"
    BROKEN_DOWN = "broken down"


class Span(NamedTuple):
    activity: Activity
    start: float
    end: float
    #: The request that is being served, driven to or waited for.
    request: str | None = None
    #: For a service: "pickup", "dropoff" or "visit".
    stop: str = ""
    punctuality: Punctuality = Punctuality.ON_TIME


def lane_of(state: ShiftState, vehicle: str, start: float, end: float) -> list[Span]:
    """What it has done and is planned to do from `start` to `end`."""
    record = state.vehicles[vehicle]
    spans = [
        *_off_shift(record),
        *_past(state, state.past[vehicle], start, end),
        *_ahead(state, record, record.plan),
    ]
    return [span for span in spans if span.end >= start and span.start <= end]


def ghost_of(state: ShiftState, vehicle: str, plan: Sequence[PlannedStop]) -> list[Span]:
    """A plan that is offered or proposed."""
    return list(_planned(state, plan, set(state.vehicles[vehicle].aboard)))


def _off_shift(record: VehicleRecord) -> Iterator[Span]:
    yield Span(Activity.OFF_SHIFT, -math.inf, record.vehicle.shift_start)
    if record.vehicle.shift_end is not None:
        yield Span(Activity.OFF_SHIFT, record.vehicle.shift_end, math.inf)


def _past(state: ShiftState, halts: Sequence[Halt], start: float, end: float) -> Iterator[Span]:
    first = max(1, bisect_left(halts, start, key=lambda halt: halt.finish))
    for at in range(first, len(halts)):
        halt, free = halts[at], halts[at - 1].finish
        if free > end:
            return
        if halt.loaded and halt.leave > free:
            yield Span(Activity.WAITING, free, halt.leave)
        yield from _stop(state, halt, halt.loaded, done=True)


def _ahead(state: ShiftState, record: VehicleRecord, plan: Sequence[PlannedStop]) -> Iterator[Span]:
    leg = record.leg
    if leg is not None:
        # The plan's first leg may begin part of the way along the one being driven.
        until = min(leg.arrive, plan[0].leave) if plan else leg.arrive
        if until > leg.leave:
            heading_for = plan[0].request if plan else None
            yield Span(_driving(bool(record.aboard)), leg.leave, until, heading_for)
    for span in _planned(state, plan, set(record.aboard)):
        is_driven = span.activity in (Activity.EMPTY, Activity.LOADED) and span.end <= state.now
        if not is_driven:  # That leg is in the past already, while its stop has yet to begin.
            yield span


def _planned(state: ShiftState, plan: Sequence[PlannedStop], aboard: set[str]) -> Iterator[Span]:
    free = math.inf
    for stop in plan:
        if stop.leave > free + 1e-6:
            yield Span(Activity.WAITING, free, stop.leave, stop.request)
        yield from _stop(state, stop, bool(aboard), done=False)
        free = stop.finish
        if stop.request is None or state.requests[stop.request].request.is_visit:
            continue
        if stop.kind is StopKind.PICKUP:
            aboard.add(stop.request)
        else:
            aboard.discard(stop.request)


def _driving(loaded: bool) -> Activity:
    return Activity.LOADED if loaded else Activity.EMPTY


def _stop(state: ShiftState, stop: Halt | PlannedStop, loaded: bool, done: bool) -> Iterator[Span]:
    key = stop.request
    if stop.arrive > stop.leave:
        yield Span(_driving(loaded), stop.leave, stop.arrive, key)
    if stop.begin > stop.arrive:
        yield Span(Activity.WAITING, stop.arrive, stop.begin, key)
    if stop.kind is StopKind.BREAK:
        yield Span(Activity.BREAK, stop.begin, stop.finish)
    elif key is not None:
        request = state.requests[key].request
        kind = "visit" if request.is_visit else stop.kind.value
        punctuality = Punctuality.ON_TIME
        if kind != StopKind.PICKUP:
            punctuality = punctuality_of(request, stop.begin, done)
        elif request.first.latest is not None and stop.begin - request.first.latest > ON_TIME:
            punctuality = Punctuality.LATE
        yield Span(Activity.SERVICE, stop.begin, stop.finish, key, kind, punctuality)


def clock_ticks(calendar: Calendar, start: float, end: float, most: float) -> list[float]:
    """At most about `most` round times of the wall clock."""
    step = next((s for s in _TICK_STEPS if (end - start) / s <= most), _TICK_STEPS[-1])
    anchor = math.floor(start)
    shown = calendar.local(anchor)
    first = anchor - (shown.hour * 60 + shown.minute + shown.second / 60) % step
    ticks = (first + step * n for n in range(int((end - first) / step) + 1))
    return [tick for tick in ticks if tick >= start]
