"""Laying the routes that a search found over a fleet that has moved on since."""

import math
from collections.abc import Collection, Iterator, Mapping

from engine.model import Route, StopKind
from engine.routing.placing import Judge, routes_with
from engine.routing.planner import Planner

_ROUNDING = 1e-6
#: In a hurry, newcomers are fitted in until about so many stops have been timed for them.
_HURRIED_STOPS = 5000


def independent_changes(
    planner: Planner,
    found: Mapping[str, Route],
    offered: Collection[str] = (),
    overtaken: bool = False,
    hurried: bool = False,
) -> Iterator[dict[str, Route]]:
    """The groups of routes that trade requests only among themselves, and could still be driven.

    Stops served meanwhile are left out. A group is dropped if it would undo a pickup, turn away a
    vehicle that may not be, or lose a request that has been added since; if the search is known
    to be `overtaken`, those are fitted in. `offered` are requests in no route that may be added.
    """
    holders = {stop: vehicle for vehicle, route in planner.routes.items() for stop in route}
    routes = {
        v: tuple(stop for stop in route if stop in holders or stop.request in offered)
        for v, route in found.items()
    }
    groups = {vehicle: [vehicle] for vehicle in routes}
    for vehicle, route in routes.items():
        for stop in route:
            theirs = groups.get(holders.get(stop, ""))
            if theirs is not None and theirs is not groups[vehicle]:
                groups[vehicle] += theirs
                groups.update(dict.fromkeys(theirs, groups[vehicle]))
    effort = _HURRIED_STOPS if hurried else math.inf
    for vehicle, group in groups.items():
        if vehicle == group[0]:
            change = {member: routes[member] for member in group}
            if overtaken:
                effort = _add_newcomers(planner, change, effort)
            if _still_applies(planner, change, offered):
                yield change


def _add_newcomers(planner: Planner, change: dict[str, Route], effort: float) -> float:
    """Requests that these vehicles have been given since stay with them, where they fit best.

    Once the `effort` is spent they follow the stops that they follow now. Returns what is left.
    """
    known = {stop.request for route in change.values() for stop in route}
    for vehicle in change:
        for key in dict.fromkeys(stop.request for stop in planner.routes[vehicle]):
            if key in known:
                continue
            present, route = planner.routes[vehicle], change[vehicle]
            stops = tuple(stop for stop in present if stop.request == key)
            ways = list(routes_with(route, stops)) if effort > 0 else []
            effort -= len(ways) * (len(route) + 2)
            if effort > 0:
                judge = Judge(planner, planner.vehicles[vehicle], planner.requests)
                change[vehicle] = judge.least_bad(iter(ways)) or ()
            else:
                change[vehicle] = _in_present_order(route, stops, present)
    return effort


def _in_present_order(route: Route, stops: Route, present: Route) -> Route:
    at = 0
    for stop in stops:
        positions = {each: index + 1 for index, each in enumerate(route)}
        before = (each for each in reversed(present[: present.index(stop)]) if each in positions)
        at = max(at, next((positions[each] for each in before), 0))
        route, at = (*route[:at], stop, *route[at:]), at + 1
    return route


def _still_applies(planner: Planner, change: dict[str, Route], offered: Collection[str]) -> bool:
    before = {stop for vehicle in change for stop in planner.routes[vehicle]}
    after = {stop for route in change.values() for stop in route if stop.request not in offered}
    if before != after:
        return False
    for vehicle, route in change.items():
        situation = planner.situation(vehicle)
        if situation.locked and route[:1] != planner.routes[vehicle][:1]:
            return False
        if any((StopKind.DROPOFF, key) not in route for key in situation.aboard):
            return False
    return any(route != planner.routes[vehicle] for vehicle, route in change.items())


def draft_if_worthwhile(planner: Planner, change: dict[str, Route], min_gain: float) -> float:
    """Draft a change that saves `min_gain` of the cost at stake, and return its saving, or 0."""
    if any(planner.schedule(vehicle, route).breach for vehicle, route in change.items()):
        return 0.0
    at_stake = sum(planner.schedule(vehicle).cost for vehicle in change)
    before = planner.route_costs()
    for vehicle, route in change.items():
        planner.assign(vehicle, route)
    saving = float((before - planner.route_costs()).sum())
    if max(_ROUNDING, min_gain * at_stake) < saving < math.inf:
        return saving
    planner.discard_drafts()
    return 0.0
