"""Transfers against none, on paired streams: `python -m tests.benchmarks.transfers [DAYS]`.

A corridor of 180 km at 80 km/h has a base at each end and a hub half way. Vans come on duty
every two hours, and have to get home within it.
"""

import math
import random
import sys
import time
from typing import NamedTuple

from msgspec.structs import replace

from engine.model import (
    Costs,
    DispatchSettings,
    Hub,
    Place,
    Request,
    Scenario,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.studies.runs.estimates import estimate
from engine.studies.simulate import simulate

LENGTH, REQUESTS = 180.0, 40


class Setting(NamedTuple):
    name: str
    duty_hours: float
    #: The least and the most km along the corridor.
    trip: tuple[float, float] = (100.0, LENGTH)
    storage: float | None = None


SETTINGS = (
    Setting("Long trips, 3.5 h duties", 3.5),
    Setting("Long trips, 4.5 h duties", 4.5),
    Setting("The same, storage for 4", 4.5, storage=4),
    Setting("Long trips, 5.5 h duties", 5.5),
    Setting("Long trips, 9 h duties", 9.0),
    Setting("Trips of 10 to 60 km, 4.5 h duties", 4.5, (10.0, 60.0)),
)


def day(setting, seed):
    dice, requests, received = random.Random(seed), [], 0.0
    for number in range(REQUESTS):
        received += dice.expovariate(1 / 9)
        length = dice.uniform(*setting.trip)
        west = dice.uniform(0, LENGTH - length)
        a, b = (Place(x=x, y=dice.uniform(-8, 8)) for x in dice.sample([west, west + length], 2))
        km = math.dist((a.x, a.y), (b.x, b.y))
        pickup, dropoff = Task(a, service=3.0), Task(b, latest=received + 420, service=3.0)
        requests.append(Request(f"r{number}", pickup, dropoff, received, revenue=40 + km))
    duty = setting.duty_hours * 60
    vehicles = [
        Vehicle(f"{x:g}-{start}", base, base, start, start + duty + 60, duty, capacity=10)
        for start in range(0, 480, 120)
        for x in (0.0, LENGTH)
        if (base := Place(x=x, y=0.0))
    ]
    return Scenario(
        setting.name,
        TravelSettings("plane", 80.0),
        tuple(vehicles),
        tuple(requests),
        Costs(0.45, 0.45),
        DispatchSettings(standby=False),
        hubs=(Hub("Hub", Place(x=LENGTH / 2, y=0.0), setting.storage, 10.0, 3.0),),
    )


def measures(scenario, seed, transfers):
    settings = replace(scenario.dispatch, transfers=transfers)
    state = simulate(replace(scenario, dispatch=settings), seed=seed)
    figures = state.figures
    rejected = (r.request.revenue for r in state.requests.values() if r.status == "rejected")
    running = (figures.cost - sum(rejected)) / max(1, figures.served)
    relayed = sum(record.is_split for record in state.requests.values())
    return figures.served, relayed, figures.cost, running


def row(setting, days):
    pairs = [[measures(day(setting, n), n, on) for on in (False, True)] for n in range(days)]

    def mean(side, measure):
        return estimate([pair[side][measure] for pair in pairs]).mean

    def change(measure):
        gain = estimate([on[measure] - off[measure] for off, on in pairs])
        base = mean(0, measure) / 100
        shown = f"{mean(0, measure):,.0f} → {mean(1, measure):,.0f}"
        return f"{shown} | {gain.mean / base:+.1f} ± {gain.margin / base:.1f}%"

    served = estimate([on[0] - off[0] for off, on in pairs])
    counts = f"{mean(0, 0):.1f} → {mean(1, 0):.1f} ({served.mean:+.1f} ± {served.margin:.1f})"
    return f"| {setting.name} | {counts} | {mean(1, 1):.1f} | {change(2)} | {change(3)} |"


if __name__ == "__main__":
    print("| Setting | Served of 40 | By the hub | Cost | Change | Running cost a load | Change |")
    print("|---" * 7 + "|")
    for each in SETTINGS:
        print(row(each, int(sys.argv[1]) if sys.argv[1:] else 20), flush=True)
    print(f"\n{time.process_time():.0f} s of CPU")
