"""Promised times and look-ahead, measured on days that were not learnt from.

.venv/bin/python -m tests.benchmarks.foresight promises|look-ahead [--days N]

Each line plays the same days, and gives means with their 95% confidence.
"""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from msgspec.structs import replace

from engine.shift import starts
from engine.shift.events import Mishaps, Mode
from engine.studies.learning.lesson import learn, open_basis
from engine.studies.report.foresight import foresight_of
from engine.studies.runs.estimates import estimate
from engine.studies.what_if import play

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


class Line(NamedTuple):
    work: str
    settings: str
    policy: str
    #: The days learnt from, and those measured. `auto` takes far longer to play.
    lessons: int
    days: int
    overrides: tuple[str, ...] = ()
    #: Drivers are delayed on this share of their drives, and the lessons are logs of such days.
    delays: float = 0.0


PROMISING = (
    Line("Parcels", PARCELS, "insert", 20, 40),
    Line("Parcels, delayed", PARCELS, "insert", 12, 20, delays=0.2),
    Line("Parcels", PARCELS, "auto", 8, 10),
    Line("Couriers", COURIERS, "auto", 8, 10, ("fleet.count=7",)),
    Line("Couriers, delayed", COURIERS, "auto", 8, 10, ("fleet.count=7",), delays=0.5),
)
ONE_REVENUE = ("demand.classes=[]", "demand.revenue=26")
LOOKING = (
    Line("Overloaded, mixed revenues", OVERLOADED, "insert", 6, 8),
    Line("Overloaded, mixed revenues", OVERLOADED, "auto", 6, 8),
    Line("Overloaded, one revenue", OVERLOADED, "auto", 6, 8, ONE_REVENUE),
    Line("Enough vehicles", OVERLOADED, "auto", 6, 8, ("demand.per_hour=5",)),
)


def played(line, basis, seeds, history=None, **settings):
    states = []
    for seed in seeds:
        day = basis.day(seed)
        day = replace(day, dispatch=replace(day.dispatch, **settings), history=history)
        mishaps = Mishaps(seed, line.delays, 6.0, 0, 0, 0, 0) if line.delays else None
        states.append(play(starts.practice(day, Mode.AUTO, mishaps), seed=seed))
    return states


def with_and_without(line, days, **settings):
    seeds = range(days or line.days)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "scenario.toml").write_text(line.settings)
        basis = open_basis(Path(folder), (f"dispatch.policy={line.policy}", *line.overrides))
        if line.delays:
            earlier = range(len(seeds), len(seeds) + line.lessons)
            history = learn(basis.scenario, played(line, basis, earlier))
        else:
            history = learn(basis.scenario, simulated=line.lessons, basis=basis)
        return played(line, basis, seeds, history, **settings), played(line, basis, seeds)


def shown(values, decimals=1):
    mean, margin = estimate(list(values))
    return f"{mean:.{decimals}f} ± {margin or 0:.{decimals}f}"


def percent_of(changes, bases):
    return shown(100 * change / fmean(bases) for change in changes)


def cost_change(states, plain):
    costs = [state.figures.cost for state in plain]
    changes = (state.figures.cost - cost for state, cost in zip(states, costs, strict=True))
    return percent_of(changes, costs)


def print_row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def promises(days):
    print_row("Work | Policy | Held, % | Late, % | Width | Error | Bare | Change, % | Cost, %")
    for line in PROMISING:
        states, plain = with_and_without(line, days, promises=True)
        kept = [foresight_of(state) for state in states]
        bare = [each.bare_error for each in kept]
        print_row(
            line.work,
            f"`{line.policy}`",
            shown(100 * each.held / each.windows for each in kept),
            shown(100 * each.late / each.windows for each in kept),
            shown(each.width for each in kept),
            shown(each.error for each in kept),
            shown(bare),
            percent_of((each.error - each.bare_error for each in kept), bare),
            cost_change(states, plain),
        )


def look_ahead(days):
    print_row("Fleet | Policy | Cost without | Cost with | Change, % | Served without | With")
    for line in LOOKING:
        acted, plain = with_and_without(line, days, look_ahead="act")
        print_row(
            line.work,
            f"`{line.policy}`",
            *(shown((s.figures.cost for s in states), 0) for states in (plain, acted)),
            cost_change(acted, plain),
            *(shown(s.figures.served for s in states) for states in (plain, acted)),
        )


if __name__ == "__main__":
    studies = {"promises": promises, "look-ahead": look_ahead}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("--days", type=int)
    arguments = parser.parse_args()
    studies[arguments.study](arguments.days)
    print(f"{time.process_time():.0f} s of CPU")
