"""The optimiser benchmark's rows for 500 vehicles, on generated work."""

import csv
import math
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from engine.formats.foreign import read_foreign
from engine.formats.scenario import write_scenario
from engine.model import Place, Request, Scenario, Task, TravelSettings, Vehicle, stops_of
from engine.routing.planner import Planner
from engine.routing.quoting import quote
from engine.routing.situation import Drive, Situation
from engine.routing.warm_up import warm_up
from engine.travel import open_travel
from tests.benchmarks.peers.instance import InvalidPlanError, check, read_li_lim
from tests.benchmarks.peers.trial import node_of

VEHICLES = 500
_SIDE_KM = 30.0
_QUOTES = 2000
_MAIN = Path(__file__).parents[2] / "main.py"


def _anywhere(chance):
    return Place(x=chance.uniform(0, _SIDE_KM), y=chance.uniform(0, _SIDE_KM))


def _near(chance, place, km):
    return Place(x=place.x + chance.uniform(-km, km), y=place.y + chance.uniform(-km, km))


def _busy_fleet(chance):
    """Each vehicle is driving to the first of ten stops, all due within 20 minutes of plan."""
    fleet = tuple(Vehicle(f"v{n}", _anywhere(chance), capacity=4.0) for n in range(VEHICLES))
    scenario = Scenario("Busy", TravelSettings("plane", 30.0), fleet)
    planner = Planner(scenario, open_travel(scenario))
    for vehicle in fleet:
        tasks = [Task(_near(chance, vehicle.start, 4), service=1.0) for _ in range(10)]
        requests = [Request(f"{vehicle.id}-{n}", tasks[n], tasks[n + 5]) for n in range(5)]
        pickups, dropoffs = zip(*map(stops_of, requests), strict=True)
        route = (*pickups[:3], *dropoffs[:2], *pickups[3:], *dropoffs[2:])
        for request in requests:
            planner.put(request, accepted=True)
        plan = planner.schedule(vehicle.id, route).plan
        latest = {(stop.kind, stop.request): stop.begin + 20 for stop in plan}
        for request, pickup, dropoff in zip(requests, pickups, dropoffs, strict=True):
            first = replace(request.pickup, latest=latest[pickup])
            last = replace(request.dropoff, latest=latest[dropoff])
            planner.put(replace(request, pickup=first, dropoff=last), accepted=True)
        drive = Drive(vehicle.start, 0.0)
        driving = Situation(tasks[0].place, plan[0].arrive, duty_start=0.0, used=True, drive=drive)
        planner.locate(vehicle.id, driving)
        planner.assign(vehicle.id, route)
    return planner


def _best_offer(planner, key):
    """Every vehicle's cost or blocking rule, and the times of the best."""
    verdicts = planner.verdicts(key)
    index = int(verdicts["cost"].argmin())
    best, vehicle = verdicts[index], planner.scenario.vehicles[index].id
    if best["cost"] < math.inf:
        planner.schedule(vehicle, planner.route_with(key, vehicle, best["first"], best["last"]))


def _milliseconds(ask):
    """Time moves on before each quote, so each has to bring the whole fleet up to date."""
    chance = random.Random(0)
    planner = _busy_fleet(chance)
    for number in range(-10, _QUOTES):
        planner.now += 2 / _QUOTES
        place, opens = _anywhere(chance), planner.now + chance.uniform(0, 45)
        pickup = Task(place, opens, opens + 20, 1.0)
        dropoff = Task(_near(chance, place, 6), opens, opens + 60, 1.0)
        began = time.perf_counter()
        planner.put(Request("new", pickup, dropoff, received=planner.now))
        ask(planner, "new")
        if number >= 0:
            yield 1000 * (time.perf_counter() - began)
        planner.remove("new")


def quotes():
    warm_up(lambda doing, share: None)
    rows = []
    for work, ask, target in (
        ("A quote, 500 vehicles of 10 stops, with blocking rules", _best_offer, "99% in 5 ms"),
        ("The same with eight offers and all refusals in words", quote, "none"),
    ):
        median, most = np.percentile(list(_milliseconds(ask)), [50, 99])
        rows.append((work, target, f"99% in {most:.1f} ms; median {median:.1f} ms"))
    return rows


def _day(requests):
    """In Li & Lim's format: twelve hours of trips of about 5 km, with windows of an hour or two."""
    chance, middle = random.Random(0), _SIDE_KM / 2
    yield VEHICLES, 10, 1
    yield 0, middle, middle, 0, 0, 720, 0, 0, 0
    for pickup in range(1, 2 * requests, 2):
        a, opens, load = _anywhere(chance), chance.randint(0, 540), chance.randint(1, 4)
        b = _near(chance, a, 6)
        yield pickup, a.x, a.y, load, opens, opens + 60, 3, 0, pickup + 1
        yield pickup + 1, b.x, b.y, -load, opens, opens + 120, 3, pickup, 0


def large_solve(requests, seconds):
    """Call it in a process with no other children, whose memory would count."""
    warm_up(lambda doing, share: None)
    with tempfile.TemporaryDirectory() as name:
        raw, folder, out = (Path(name, part) for part in ("day.txt", "scenario", "out"))
        raw.write_text("\n".join(" ".join(map(str, row)) for row in _day(requests)))
        write_scenario(read_foreign(raw)[0], folder)
        command = [sys.executable, _MAIN, "solve", folder, "--out", out, "--seconds", str(seconds)]
        began = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        took = time.perf_counter() - began
        verdict = _verdict(read_li_lim(raw), out / "stops.csv")
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    gigabytes = peak / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
    work = f"`fleetdesk solve --seconds {seconds:g}`, {requests:,} requests, {VEHICLES} vehicles"
    return [(work, "A full plan in 60 s and 2 GB", f"{verdict}; {took:.0f} s, {gigabytes:.2f} GB")]


def _verdict(instance, stops):
    routes = defaultdict(list)
    for row in csv.DictReader(stops.read_text("utf-8-sig").splitlines()):
        if row["request"]:
            routes[row["vehicle"]].append(node_of(instance, row["kind"], row["request"]))
    try:
        vehicles, km = check(instance, routes.values())
    except InvalidPlanError as error:
        return f"No valid plan ({error})"
    return f"A full plan with {vehicles} vehicles and {km:,.0f} km"
