"""Putting a request into one route by hand, and saying which rules that breaks."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from engine.model import Request, Route, StopKind, Vehicle, task_of
from engine.routing.calls import limit, load_breach, order_breach
from engine.routing.kernels.rules import TOLERANCE, Rule
from engine.routing.planner import Planner
from engine.routing.schedule import Schedule

#: In a longer route, a request's two stops are tried only this close to each other.
_SHORT_ROUTE, _MOST_BETWEEN = 14, 2


class Broken(NamedTuple):
    rule: Rule
    request: str | None = None
    #: By how many minutes, where it is a limit on time.
    minutes: float = 0.0


def without(route: Route, key: str) -> Route:
    return tuple([stop for stop in route if stop.request != key])


def routes_with(
    route: Route, stops: Route, first: int | None = None, last: int | None = None
) -> Iterator[Route]:
    """Each way to put one or two stops into a route, before its stops `first` and `last`."""
    places = range(len(route) + 1)
    if len(stops) == 1:
        given = first if last is None else last
        yield from ((*route[:at], *stops, *route[at:]) for at in places if given in (None, at))
        return
    is_long = len(route) > _SHORT_ROUTE and first is None and last is None
    for start in (at for at in places if first in (None, at)):
        for end in places[start : start + _MOST_BETWEEN + 1 if is_long else None]:
            if last in (None, end):
                yield (*route[:start], stops[0], *route[start:end], stops[1], *route[end:])


class Judge:
    """Judges one vehicle's routes by given terms, and not by those that the planner has eased."""

    def __init__(self, planner: Planner, vehicle: Vehicle, requests: Mapping[str, Request]) -> None:
        self._vehicle = vehicle
        self._requests = requests
        self._start = planner.situation(vehicle.id)
        self._evaluator = planner.evaluator.judging(requests)

    def schedule(self, route: Route) -> Schedule:
        return self._evaluator.schedule(self._vehicle, self._start, route)

    def least_bad(self, routes: Iterator[Route]) -> Route | None:
        def badness(route: Route) -> tuple[bool, int, float, float]:
            schedule = self.schedule(route)
            broken = self.broken(route, schedule)
            minutes = round(sum(each.minutes for each in broken), 3)
            return schedule.km == float("inf"), len(broken), minutes, schedule.cost

        return min(routes, key=badness, default=None)

    def broken(self, route: Route, schedule: Schedule | None = None) -> list[Broken]:
        """Every rule that a route breaks, where a schedule names only the first."""
        schedule = schedule or self.schedule(route)
        if schedule.breach is None:
            return []
        if schedule.km == float("inf"):
            lost = next((stop for stop in schedule.plan if stop.km == float("inf")), None)
            return [Broken(Rule.UNREACHABLE, lost.request if lost else None)]
        found = [*self._unfit(route), *self._late(schedule), *self._overtime(schedule)]
        if all(each.rule is not schedule.breach.rule for each in found):
            found.append(Broken(*schedule.breach))
        return found

    def words(self, broken: Broken) -> str:
        vehicle, key, minutes = self._vehicle.id, broken.request, max(1, round(broken.minutes))
        skills = self._requests[key].skills if key is not None else ()
        missing = ", ".join(skill for skill in skills if skill not in self._vehicle.skills)
        return {
            Rule.PINNED: f"{key} is pinned to another vehicle",
            Rule.SKILL: f"{vehicle} lacks the skill {missing}",
            Rule.ZONE: f"{key} is outside the zones of {vehicle}",
            Rule.UNREACHABLE: f"{vehicle} has no way to {key or 'its end place'}",
            Rule.PICKUP_WINDOW: f"{key} is picked up {minutes} min too late",
            Rule.DROPOFF_WINDOW: f"{key} is dropped off {minutes} min too late",
            Rule.CAPACITY: f"{vehicle} is overloaded when it takes {key}",
            Rule.EXCLUSIVE: f"A ride that is to be alone is shared when {vehicle} takes {key}",
            Rule.ORDER: f"The pinned order of the stops of {vehicle} is not kept",
            Rule.RIDE_TIME: f"{key} rides {minutes} min too long",
            Rule.SHIFT_END: f"{vehicle} works {minutes} min past its shift",
            Rule.DUTY: f"{vehicle} is on duty {minutes} min too long",
            Rule.BREAK: f"{vehicle} cannot begin its break in time",
            Rule.BUNDLE: f"{vehicle} picks up {key} with orders from another place on board",
        }[broken.rule]

    def _unfit(self, route: Route) -> Iterator[Broken]:
        eligibility, requests = self._evaluator.eligibility, self._requests
        for key in dict.fromkeys(stop.request for stop in route):
            if rule := eligibility.suitability(eligibility.needs(requests[key]), self._vehicle):
                yield Broken(rule, key)
        overload = load_breach(route, self._vehicle, self._start, requests)
        yield from (Broken(*each) for each in (overload, order_breach(route, requests)) if each)

    def _late(self, schedule: Schedule) -> Iterator[Broken]:
        boarded = dict(self._start.aboard)
        for stop in schedule.plan:
            if (key := stop.request) is None:
                continue
            request, is_pickup = self._requests[key], stop.kind is StopKind.PICKUP
            if (over := stop.begin - limit(task_of(request, stop.kind).latest)) > TOLERANCE:
                yield Broken(Rule.PICKUP_WINDOW if is_pickup else Rule.DROPOFF_WINDOW, key, over)
            if is_pickup:
                boarded[key] = stop.finish
            elif (
                over := stop.begin - boarded.get(key, stop.begin) - limit(request.max_ride)
            ) > TOLERANCE:
                yield Broken(Rule.RIDE_TIME, key, over)

    def _overtime(self, schedule: Schedule) -> Iterator[Broken]:
        finish, duty_start = schedule.plan[-1].finish, self._start.duty_start
        allowed = self._evaluator.settings.overtime
        if (over := finish - limit(self._vehicle.shift_end) - allowed) > TOLERANCE:
            yield Broken(Rule.SHIFT_END, None, over)
        duty = finish - (schedule.plan[0].leave if duty_start is None else duty_start)
        if (over := duty - limit(self._vehicle.max_duration)) > TOLERANCE:
            yield Broken(Rule.DUTY, None, over)
