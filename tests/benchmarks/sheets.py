"""Reading long sheets and writing results: `python -m tests.benchmarks.sheets`."""

import csv
import multiprocessing
import random
import resource
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

import resources
from engine.formats.results import write_results
from engine.formats.scenario import read_scenario, write_scenario
from engine.formats.sheets import Context, Sheet
from engine.model import Status, StopKind
from engine.shift.events import Mode, ShiftOpened
from engine.shift.records import Halt, RequestRecord
from engine.shift.state import ShiftState
from tests.formats.samples import write_xlsx

HEADER = ["Customer", "Booked", "PU Time", "Appointment", "PU Lat", "PU Lng", "DO Lat", "DO Lng"]
HEADER += ["Pax", "Phone", "Comments"]


def orders(count):
    """With no ids, so that they have to be made, and times that seldom repeat."""
    draw = random.Random(0)
    yield HEADER
    for number in range(count):
        booked = datetime(2026, 4, 13) + timedelta(seconds=draw.randrange(30 * 86_400))
        times = [booked + timedelta(minutes=minutes) for minutes in (0, 30, 90)]
        places = [round(base + draw.random() / 10, 6) for base in (50.7, 6.0, 50.7, 6.0)]
        yield [f"Café {number}", *times, *places, draw.randint(1, 4), f"0{number}", "Ring twice"]


def write_german_csv(path, rows):
    def text(cell):
        if isinstance(cell, datetime):
            return f"{cell:%d.%m.%Y %H:%M:%S}"
        return str(cell).replace(".", ",")

    with path.open("w", encoding="cp1252", newline="") as file:
        csv.writer(file, delimiter=";").writerows(map(text, row) for row in rows)


def timed(work, *arguments):
    began = time.process_time()
    result = work(*arguments)
    return result, time.process_time() - began


def read_sheet(path):
    reading, seconds = timed(lambda: Sheet.open(path).read(Context(timezone="Europe/Berlin")))
    assert reading.requests and not reading.problems
    unit = 1 if sys.platform == "darwin" else 1024
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def in_a_new_process(path):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(read_sheet, [path])


def all_served(scenario):
    """The state of a finished shift, without the time that dispatching it would take."""
    state = ShiftState(ShiftOpened(0.0, scenario, Mode.AUTO, practice=True))
    for number, request in enumerate(scenario.requests):
        vehicle, at = scenario.vehicles[number % len(scenario.vehicles)].id, request.received
        state.requests[request.id] = RequestRecord(request, at, at, Status.SERVED, vehicle)
        for kind, task in ((StopKind.PICKUP, request.pickup), (StopKind.DROPOFF, request.dropoff)):
            state.past[vehicle].append(Halt(kind, request.id, task.place, at, 1, True, at, at, at))
    return state


def measures(folder):
    write_german_csv(folder / "short.csv", orders(10_000))
    write_german_csv(folder / "long.csv", orders(100_000))
    write_xlsx(folder / "long.xlsx", Orders=orders(100_000))
    short, _ = in_a_new_process(folder / "short.csv")
    long, megabytes = in_a_new_process(folder / "long.csv")
    yield "100,000 rows of German CSV", "10 s, 1,000 MB", f"{long:.1f} s, {megabytes:.0f} MB"
    yield "Ten times the rows", "about 10 times the time", f"{long / short:.1f} times"
    seconds, megabytes = in_a_new_process(folder / "long.xlsx")
    yield "100,000 rows of XLSX", "10 s, 1,000 MB", f"{seconds:.1f} s, {megabytes:.0f} MB"

    pooling = read_scenario(resources.SCENARIOS / "pooling", overrides=["demand.minutes=600"])
    write_scenario(pooling, folder / "pooling")
    each = 1e6 / len(pooling.requests)
    _, seconds = timed(read_scenario, folder / "pooling")
    yield "Reading a scenario of 72,000 requests", "20 µs a request", f"{seconds * each:.1f} µs"
    _, seconds = timed(write_results, all_served(pooling), folder / "results")
    yield "Writing its results", "15 µs a request", f"{seconds * each:.1f} µs"


if __name__ == "__main__":
    print("| Work | Target | Measured |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for row in measures(Path(scratch)):
            print(f"| {' | '.join(row)} |", flush=True)
