"""Cases that can be checked by hand: all on one road, where a km takes a minute."""

from engine.model import (
    Costs,
    DispatchSettings,
    Place,
    Request,
    Scenario,
    Stop,
    StopKind,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.routing.planner import Planner
from engine.travel import open_travel


def at(km):
    return Place(x=float(km), y=0.0)


def van(key="A", km=0, **terms):
    return Vehicle(key, at(km), **terms)


def trip(key, start, end, pickup=None, dropoff=None, **terms):
    """`pickup` and `dropoff` are the terms of each task."""
    return Request(key, Task(at(start), **pickup or {}), Task(at(end), **dropoff or {}), **terms)


def route(words):
    """In "+a -a", a is picked up and dropped off."""
    kinds = {"+": StopKind.PICKUP, "-": StopKind.DROPOFF}
    return tuple(Stop(kinds[word[0]], word[1:]) for word in words.split())


def day(vehicles, requests, costs=None, rush_hours=(), **dispatch):
    travel = TravelSettings("plane", rush_hours=tuple(rush_hours))
    settings = DispatchSettings(**dispatch)
    return Scenario("Line", travel, tuple(vehicles), tuple(requests), costs or Costs(), settings)


def planner_of(scenario, **routes):
    """Knows all the scenario's requests, and has these routes by vehicle."""
    planner = Planner(scenario, open_travel(scenario))
    for request in scenario.requests:
        planner.put(request)
    for vehicle, words in routes.items():
        planner.assign(vehicle, route(words))
    planner.drafts.clear()
    return planner
