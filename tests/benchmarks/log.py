"""The log's size, speed and safety: `python -m tests.benchmarks.log`."""

import argparse
import math
import random
import statistics
import tempfile
import time
from pathlib import Path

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
from engine.storage import open_replay
from engine.storage.log import ShiftLog, read_events
from engine.studies.simulate import simulate
from tests.storage.shifts import steps
from tests.storage.writer import confirmed_before_a_kill, history


def pooling_shift(requests):
    """Two requests a second in a disc of 5 km, for 500 vehicles of ten seats."""
    chance = random.Random(0)

    def place():
        radius, angle = 5 * math.sqrt(chance.random()), chance.uniform(0, math.tau)
        return Place(x=radius * math.cos(angle), y=radius * math.sin(angle))

    orders, now = [], 0.0
    for number in range(requests):
        now += chance.expovariate(120)
        pickup, dropoff = Task(place(), service=0.5), Task(place(), service=0.5)
        orders.append(Request(f"r{number}", pickup, dropoff, received=now))
    fleet = tuple(Vehicle(f"v{number}", place(), capacity=10.0) for number in range(500))
    travel, dispatch = TravelSettings("plane", 36.0), DispatchSettings("insert")
    costs = Costs(km_empty=0.0, km_loaded=0.0, driving_minute=0.4, customer_minute=0.6)
    return Scenario("Pooling", travel, fleet, tuple(orders), costs, dispatch)


def seconds(work, *arguments):
    began = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - began


def long_shift(path, requests):
    scenario = pooling_shift(requests)
    with ShiftLog.create(path, batched=True, upcoming=scenario.requests) as log:
        count = simulate(scenario, sink=log).event_count
    size = path.stat().st_size / 1e6
    yield f"File of {requests:,} requests ({count:,} events)", "150 MB", f"{size:.0f} MB"
    began = time.perf_counter()
    replay = open_replay(path)
    yield "Opening it", "3 s", f"{time.perf_counter() - began:.1f} s"
    chance = random.Random(0)
    slowest = max(seconds(replay.at, chance.uniform(replay.start, replay.end)) for _ in range(100))
    yield "Slowest of 100 seeks", "200 ms", f"{1000 * slowest:.0f} ms"


def synced_decisions(path):
    with ShiftLog.create(path) as log:
        median = statistics.median(seconds(log.append, step) for step in steps(100))
    yield "A synced decision, median", "10 ms", f"{1000 * median:.2f} ms"


def kills(folder, count):
    """Each log is killed ten times over, so that kills also fall on creating and resuming."""
    chance, losses = random.Random(0), 0
    for number in range(count):
        path = folder / f"killed-{number // 10}.shift"
        confirmed = confirmed_before_a_kill(path, chance.uniform(0, 0.15))
        stored = read_events(path) if path.exists() else []
        losses += len(stored) < confirmed or stored != history(len(stored))
    yield f"Kills, of {count}, that lost or tore anything", "0", str(losses)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=72_000)
    parser.add_argument("--kills", type=int, default=200)
    options = parser.parse_args()
    print("| Work | At most | Measured |\n|---|---|---|")
    # Not in the system's temporary folder, which may be memory, where a sync costs nothing.
    with tempfile.TemporaryDirectory(dir=Path.home(), prefix="fleetdesk-") as name:
        folder = Path(name)
        for part in (
            long_shift(folder / "long.shift", options.requests),
            synced_decisions(folder / "live.shift"),
            kills(folder, options.kills),
        ):
            for row in part:
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
