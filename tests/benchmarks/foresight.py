"""Promised times and look-ahead, measured on days that were not learnt from.

.venv/bin/python -m tests.benchmarks.foresight promises|look-ahead [--days N]

Each line plays the same days, and gives means with their 95% confidence.
"""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import fmean

from msgspec.structs import replace

from engine.studies.learning.lesson import learn, open_basis
from engine.studies.report.foresight import foresight_of
from engine.studies.runs.estimates import estimate
from engine.studies.simulate import simulate

#: Parcels without deadlines, so that routes grow long and later work is put in between.
PARCELS = """
travel = {kind = "plane", speed_kmh = 30}
fleet = {count = 4, start_x = 5, start_y = 5}
[demand]
kind = "square"
size_km = 10
per_hour = 18
minutes = 480
service = 3
"""
#: The same with deadlines and a price on waiting, so that plans hardly drift.
COURIERS = f"costs = {{customer_minute = 0.2, late_minute = 1}}{PARCELS}due_after = 60"
#: About twice the work that the fleet can do. One request in four pays well.
OVERLOADED = """
travel = {kind = "plane", speed_kmh = 30}
fleet = {count = 3, start_x = 5, start_y = 5, capacity = 1}
costs = {km_empty = 1.0, km_loaded = 1.0}
[demand]
kind = "square"
size_km = 10
per_hour = 15
minutes = 240
service = 2
max_wait = 20
classes = [{share = 0.25, revenue = [40, 80]}, {share = 0.75, revenue = [10, 20]}]
"""
#: The days learnt from, and those measured. `auto` takes far longer to play.
PROMISING = {"insert": (20, 40), "auto": (8, 10)}


def opened(settings, *overrides):
    folder = Path(tempfile.mkdtemp(dir=SCRATCH.name))
    (folder / "scenario.toml").write_text(settings)
    return open_basis(folder, overrides)


def played(basis, days, history=None, **settings):
    for seed in range(days):
        day = basis.day(seed)
        dispatch = replace(day.dispatch, **settings)
        yield simulate(replace(day, dispatch=dispatch, history=history), seed=seed)


def shown(values, decimals=1):
    mean, margin = estimate(list(values))
    return f"{mean:.{decimals}f} ± {margin or 0:.{decimals}f}"


def percent_of(changes, bases):
    return shown(100 * change / fmean(bases) for change in changes)


def cost_change(states, plain):
    costs = [state.figures.cost for state in plain]
    changes = (state.figures.cost - cost for state, cost in zip(states, costs, strict=True))
    return percent_of(changes, costs)


def promises(given):
    print(
        "| Work | Policy | Held, % | Late, % | Width | Error | Bare error | Change, % | Cost, % |"
    )
    for name, settings, overrides in (
        ("Parcels", PARCELS, ()),
        ("Couriers", COURIERS, ("fleet.count=7",)),
    ):
        for policy, (lessons, usual_days) in PROMISING.items():
            basis, days = (
                opened(settings, f"dispatch.policy={policy}", *overrides),
                given or usual_days,
            )
            history = learn(basis.scenario, simulated=lessons, basis=basis)
            states = list(played(basis, days, history, promises=True))
            kept = [foresight_of(state) for state in states]
            bare = [each.bare_error for each in kept]
            cells = (
                shown(100 * each.held / each.windows for each in kept),
                shown(100 * each.late / each.windows for each in kept),
                shown(each.width for each in kept),
                shown(each.error for each in kept),
                shown(bare),
                percent_of((each.error - each.bare_error for each in kept), bare),
                cost_change(states, list(played(basis, days))),
            )
            print(f"| {name} | `{policy}` | {' | '.join(cells)} |", flush=True)


def look_ahead(given):
    days = given or 8
    print("| Fleet | Policy | Cost without | Cost with | Change, % | Served without | with |")
    for name, overrides, policies in (
        ("Overloaded, mixed revenues", (), ("insert", "auto")),
        ("Overloaded, one revenue", ("demand.classes=[]", "demand.revenue=26"), ("auto",)),
        ("Enough vehicles", ("demand.per_hour=5",), ("auto",)),
    ):
        for policy in policies:
            basis = opened(OVERLOADED, f"dispatch.policy={policy}", *overrides)
            history = learn(basis.scenario, simulated=6, basis=basis)
            plain = list(played(basis, days))
            acted = list(played(basis, days, history, look_ahead="act"))
            cells = (
                *(shown((s.figures.cost for s in states), 0) for states in (plain, acted)),
                cost_change(acted, plain),
                *(shown(s.figures.served for s in states) for states in (plain, acted)),
            )
            print(f"| {name} | `{policy}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    studies = {"promises": promises, "look-ahead": look_ahead}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("--days", type=int)
    arguments = parser.parse_args()
    with (SCRATCH := tempfile.TemporaryDirectory()):
        studies[arguments.study](arguments.days)
    print(f"{time.process_time():.0f} s of CPU")
