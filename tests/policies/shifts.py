"""Shifts for the tests of policies: bundled ones, and ones on a line to check by hand."""

from functools import cache

from msgspec.structs import replace

from engine.formats.scenario import read_scenario
from engine.model import (
    Costs,
    DispatchSettings,
    Place,
    Request,
    Scenario,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.studies.simulate import simulate
from resources import SCENARIOS


def bundled(name, policy, *overrides, seed=0):
    settings = [f"dispatch.policy={policy}", *overrides]
    return read_scenario(SCENARIOS / name, overrides=settings, seed=seed)


@cache
def played(name, policy, *overrides):
    return simulate(bundled(name, policy, *overrides))


def at(km):
    return Place(x=float(km), y=0.0)


def trip(key, start, end, latest=None, **more):
    return Request(key, Task(at(start), latest=latest), Task(at(end)), **more)


def van(key, km, **more):
    return Vehicle(key, at(km), **more)


def on_a_line(vehicles, requests, costs=None, **dispatch):
    """A km takes a minute."""
    scenario = Scenario("Line", TravelSettings("plane"), tuple(vehicles), tuple(requests))
    return simulate(
        replace(scenario, costs=costs or Costs(), dispatch=DispatchSettings(**dispatch))
    )


def served_by(state):
    return {key: record.vehicle for key, record in state.requests.items()}
