"""A dispatcher on a line, where a kilometre takes a minute, that tests drive by hand."""

import math

from msgspec.structs import replace

from engine.model import DispatchSettings, Place, Request, Scenario, Task, TravelSettings, Vehicle
from engine.shift import handling, starts
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Mode
from engine.shift.state import ShiftState
from engine.travel import open_travel
from tests.routing.random_cases import random_scenario


def at(x):
    return Place(x=float(x), y=0.0)


def trip(key, a, b, *, earliest=0.0, latest=None, by=None, service=0.0, **terms):
    pickup, dropoff = Task(at(a), earliest, latest, service), Task(at(b), 0.0, by, service)
    return Request(key, pickup, dropoff, **terms)


def van(key, x, **terms):
    return Vehicle(key, at(x), **terms)


def line(vehicles, requests=(), policy="insert", **terms):
    terms = {"travel": TravelSettings("plane"), "dispatch": DispatchSettings(policy), **terms}
    return Scenario("Line", vehicles=tuple(vehicles), requests=tuple(requests), **terms)


def busy_day():
    """Enough work for every kind of mishap."""
    scenario = random_scenario(3, requests=120, vehicles=6, kind="plane", span=400)
    return replace(scenario, dispatch=DispatchSettings("insert"))


class Desk:
    def __init__(self, start, mode=Mode.AUTO, travel=None, **options):
        start = starts.practice(start, mode) if isinstance(start, Scenario) else start
        travel = travel or open_travel(start.scenario)
        self.dispatcher = Dispatcher(start.ledger, travel, start.upcoming, **options)
        self.state, self.log = start.ledger.state, start.ledger.unsaved
        handling.begin(self.dispatcher, start.changes)
        self.run(self.now)

    @property
    def now(self):
        return self.dispatcher.ledger.now

    def do(self, *commands):
        for command in commands:
            handling.handle(self.dispatcher, command)
        return self

    def run(self, until=math.inf):
        self.dispatcher.run_until(until)
        return self

    def __getitem__(self, key):
        return self.state.requests[key]

    def route(self, vehicle):
        """Such as "+a +b -a -b", for pickups and drop-offs."""
        stops = [stop for stop in self.state.vehicles[vehicle].plan if stop.request]
        return " ".join(("+" if s.kind == "pickup" else "-") + s.request for s in stops)

    def told(self, kind):
        return [event for event in self.log if isinstance(event, kind)]

    def replayed(self):
        return ShiftState.of(self.log)
