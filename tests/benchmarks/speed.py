"""Simulating and quoting at scale: `python -m tests.benchmarks.speed [PART ...]`.

Each measurement has a process of its own, and is wall time with the kernels compiled and the map
prepared beforehand. `--ridepy PYTHON` names a Python that has RidePy installed.
"""

import argparse
import random
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median, quantiles
from typing import NamedTuple

from msgspec.structs import replace

from engine.formats.scenario import read_scenario, write_scenario
from tests.shared_data import DATA

ROOT = Path(__file__).parents[2]
PORTO = DATA.resolve() / "osm" / "porto.osm.pbf"
PLANNED_STOPS, QUOTES = 2000, 1000
MINUTES_BETWEEN_CALLS = 0.1

#: Half of the stops are in the centre, and the rest along all the streets of the region.
PORTO_SCENARIO = """
name = "Porto"
travel = {{kind = "roads", map = "{map}"}}
costs = {{km_empty = 0.6, km_loaded = 0.6, driving_minute = 0.2, customer_minute = 0.08}}
fleet = {{count = {vehicles}, capacity = 8}}

[demand]
kind = "streets"
hot_spots = [{{lat = 41.155, lon = -8.615, share = 0.5, radius_km = 2}}]
count = {requests}
minutes = {minutes}
notice = [0, 30]
max_wait = 45
service = 1
"""


class Run(NamedTuple):
    seconds: float
    gigabytes: float


def in_new_process(work, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def peak_gigabytes(who):
    return resource.getrusage(who).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)


def simulate_command(folder):
    command = [sys.executable, ROOT / "main.py", "simulate", folder, "--out", f"{folder}-results"]
    began = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return Run(time.perf_counter() - began, peak_gigabytes(resource.RUSAGE_CHILDREN))


def write_pooling(folder, minutes):
    """As plain tables, so that reading them is part of the run. Returns the count of requests."""
    source = ROOT / "resources" / "scenarios" / "pooling"
    scenario = read_scenario(source, overrides=[f"demand.minutes={minutes}"])
    write_scenario(scenario, folder)
    return len(scenario.requests)


def pooling(scratch, options):
    folders = {minutes: scratch / f"pooling-{minutes}" for minutes in (0.1, 60, 600)}
    _, few, many = (in_new_process(write_pooling, path, key) for key, path in folders.items())
    in_new_process(simulate_command, folders[0.1])  # Compiles the kernels, if need be.
    start, hour, day = (in_new_process(simulate_command, path) for path in folders.values())
    each = day.seconds / many
    yield f"`simulate` with `blend`, {many:,} requests: each", "300 µs", f"{each * 1e6:.0f} µs"
    yield "Its peak memory", "1 GB", f"{day.gigabytes:.2f} GB"
    yield beside_ridepy(options.ridepy, folders[60], each)

    # The fleet starts empty, which makes the single hour cheaper. Nothing is allowed for that.
    bound = f"{many / few:.1f} times"
    yield "10 hours against 1, whole command: time, memory", bound, growth(hour, day, Run(0, 0))
    work = f"The same, less start-up ({start.seconds:.1f} s, {start.gigabytes:.2f} GB)"
    yield work, "none", growth(hour, day, start)


def growth(small, large, fixed):
    ratios = ((b - base) / (a - base) for a, b, base in zip(small, large, fixed, strict=True))
    return ", ".join(f"{ratio:.1f} times" for ratio in ratios)


def beside_ridepy(python, folder, ours):
    work, target = "RidePy, minutes 30 to 50 of that load, no start-up or files", "twice our time"
    if python is None:
        return work, target, "absent: give `--ridepy PYTHON`"
    script = Path(__file__).parent / "peers" / "with_ridepy.py"
    answer = subprocess.run([python, script, folder], check=True, stdout=subprocess.PIPE, text=True)
    each, accepted = map(float, answer.stdout.split())
    return work, target, f"{each * 1e6:.0f} µs, {each / ours:.1f} times; {accepted:.0%} accepted"


