"""Shifts with hubs, and a check of their results folders that shares no code with the engine."""

import csv
import json
import math
import random
from collections import defaultdict
from itertools import pairwise

import pytest
from msgspec.structs import replace

from engine.formats.results import write_results
from engine.model import Costs, DispatchSettings, Hub, Place, Request, Task, Vehicle, Zone
from tests.shift.bench import at, line, trip, van

SLACK = 1e-4


def worked_example(requests=None, **hub):
    """Bases at 0 and 100, a hub at 50, and 120 km of driving each."""
    fleet = [van(key, x, end=at(x), max_duration=120.0) for key, x in (("West", 0), ("East", 100))]
    requests = [trip("a", 10, 90)] if requests is None else requests
    return line(fleet, requests, hubs=(Hub("Mid", at(50), **hub),))


def _strip(name, west, east):
    corners = ((west, -20), (east, -20), (east, 20), (west, 20))
    return Zone(name, ((tuple(Place(x=x, y=y) for x, y in corners),),))


def random_day(seed, count=16):
    """Three bases along a strip. Short duties or zones keep each vehicle from one of its ends."""
    dice = random.Random(seed)

    def near(x):
        return Place(x=x + dice.uniform(-9, 9), y=dice.uniform(-6, 6))

    def vehicle(number):
        base = near(45 * (number % 3))
        zoned = {"shift_end": 400.0, "zones": ("East" if base.x > 45 else "West",)}
        limits = dice.choice([{"max_duration": dice.uniform(90, 150)}, zoned, zoned])
        return Vehicle(f"v{number}", base, base, capacity=dice.choice([3, 6]), **limits)

    def request(number):
        a, b = dice.sample(dice.choice([[0, 90], [0, 45, 90]]), 2)
        received, service = dice.uniform(0, 100), dice.choice([0, 2])
        return Request(
            f"r{number}",
            Task(near(a), service=service),
            Task(near(b), latest=dice.choice([None, received + 240]), service=service),
            received=received,
            due=dice.choice([None, received + 150]),
            load=dice.choice([1, 1, 2]),
            revenue=dice.choice([None, 400.0]),
        )

    hubs = tuple(
        Hub(name, near(x), dice.choice([None, 2, 2, 4]), dice.choice([0, 6]), dice.choice([0, 3]))
        for name, x in (("H1", 25), ("H2", 65))
    )
    zones = (_strip("West", -20, 76), _strip("East", 14, 110))
    day = line(map(vehicle, range(6)), map(request, range(count)), hubs=hubs, zones=zones)
    settings = DispatchSettings(dice.choice(["insert", "auto", "auto", "reoptimize"]))
    settings = replace(settings, shared_service=dice.random() < 0.3)
    costs = Costs(late_minute=0.5, customer_minute=dice.choice([0, 0.05]))
    return replace(day, dispatch=settings, costs=costs)


def results_of(state, folder):
    write_results(state, folder)

    def rows(name):
        return list(csv.DictReader((folder / name).read_text().splitlines()))

    stops = [
        row | {name: float(row[name]) for name in ("x", "y", "arrive", "begin", "depart")}
        for row in rows("stops.csv")
    ]
    return stops, rows("requests.csv"), json.loads((folder / "summary.json").read_text())


def _is_at(row, place):
    return math.dist((row["x"], row["y"]), (place.x, place.y)) < SLACK


