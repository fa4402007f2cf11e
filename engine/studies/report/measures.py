"""Measuring a shift, as far as it has got."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.model import Status, StopKind
from engine.shift.records import ON_TIME, Halt, RequestRecord
from engine.shift.state import ShiftState
from engine.shift.views.punctuality import deadline_of

_HOUR, _DAY = 60, 1440
_MOST_PERIODS = 72


class Spread(NamedTuple):
    """All are `None` if there was nothing to measure."""

    median: float | None = None
    ninetieth: float | None = None
    #: The mean of the longest twentieth, which is at least one.
    worst: float | None = None
    mean: float | None = None

    @classmethod
    def of(cls, values: Iterable[float]) -> "Spread":
        ordered = np.sort(np.fromiter(values, float))
        if not len(ordered):
            return cls()
        median, ninetieth = np.percentile(ordered, (50, 90)).tolist()
        worst = ordered[-math.ceil(len(ordered) / 20) :]
        return cls(median, ninetieth, float(worst.mean()), float(ordered.mean()))


class Trip(NamedTuple):
    """A request that was served, in minutes."""

    record: RequestRecord
    wait: float
    #: `None` for a visit.
    ride: float | None
    #: 0 if it was on time.
    late: float
    pickup_late: float


class Use(NamedTuple):
    """What one vehicle did."""

    vehicle: str
    driver: str
    served: int
    km: float
    km_empty: float
    driving: float
    at_stops: float
    #: Its shift so far and any overtime, without breaks.
    on_duty: float
    revenue: float
    driving_cost: float
    fixed_cost: float


class Period(NamedTuple):
    """Requests count where they were received, and a leg where it ended."""

    start: float
    end: float
    records: list[RequestRecord]
    trips: list[Trip]
    legs: list[Halt]


class Report(NamedTuple):
    state: ShiftState
    now: float
    trips: list[Trip]
    waits: Spread
    rides: Spread
    #: Of the late ones only.
    lateness: Spread
    uses: list[Use]
    periods: list[Period]

    @property
    def is_hourly(self) -> bool:
        return self.periods[0].end - self.periods[0].start < _DAY


def report_of(state: ShiftState, now: float | None = None) -> Report:
    """`now` may lie past the last event of a shift that is still running."""
    now = state.now if now is None or state.closed or state.ended else max(now, state.now)
    trips = _trips(state)
    by_vehicle: dict[str | None, list[Trip]] = {}
    for trip in trips:
        by_vehicle.setdefault(trip.record.vehicle, []).append(trip)
    return Report(
        state,
        now,
        trips,
        waits=Spread.of(trip.wait for trip in trips),
        rides=Spread.of(trip.ride for trip in trips if trip.ride is not None),
        lateness=Spread.of(trip.late for trip in trips if trip.late),
        uses=[_use(state, key, by_vehicle.get(key, []), now) for key in state.vehicles],
        periods=_periods(state, trips, now),
    )


def _past(limit: float | None, at: float) -> float:
    return at - limit if limit is not None and at - limit > ON_TIME else 0.0


def _trips(state: ShiftState) -> list[Trip]:
    boarded: dict[str | None, float] = {}
    for halts in state.past.values():
        for halt in halts:
            if halt.kind is StopKind.PICKUP and halt.request is not None:
                key = state.requests[halt.request].whole
                boarded[key] = min(halt.finish, boarded.get(key, math.inf))
    trips = []
    for key, record in state.requests.items():
        request, begun, ended = record.request, record.picked_up, record.dropped_off
        if record.status is Status.SERVED and begun is not None and ended is not None:
            ride = None if request.is_visit else ended - boarded.get(key, begun)
            late = _past(deadline_of(request), ended)
            pickup_late = 0.0 if request.is_visit else _past(request.first.latest, begun)
            trips.append(Trip(record, begun - request.ready, ride, late, pickup_late))
    return trips


def _use(state: ShiftState, key: str, trips: list[Trip], now: float) -> Use:
    record, halts, costs = state.vehicles[key], state.past[key], state.scenario.costs
    vehicle = record.vehicle

    def spent(at: Iterable[Halt]) -> float:
        return sum(min(halt.finish, now) - halt.begin for halt in at)

    km = sum(halt.km for halt in halts)
    empty = sum(halt.km for halt in halts if not halt.loaded)
    driving = sum(halt.arrive - halt.leave for halt in halts)
    shift_end = now if vehicle.shift_end is None else vehicle.shift_end
    span = min(now, max(shift_end, halts[-1].finish)) - max(vehicle.shift_start, halts[0].begin)
    km_cost = empty * costs.km_empty + (km - empty) * costs.km_loaded
    return Use(
        key,
        vehicle.driver,
        served=len(trips),
        km=km,
        km_empty=empty,
        driving=driving,
        at_stops=spent(halt for halt in halts if halt.request is not None),
        on_duty=max(0.0, span - spent(halt for halt in halts if halt.kind is StopKind.BREAK)),
        revenue=sum(trip.record.request.revenue or 0.0 for trip in trips),
        driving_cost=(km_cost + driving * costs.driving_minute) * vehicle.cost_factor,
        fixed_cost=vehicle.fixed_cost if record.used else 0.0,
    )


def _periods(state: ShiftState, trips: list[Trip], now: float) -> list[Period]:
    """Hours of the clock or, past three days, whole days."""
    opened = state.journal[0].at
    days = math.ceil((now - opened) / _DAY / _MOST_PERIODS)
    step = _HOUR if now - opened <= _MOST_PERIODS * _HOUR else _DAY * days
    local = state.scenario.calendar.local(opened)
    first = opened - (local.hour * _HOUR + local.minute + local.second / 60) % step
    starts = (first + step * at for at in range(int((now - first) // step) + 1))
    periods = [Period(start, start + step, [], [], []) for start in starts]

    def around(minute: float) -> Period:
        return periods[min(max(int((minute - first) // step), 0), len(periods) - 1)]

    for record in state.requests.values():
        around(record.known_at).records.append(record)
    for trip in trips:
        around(trip.record.known_at).trips.append(trip)
    for halts in state.past.values():
        for halt in halts:
            if halt.km:
                around(halt.arrive).legs.append(halt)
    return periods
