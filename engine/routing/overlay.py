"""Laying the routes that a search found over a fleet that has moved on since."""

from collections.abc import Iterator, Mapping

from engine.model import Route, StopKind
from engine.routing.planner import Planner

_ROUNDING = 1e-6


def independent_changes(planner: Planner, found: Mapping[str, Route]) -> Iterator[dict[str, Route]]:
    """The groups of routes that trade requests only among themselves, and could still be driven.

    Stops served meanwhile are left out. A group is dropped if it would undo a pickup, turn away a
    vehicle that may not be, or lose a request that has been added since.
    """
    holders = {stop: vehicle for vehicle, route in planner.routes.items() for stop in route}
    routes = {v: tuple(stop for stop in route if stop in holders) for v, route in found.items()}
    groups = {vehicle: [vehicle] for vehicle in routes}
    for vehicle, route in routes.items():
        for stop in route:
            theirs = groups.get(holders[stop])
            if theirs is not None and theirs is not groups[vehicle]:
                groups[vehicle] += theirs
                groups.update(dict.fromkeys(theirs, groups[vehicle]))
    for vehicle, group in groups.items():
        if vehicle == group[0]:
            change = {member: routes[member] for member in group}
            if _still_applies(planner, change):
                yield change


def _still_applies(planner: Planner, change: dict[str, Route]) -> bool:
    before = {stop for vehicle in change for stop in planner.routes[vehicle]}
    if before != {stop for route in change.values() for stop in route}:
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
    if saving > max(_ROUNDING, min_gain * at_stake):
        return saving
    planner.discard_drafts()
    return 0.0
