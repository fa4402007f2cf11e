"""Why a vehicle cannot take a request, in a dispatcher's words."""

from engine.model import Request, StopKind, Vehicle
from engine.routing.calls import deadline_of, has_room, limit
from engine.routing.kernels.rules import TOLERANCE, Rule
from engine.routing.planner import Planner
from engine.routing.quote import Refusal

#: What is said of one vehicle when there is no more to tell, and of several.
WORDS = {
    Rule.PINNED: ("is not the vehicle it is pinned to", "are not the vehicle it is pinned to"),
    Rule.SKILL: ("lacks a skill", "lack a skill"),
    Rule.ZONE: ("does not work in that zone", "do not work in that zone"),
    Rule.TOO_BIG: ("is too small", "are too small"),
    Rule.UNREACHABLE: ("has no way there", "have no way there"),
    Rule.PICKUP_WINDOW: ("cannot get there in time", "cannot get there in time"),
    Rule.CAPACITY: ("is full", "are full"),
    Rule.EXCLUSIVE: ("cannot share the ride", "cannot share the ride"),
    Rule.DROPOFF_WINDOW: ("cannot reach the drop-off in time", "cannot reach the drop-off in time"),
    Rule.OTHERS_LATE: ("would make another customer late", "would make other customers late"),
    Rule.SHIFT_END: ("would work past its shift", "would work past their shifts"),
    Rule.ORDER: ("has a pinned order of stops", "have a pinned order of stops"),
    Rule.RIDE_TIME: ("would make a ride too long", "would make a ride too long"),
    Rule.DUTY: ("would be on duty too long", "would be on duty too long"),
    Rule.BREAK: ("would miss its break", "would miss their breaks"),
    Rule.BUNDLE: ("has another bundle to deliver first", "have other bundles to deliver first"),
}

#: Routes longer than this are not searched for the customer who would be late.
_LONGEST_TRIED = 24


def refine(planner: Planner, request: Request, vehicle: Vehicle, rule: Rule) -> Rule:
    """The kernels fold some rules into others; tell them apart again."""
    if rule <= Rule.ZONE:
        return rule
    if not request.is_visit and not has_room(vehicle, [request]):
        return Rule.TOO_BIG
    if rule is Rule.DROPOFF_WINDOW and request.max_ride is not None:
        direct, _ = planner.travel.leg(request.first.place, request.last.place, vehicle.profile)
        if request.last.latest is None or direct / vehicle.speed_factor > request.max_ride:
            return Rule.RIDE_TIME
    if rule is Rule.SHIFT_END and vehicle.max_duration is not None:
        duty_start = planner.situation(vehicle.id).duty_start
        if deadline_of(vehicle, duty_start) < limit(vehicle.shift_end):
            return Rule.DUTY
    return rule


def even_alone(planner: Planner, request: Request, vehicle: Vehicle) -> Rule | None:
    """The request's own limit that a vehicle would miss if it had no other work."""
    if request.is_visit or (request.last.latest is None and request.max_ride is None):
        return None
    start, pickup, traffic = planner.situation(vehicle.id), request.first, planner.traffic
    approach, direct = (
        planner.travel.leg(a, b, vehicle.profile)[0] / vehicle.speed_factor
        for a, b in ((start.place, pickup.place), (pickup.place, request.last.place))
    )
    if traffic.is_steady and direct > limit(request.max_ride) + TOLERANCE:
        return Rule.RIDE_TIME
    loaded = max(request.ready, traffic.arrival(start.time, approach)) + pickup.service
    is_late = traffic.arrival(loaded, direct) > limit(request.last.latest) + TOLERANCE
    return Rule.DROPOFF_WINDOW if is_late else None


def refusal(planner: Planner, request: Request, vehicle: Vehicle, rule: Rule) -> Refusal:
    """With times and names. `rule` has been refined."""
    if closed := planner.evaluator.eligibility.closed.get(vehicle.id):
        return Refusal(vehicle.id, *closed)
    words = _Particulars(planner, request, vehicle).of(rule)
    return Refusal(vehicle.id, rule, words or WORDS[rule][0])


