"""The log's size, speed and safety: `python -m tests.benchmarks.log`."""

import argparse
import math
import multiprocessing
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
from tests.storage.writer import history, write_on

# A fork server, where there is one, spares each of the doomed processes its imports.
_CAN_FORK = "forkserver" in multiprocessing.get_all_start_methods()
PROCESSES = multiprocessing.get_context("forkserver" if _CAN_FORK else "spawn")
_IMPORTED_ONCE = ["engine.studies.simulate", "tests.storage.writer", "sqlite_utils"]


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


def write_long_shift(path, requests):
    scenario = pooling_shift(requests)
    with ShiftLog.create(path, batched=True, upcoming=scenario.requests) as log:
        simulate(scenario, sink=log)


def long_shift(path):
    began = time.perf_counter()
    replay = open_replay(path)
    opening, final = time.perf_counter() - began, replay.final
    what = f"File of {final.figures.requests:,} requests ({final.event_count:,} events)"
    yield what, "150 MB", f"{path.stat().st_size / 1e6:.0f} MB"
    yield "Opening it", "3 s", f"{opening:.1f} s"
    chance = random.Random(0)
    slowest = max(seconds(replay.at, chance.uniform(replay.start, replay.end)) for _ in range(100))
    yield "Slowest of 100 seeks", "200 ms", f"{1000 * slowest:.0f} ms"


def synced_decisions(path):
    with ShiftLog.create(path) as log:
        median = statistics.median(seconds(log.append, step) for step in steps(100))
    yield "A synced decision, median", "10 ms", f"{1000 * median:.2f} ms"


def write_and_count(path, confirmed):
    write_on(path, lambda count: setattr(confirmed, "value", count))


def confirmed_before_a_kill(path, seconds):
    confirmed = PROCESSES.RawValue("q", -1)
    process = PROCESSES.Process(target=write_and_count, args=(path, confirmed))
    process.start()
    while confirmed.value < 0 and process.is_alive():
        time.sleep(0.001)
    time.sleep(seconds)
    assert process.is_alive(), "The writer failed by itself"
    process.kill()
    process.join()
    return confirmed.value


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
        PROCESSES.set_forkserver_preload(_IMPORTED_ONCE)
        # Neither of these two is timed, so they run side by side.
        long = folder / "long.shift"
        simulation = PROCESSES.Process(target=write_long_shift, args=(long, options.requests))
        simulation.start()
        killed = list(kills(folder, options.kills))
        simulation.join()
        assert simulation.exitcode == 0, "The simulation failed"
        for row in (*long_shift(long), *synced_decisions(folder / "live.shift"), *killed):
            print(f"| {' | '.join(row)} |")


if __name__ == "__main__":
    main()