def check_handovers(scenario, stops, outcomes, summary, loads=None):
    """What holds whatever went wrong. Returns each request's stops in order."""
    assert len(outcomes) == len({row["id"] for row in outcomes}) == summary["requests"]
    assert {row["request"] for row in stops} <= {"", *(row["id"] for row in outcomes)}
    chains, changes, fees = defaultdict(list), defaultdict(list), []
    for row in sorted(stops, key=lambda row: row["begin"]):
        chains[row["request"]].append(row)
    for outcome in outcomes:
        chain = chains[outcome["id"]]
        kinds = [row["kind"] for row in chain if row["kind"] != "pickup"]
        if outcome["status"] in ("served", "failed"):
            assert kinds in (["dropoff"], ["unload", "load", "dropoff"]), chain
            assert (chain[0]["kind"], chain[-1]["vehicle"]) == ("pickup", outcome["vehicle"])
        else:
            assert kinds in ([], ["unload"], ["unload", "load"]), chain
            assert outcome["status"] == "open" or not kinds
        at_hub = [row for row in chain if row["kind"] in ("unload", "load")]
        if at_hub:
            (hub,) = (hub for hub in scenario.hubs if _is_at(at_hub[0], hub.place))
            fees.append(hub.fee)
            assert all(_is_at(row, hub.place) for row in at_hub)
            assert all(a["begin"] + hub.handling < b["begin"] + SLACK for a, b in pairwise(at_hub))
            load = loads[outcome["id"]] if loads else 0
            changes[hub] += zip((row["begin"] for row in at_hub), (load, -load), strict=False)
    for hub, steps in changes.items():
        stored = 0
        for _, change in sorted(steps):
            stored += change
            assert hub.storage is None or stored <= hub.storage
    assert (summary["transfers"], summary["hub_fees"]) == (len(fees), pytest.approx(sum(fees)))
    return chains


def check_results(scenario, stops, outcomes, summary):
    """For an undisturbed day on a plane: every rule is kept, and the cost is right."""
    requests = {request.id: request for request in scenario.requests}
    loads = {key: request.load for key, request in requests.items()}
    chains = check_handovers(scenario, stops, outcomes, summary, loads)
    assert {row["id"] for row in outcomes} == set(requests)
    cost = summary["hub_fees"]
    for vehicle in scenario.vehicles:
        cost += _check_vehicle(scenario, vehicle, [r for r in stops if r["vehicle"] == vehicle.id])
    for outcome in outcomes:
        request = requests[outcome["id"]]
        if outcome["status"] == "rejected":
            cost += request.revenue or 0
            continue
        first, *_, last = chains[request.id]
        assert _is_at(first, request.pickup.place) and _is_at(last, request.dropoff.place)
        assert request.ready - SLACK <= first["begin"]
        assert last["begin"] <= (request.dropoff.latest or math.inf) + SLACK
        cost += scenario.costs.customer_minute * (last["begin"] - request.ready)
        cost += scenario.costs.late_minute * max(0, last["begin"] - (request.due or math.inf))
    assert summary["cost"] == pytest.approx(cost, abs=0.01)


def _check_vehicle(scenario, vehicle, rows):
    loads = {request.id: request.load for request in scenario.requests}
    aboard, cost = set(), 0.0
    for before, row in pairwise(rows):
        km = math.dist((before["x"], before["y"]), (row["x"], row["y"]))
        minutes = km / scenario.travel.speed_kmh * 60
        assert row["arrive"] == pytest.approx(before["depart"] + minutes, abs=1e-3)
        cost += km * (scenario.costs.km_loaded if aboard else scenario.costs.km_empty)
        if row["kind"] in ("pickup", "load"):
            aboard.add(row["request"])
        elif row["kind"] in ("dropoff", "unload"):
            aboard.remove(row["request"])
        assert sum(loads[key] for key in aboard) <= vehicle.capacity
    assert not aboard
    if not any(row["request"] for row in rows):  # It may have been called off on its way.
        return cost
    assert _is_at(rows[-1], vehicle.end)
    assert rows[0]["depart"] >= vehicle.shift_start - SLACK
    assert rows[-1]["arrive"] <= (vehicle.shift_end or math.inf) + SLACK
    assert rows[-1]["arrive"] - rows[0]["depart"] <= (vehicle.max_duration or math.inf) + SLACK
    return cost + vehicle.fixed_cost