class _Particulars:
    def __init__(self, planner: Planner, request: Request, vehicle: Vehicle) -> None:
        self._planner = planner
        self._request = request
        self._vehicle = vehicle
        self._clock = planner.scenario.calendar.clock

    def of(self, rule: Rule) -> str | None:
        request, vehicle = self._request, self._vehicle
        match rule:
            case Rule.SKILL:
                missing = [skill for skill in request.skills if skill not in vehicle.skills]
                return f"lacks the skill {', '.join(missing)}"
            case Rule.TOO_BIG:
                return self._too_big()
            case Rule.UNREACHABLE:
                return self._off_the_map()
            case Rule.PICKUP_WINDOW:
                return self._too_far()
            case Rule.CAPACITY | Rule.EXCLUSIVE:
                return self._occupied(rule)
            case Rule.OTHERS_LATE:
                return self._others_late()
            case Rule.DROPOFF_WINDOW if request.last.latest is not None:
                return f"cannot reach the drop-off by {self._clock(request.last.latest)}"
            case Rule.SHIFT_END if vehicle.shift_end is not None:
                return f"finishes its shift at {self._clock(vehicle.shift_end)}"
            case Rule.DUTY:
                return f"would be on duty for more than {vehicle.max_duration:g} min"
            case Rule.BREAK if vehicle.rest is not None and vehicle.rest.latest is not None:
                return f"must begin its break by {self._clock(vehicle.rest.latest)}"
        return None

    def _too_big(self) -> str:
        request, vehicle = self._request, self._vehicle
        room = dict(vehicle.named_capacities)
        for name, size in request.named_loads:
            if size > room.get(name, 0.0):
                return f"takes only {room[name]:g} {name}" if room.get(name) else f"takes no {name}"
        return f"takes only {vehicle.capacity:g}, not {request.load:g}"

    def _off_the_map(self) -> str | None:
        planner, vehicle = self._planner, self._vehicle
        for name, place in (("a start", vehicle.start), ("an end", vehicle.end)):
            if place and (problem := planner.travel.problem_with(place, vehicle.profile)):
                return f"has {name} that {problem}"
        return None

    def _too_far(self) -> str | None:
        planner, vehicle, task = self._planner, self._vehicle, self._request.first
        if vehicle.shift_start > limit(task.latest):
            return f"is off shift until {self._clock(vehicle.shift_start)}"
        start = planner.situation(vehicle.id)
        minutes, _ = planner.travel.leg(start.place, task.place, vehicle.profile)
        arrive = planner.traffic.arrival(start.time, minutes / vehicle.speed_factor)
        if limit(task.latest) < arrive < limit(None):
            return f"cannot get there before {self._clock(arrive)}"
        stops = [stop for stop in planner.schedule(vehicle.id).plan if stop.request is not None]
        busy = [stop.finish for stop in stops if stop.finish > limit(task.latest)]
        return f"is busy until {self._clock(busy[0])}" if busy else None

    def _occupied(self, rule: Rule) -> str | None:
        """Until when, from the time that the request is ready, there is no room for it."""
        planner, request = self._planner, self._request
        aboard = {key: planner.requests[key] for key in planner.situation(self._vehicle.id).aboard}

        def is_blocked() -> bool:
            riders = [*aboard.values(), request]
            shares = bool(aboard) and any(rider.exclusive for rider in riders)
            return shares or not has_room(self._vehicle, riders)

        for stop in planner.schedule(self._vehicle.id).plan:
            if stop.request is None or planner.requests[stop.request].is_visit:
                continue
            was_blocked = is_blocked()
            if stop.kind is StopKind.PICKUP:
                aboard[stop.request] = planner.requests[stop.request]
            else:
                del aboard[stop.request]
            if was_blocked and not is_blocked() and stop.finish >= request.ready:
                state = "is full" if rule is Rule.CAPACITY else "cannot share the ride"
                return f"{state} until {self._clock(stop.finish)}"
        return None

    def _others_late(self) -> str | None:
        planner, key, vehicle = self._planner, self._request.id, self._vehicle.id
        length = len(planner.routes[vehicle])
        first = int(planner.situation(vehicle).locked)
        for position in range(min(length, _LONGEST_TRIED), first - 1, -1):
            route = planner.route_with(key, vehicle, position, position)
            breach = planner.schedule(vehicle, route).breach
            if breach is None or breach.request in (None, key):
                continue
            if breach.rule in (Rule.PICKUP_WINDOW, Rule.DROPOFF_WINDOW):
                return f"would make {breach.request} late"
        return None
