"""Nobody sits at their destination while the vehicle waits there for another stop.

Stops at one place often cost the same in any order, so the search has no reason to see to that.
"""

from collections.abc import Iterator

from engine.model import PlannedStop, Route, Stop, StopKind, task_of
from engine.routing.kernels.rules import TOLERANCE
from engine.routing.planner import Planner
from engine.routing.schedule import Schedule


def alight_before_waiting(planner: Planner, vehicle: str, schedule: Schedule) -> Schedule:
    """Redraft a vehicle's route where that is free. `schedule` is its own, and so is the result."""
    stops = _work(schedule)
    for index in range(len(stops) - 1):
        if stops[index].begin <= stops[index].arrive + TOLERANCE:
            continue
        if index == 0 and planner.situation(vehicle).locked:
            continue
        for route, was_at in _with_a_dropoff_first(planner, planner.routes[vehicle], index):
            other = planner.schedule(vehicle, route)
            if other.breach is not None or other.cost > schedule.cost + TOLERANCE:
                continue
            moved = _work(other)
            is_sooner = moved[index].begin < stops[was_at].begin - TOLERANCE
            if is_sooner and moved[-1].finish <= stops[-1].finish + TOLERANCE:
                planner.assign(vehicle, route)
                schedule, stops = other, moved
                break
    return schedule


def _work(schedule: Schedule) -> list[PlannedStop]:
    return [stop for stop in schedule.plan if stop.request is not None]


def _with_a_dropoff_first(
    planner: Planner, route: Route, index: int
) -> Iterator[tuple[Route, int]]:
    """Each way to bring a later drop-off at the same place forward to `index`, and from where."""

    def spot(stop: Stop) -> tuple[float | None, ...]:
        return task_of(planner.requests[stop.request], stop.kind).place.spot

    for later in range(index + 1, len(route)):
        stop, passed = route[later], route[index:later]
        if spot(stop) != spot(route[index]):
            return
        if stop.kind is StopKind.DROPOFF and (StopKind.PICKUP, stop.request) not in passed:
            yield (*route[:index], stop, *passed, *route[later + 1 :]), later
