"""Routes against OSRM, and preparing Porto: `python -m tests.benchmarks.roads`."""

import csv
import os
import random
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

from engine.model import Place, TravelSettings
from tests.shared_data import shared


def open_city(city):
    from engine.travel.roads import open_roads  # Importing it counts as part of opening a map.

    return open_roads(TravelSettings("roads", map=str(shared(f"osm/{city}.osm.pbf"))))


def trips(city):
    with shared(f"osm/{city}_osrm_routes.csv").open() as file:
        for row in csv.DictReader(file):
            a, b = (
                Place(lat=float(row[f"{end}_lat"]), lon=float(row[f"{end}_lon"]))
                for end in ("from", "to")
            )
            yield a, b, float(row["osrm_minutes"]), float(row["osrm_km"])


def against_osrm(city):
    travel = open_city(city)
    ratios = [np.divide(travel.leg(a, b), osrm) for a, b, *osrm in trips(city)]
    minutes, km = np.transpose(ratios)
    off, name = abs(km - 1), city.title()
    yield f"{name}: median difference in distance", "3%", f"{np.median(off):.1%}"
    yield f"{name}: trips within 15% in distance", "90%", f"{np.mean(off <= 0.15):.1%}"
    yield f"{name}: median ratio of time", "0.8 to 1.25", f"{np.median(minutes):.2f}"


def open_porto():
    began = time.perf_counter()
    open_city("porto")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.perf_counter() - began, peak / (1e9 if sys.platform == "darwin" else 1e6)


def in_new_process(work):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work).result()


def preparation():
    seconds, gigabytes = in_new_process(open_porto)
    yield "Preparing Porto: three profiles, addresses, compiling", "60 s", f"{seconds:.0f} s"
    yield "Its peak memory", "2 GB", f"{gigabytes:.2f} GB"
    yield "Reopening it in a new process", "2 s", f"{in_new_process(open_porto)[0]:.1f} s"


def travel_in_a_quote():
    """All that a quote asks of the map, with every vehicle at a new junction each time."""
    travel, chance = open_city("porto"), random.Random(0)
    ends = [place for a, b, *_ in trips("porto") for place in (a, b)]

    def place():
        near = chance.choice(ends)
        return Place(lat=near.lat + chance.gauss(0, 0.002), lon=near.lon + chance.gauss(0, 0.002))

    stops = [place() for _ in range(2000)]
    legs = [(a, b, travel.leg(a, b)[0]) for a, b in zip(stops[:200], stops[-200:], strict=True)]
    travel.table(stops[:1], stops)
    times = []
    for _ in range(300):
        new, share = [place(), place()], chance.random()
        began = time.perf_counter()
        for one in new:
            travel.table([one], stops)
            travel.table(stops, [one])
        travel.table([travel.turning_point(a, b, share * whole).place for a, b, whole in legs], new)
        times.append(1000 * (time.perf_counter() - began))
    work = "Travel's part of a quote, 200 vehicles and 2,000 stops: median, 99%"
    yield work, "within the 20 ms", f"{np.median(times):.1f} ms, {np.percentile(times, 99):.1f} ms"

    began = time.perf_counter()
    travel.with_closed((ends[0],))
    yield "Closing a street in Porto, one profile", "none", f"{time.perf_counter() - began:.1f} s"


def main():
    print("| Work | Target | Measured |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["FLEETDESK_CACHE"] = cache
        parts = preparation(), against_osrm("aachen"), against_osrm("porto"), travel_in_a_quote()
        for part in parts:
            for row in part:
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