def write_porto(folder, vehicles, requests, minutes):
    """Reading it prepares the map, and a short shift on it compiles what is needed."""
    from engine.studies.simulate import simulate

    folder.mkdir()
    sizes = {"vehicles": vehicles, "requests": requests, "minutes": minutes}
    (folder / "scenario.toml").write_text(PORTO_SCENARIO.format(map=PORTO.as_posix(), **sizes))
    scenario = read_scenario(folder)
    simulate(replace(scenario, requests=scenario.requests[:5]))


def time_quotes(folder):
    """Callers ring while the fleet drives. Untimed bookings keep up the count of planned stops.

    The time includes bringing the planner up to date with all that the drivers have done.
    """
    from engine.routing import quoting
    from engine.shift.dispatcher import Dispatcher
    from engine.shift.events import Mode
    from engine.shift.ledger import Ledger
    from engine.travel import open_travel

    scenario = read_scenario(folder, overrides=["dispatch.policy=insert"])
    ledger, chance = Ledger.opening(scenario, Mode.MANUAL), random.Random(0)
    dispatcher = Dispatcher(ledger, open_travel(scenario))
    routes, times, driving = dispatcher.fleet.planner.routes, [], []
    for request in scenario.requests:
        is_full = sum(map(len, routes.values())) >= PLANNED_STOPS
        if is_full:
            dispatcher.run_until(ledger.now + chance.expovariate(1 / MINUTES_BETWEEN_CALLS))
        ready = ledger.now + chance.uniform(0, 90)
        pickup = replace(request.pickup, earliest=ready, latest=ready + 45)
        request = replace(request, received=ledger.now, pickup=pickup)

        began = time.perf_counter()
        dispatcher.decisions.admit(request)
        quote = quoting.quote(dispatcher.fleet.planner, request.id, in_full=False)
        if is_full:
            times.append(1000 * (time.perf_counter() - began))
            driving.append(sum(r.leg is not None for r in ledger.state.vehicles.values()))

        if quote.offers and sum(map(len, routes.values())) < PLANNED_STOPS:
            dispatcher.decisions.accept_if_it_fits(request.id)
        else:
            dispatcher.decisions.reject(request.id, "Only asked")
        if len(times) == QUOTES:
            return times, median(driving), sum(map(len, routes.values()))
    raise AssertionError("The requests ran out before all quotes were timed")


def quote(scratch, _):
    folder = scratch / "quote"
    in_new_process(write_porto, folder, 200, 4000, 600)
    times, driving, stops = in_new_process(time_quotes, folder)
    work = f"A quote in Porto, {stops:,} stops, 200 vehicles ({driving:.0f} driving): median, 99%"
    yield work, "99% in 20 ms", f"{median(times):.1f} ms, {quantiles(times, n=100)[-1]:.1f} ms"


def play_day(folder):
    from engine.formats.results import prepare_results, write_results
    from engine.studies.simulate import simulate
    from tests.shift.audit import audit

    began = time.perf_counter()
    scenario = read_scenario(folder)
    state = simulate(scenario)
    prepare_results(folder / "results")
    write_results(state, folder / "results")
    run = Run(time.perf_counter() - began, peak_gigabytes(resource.RUSAGE_SELF))
    audit(scenario, state)
    return run, state.figures.served


def day(scratch, _):
    folder = scratch / "day"
    in_new_process(write_porto, folder, 100, 5000, 960)
    run, served = in_new_process(play_day, folder)
    work = "A 16-hour day in Porto with `auto`, 5,000 requests and 100 vehicles"
    yield work, "180 s", f"{run.seconds:.0f} s, {run.gigabytes:.2f} GB; {served:,} served, audited"


PARTS = {"pooling": pooling, "quote": quote, "day": day}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parser.add_argument("--ridepy", metavar="PYTHON", help="a Python that has RidePy")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}; choose from {', '.join(PARTS)}")
    print("| Work | Target | Measured |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.parts or PARTS:
            if name != "pooling" and not PORTO.exists():
                print(f"| {name} | | skipped: {PORTO} is absent |")
                continue
            for row in PARTS[name](Path(scratch), options):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
