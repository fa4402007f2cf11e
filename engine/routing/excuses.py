"""A plan that has become late stays a plan.

The planner's own copy of each limit that can no longer be kept is eased to what the plan needs, so
that quotes and the search carry on around the breach without widening it. The shift's record keeps
the true limits, and so shows the lateness.
"""

from msgspec.structs import replace

from engine.model import RoutingError, StopKind
from engine.routing.calls import limit
from engine.routing.kernels.rules import Rule
from engine.routing.planner import Planner
from engine.routing.schedule import Schedule

#: Keeps an eased limit clear of rounding.
_MARGIN = 1e-3
#: By how much a limit is eased at a time, where the need cannot be read off the plan.
_STEP_MINUTES = 5.0


def excuse(planner: Planner, vehicle: str) -> bool:
    """Returns whether the vehicle is overloaded. Raises `RoutingError` if it has no way at all."""
    is_overloaded = False
    while (schedule := planner.schedule(vehicle)).breach is not None:
        rule, key = schedule.breach
        if rule is Rule.UNREACHABLE or schedule.km == float("inf"):
            raise RoutingError(f"{vehicle} would have no way to {key or 'its next stops'}")
        if rule in (Rule.PINNED, Rule.SKILL, Rule.ZONE, Rule.BUNDLE):
            assert key is not None
            planner.evaluator.exempt.add((key, vehicle))
        elif rule in (Rule.CAPACITY, Rule.EXCLUSIVE):
            is_overloaded = True
            _freeze(planner, vehicle)
        elif rule in (Rule.SHIFT_END, Rule.DUTY, Rule.BREAK):
            _ease_hours(planner, vehicle, rule, schedule)
        else:
            assert key is not None
            _ease_request(planner, vehicle, key, rule, schedule)
    return is_overloaded


def _freeze(planner: Planner, vehicle: str) -> None:
    """Loads count no more, so the route is pinned as it is; the vehicle must be given no more."""
    for order, (kind, key) in enumerate(planner.routes[vehicle]):
        request = replace(
            planner.requests[key], vehicle=vehicle, load=0.0, named_loads=(), exclusive=False
        )
        planner.amend(request.with_task(kind is StopKind.PICKUP, order=float(order)))


def _ease_hours(planner: Planner, key: str, rule: Rule, schedule: Schedule) -> None:
    vehicle = planner.vehicles[key]
    finish = schedule.plan[-1].finish + _MARGIN
    if rule is Rule.SHIFT_END:
        vehicle = replace(vehicle, shift_end=finish)
    elif rule is Rule.DUTY:
        duty_start = planner.situation(key).duty_start
        stepped = limit(vehicle.max_duration) + _STEP_MINUTES
        vehicle = replace(
            vehicle, max_duration=stepped if duty_start is None else finish - duty_start
        )
    elif vehicle.rest is not None:
        latest = max(planner.now, limit(vehicle.rest.latest)) + _STEP_MINUTES
        vehicle = replace(vehicle, rest=replace(vehicle.rest, latest=latest))
    planner.amend_vehicle(vehicle)


def _ease_request(planner: Planner, vehicle: str, key: str, rule: Rule, schedule: Schedule) -> None:
    request = planner.requests[key]
    own = {stop.kind: stop for stop in schedule.plan if stop.request == key}
    if rule is Rule.PICKUP_WINDOW:
        latest = own[StopKind.PICKUP].begin + _MARGIN
        request = replace(request, pickup=replace(request.first, latest=latest))
    elif rule is Rule.DROPOFF_WINDOW:
        latest = own[StopKind.DROPOFF].begin + _MARGIN
        request = replace(request, dropoff=replace(request.last, latest=latest))
    elif rule is Rule.RIDE_TIME:
        pickup = own.get(StopKind.PICKUP)
        left = planner.situation(vehicle).aboard[key] if pickup is None else pickup.finish
        ride = max(own[StopKind.DROPOFF].begin - left, limit(request.max_ride))
        request = replace(request, max_ride=ride + _MARGIN)
    else:
        request = replace(request.unpinned(), vehicle=request.vehicle)
    planner.amend(request)
