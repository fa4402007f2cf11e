"""Meals against their targets: `python -m tests.benchmarks.meals [ROW ...]`.

The rows are days, buffer, large and tuning; without any, the first two. `days` imports and
simulates the 16 published Grubhub days, and judges the results folders by the published rules.
"""

import csv
import io
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path
from statistics import fmean

from engine.studies.runs.estimates import estimate
from engine.studies.simulate import simulate
from tests.cli.test_commands import run
from tests.meals.published_rules import check
from tests.meals.town import evening
from tests.shared_data import shared

MOST_UNDELIVERED = 0.005
WAYS = {
    "as imported": (),
    "no posts": ("dispatch.standby=false",),
    "batch": ("dispatch.policy=batch",),
    "batch, usual rounds": (
        *("dispatch.policy=batch", "dispatch.batch_minutes=5", "dispatch.batch_horizon=10"),
    ),
}
SPREAD, HOLD = 5.0, 30.0
#: The cheapest above 0 in `tuning`, which plays other evenings.
BUFFERS = {"insert": 3.0, "auto": 3.0}
EVENINGS, TUNING_EVENINGS = range(20), range(100, 104)


def shown(values, digits=2):
    mean, margin = estimate(values)
    return f"{mean:.{digits}f} ± {margin:.{digits}f}"


def command(*words):
    with redirect_stdout(io.StringIO()):
        assert run(*words) == 0


def play_day(day, overrides):
    with tempfile.TemporaryDirectory() as scratch:
        scenario, results = Path(scratch, "scenario"), Path(scratch, "results")
        command("import", day, "--out", scenario)
        command("simulate", scenario, "--out", results, *(f"--set={each}" for each in overrides))
        return check(day, results)


def days():
    folder = shared("grubhub_mdrp")
    with open(folder / "published_results.csv", newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    theirs = [float(row["heuristic_click_to_door_mean"]) for row in rows]
    print(f"Published: {fmean(theirs):.2f} min from click to door, over {len(rows)} days")
    verdicts = []
    for name, overrides in WAYS.items():
        outcomes = [play_day(folder / row["instance"], overrides) for row in rows]
        ours = [fmean(outcome.click_to_door) for outcome in outcomes]
        orders = sum(outcome.orders for outcome in outcomes)
        lost = orders - sum(len(outcome.click_to_door) for outcome in outcomes)
        faults = [fault for outcome in outcomes for fault in outcome.faults]
        gaps = [mine - other for mine, other in zip(ours, theirs, strict=True)]
        print(
            f"{name}: {fmean(ours):.2f} min ({shown(gaps)}), "
            f"better on {sum(gap < 0 for gap in gaps)} days, {lost} of {orders} undelivered, "
            f"{len(faults)} broken rules",
            *faults[:3],
            flush=True,
        )
        verdicts.append((not faults, fmean(gaps) < 0 and lost <= MOST_UNDELIVERED * orders))
    is_met = verdicts[0][1] and all(is_legal for is_legal, _ in verdicts)
    print("Target:", "met" if is_met else "MISSED")


def large():
    for name in ("as imported", "batch"):
        orders, minutes, faults = play_day(shared("grubhub_mdrp/7o100t100s1p100"), WAYS[name])
        lost = f"{orders - len(minutes)} of {orders} undelivered"
        print(f"{name}: {fmean(minutes):.2f} min, {lost}, {len(faults)} broken rules", flush=True)


def evenings(seeds, **dispatch):
    """Minutes late, km and cost, each an order, for each evening."""
    shifts = [simulate(evening(s, ready_spread=SPREAD, **dispatch), seed=s).figures for s in seeds]
    assert all(figures.served == figures.requests for figures in shifts)
    names = ("late_minutes", "km", "cost")
    return [[getattr(each, name) / each.served for each in shifts] for name in names]


def buffer():
    print("| Policy | With | Minutes late | Change | km | Change | Cost | Change |")
    for policy, minutes in BUFFERS.items():
        ways = {
            "neither": (0, 0),
            "buffer": (minutes, 0),
            "hold": (0, HOLD),
            "both": (minutes, HOLD),
        }
        plain = None
        for name, (early, held) in ways.items():
            measures = evenings(EVENINGS, policy=policy, buffer=early, hold=held)
            plain, cells = plain or measures, []
            for values, before in zip(measures, plain, strict=True):
                changes = [a - b for a, b in zip(values, before, strict=True)]
                cells += [f"{fmean(values):.2f}", "" if measures is plain else shown(changes)]
            print(f"| `{policy}` | {name} | {' | '.join(cells)} |", flush=True)


def tuning():
    for policy in BUFFERS:
        for minutes in (0, 3, 6, 9, 12):
            late, _, cost = evenings(TUNING_EVENINGS, policy=policy, buffer=minutes, hold=HOLD)
            print(f"{policy}, buffer {minutes}: {fmean(late):.2f} min late, cost {fmean(cost):.3f}")


if __name__ == "__main__":
    for row in sys.argv[1:] or ("days", "buffer"):
        {"days": days, "buffer": buffer, "large": large, "tuning": tuning}[row]()
