"""With carriers and without, on the same requests: `python -m tests.benchmarks.carriers`."""

import tempfile
import time
from pathlib import Path
from statistics import fmean
from unittest.mock import patch

from msgspec.structs import replace

from engine.formats.scenario import read_scenario
from engine.model import Band, Carrier, Status
from engine.shift.carrier_reviews import CarrierReviews
from engine.studies.planning.measures import difference
from engine.studies.simulate import simulate
from engine.studies.solve import solve

SHIFTS, PLANS, SECONDS = 12, 10, 1.0
TOWN = """
[travel]
kind = "plane"
speed_kmh = 40
[demand]
kind = "square"
size_km = 20
per_hour = 15
count = 100
max_wait = 60
service = 3
load = [1, 3]
revenue = 30
[fleet]
count = 4
capacity = 6
"""
COURIER = Carrier("Courier", per_job=6, per_km=1, capacity=40)
BULK = Carrier("Bulk", per_job=4, tariff=(Band(7, 30), Band(3)))
FLEETS = {
    "4 vans": [],
    "10 vans": ["fleet.count=10"],
    "10 vans at 25 each": ["fleet.count=10", "fleet.fixed_cost=25", "demand.revenue=60"],
}


def measures(state):
    figures = state.figures
    return {"cost": figures.cost, "rejected": figures.rejected, "handed": figures.subcontracted}


def shift_with(scenario):
    return measures(simulate(replace(scenario, carriers=(COURIER, BULK))))


def shift_with_single_requests(scenario):
    with patch.object(CarrierReviews, "book"):
        return shift_with(scenario)


def plan_at_first_prices(scenario):
    """Each request is weighed at what it would cost alone, and the discount comes as it may."""
    priced = [
        replace(each, revenue=min(each.revenue, BULK.fare(0) + BULK.charge(each.load)))
        for each in scenario.requests
    ]
    state = solve(replace(scenario, requests=tuple(priced)), seconds=SECONDS)
    left = [r.request for r in state.requests.values() if r.status is Status.REJECTED]
    bill = BULK.fare(0) * len(left) + BULK.charge(sum(request.load for request in left))
    cost = state.figures.cost - sum(request.revenue for request in left) + bill
    return {"cost": cost, "rejected": 0, "handed": len(left)}


def compare(title, days, ways):
    results = {name: [way(day) for day in days] for name, way in ways.items()}
    base = before = next(iter(results.values()))
    scale = 100 / fmean(day["cost"] for day in base)
    for name, played in results.items():
        means = [f"{fmean(day[key] for day in played):.1f}" for key in played[0]]
        gaps = [difference("cost", played, other) for other in (base, before)]
        changes = [f"{scale * gap.mean:+.1f} ± {scale * gap.margin:.1f}%" for gap in gaps]
        cells = [title, name, *means, *(["", ""] if played is base else changes)]
        print(f"| {' | '.join(cells)} |", flush=True)
        before = played


def main():
    print("| Case | Carriers | Cost | Rejected | Handed | Against none | Against the row above |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "scenario.toml").write_text(TOWN)

        def days(count, overrides):
            return [read_scenario(folder, overrides=overrides, seed=seed) for seed in range(count)]

        shifts = {
            "none": lambda day: measures(simulate(day)),
            "one at a time": shift_with_single_requests,
            "and groups": shift_with,
        }
        for title, overrides in FLEETS.items():
            compare(f"Shift, {title}", days(SHIFTS, overrides), shifts)
        plans = {
            "none": lambda day: measures(solve(day, seconds=SECONDS)),
            "one at a time": plan_at_first_prices,
            "groups": lambda day: measures(solve(replace(day, carriers=(BULK,)), seconds=SECONDS)),
        }
        compare("`solve`, 4 vans", days(PLANS, []), plans)
    print(f"\n{time.process_time():.0f} s of CPU")


if __name__ == "__main__":
    main()
