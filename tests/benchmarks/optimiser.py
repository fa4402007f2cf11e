"""The optimiser on public files, beside its peers: `python -m tests.benchmarks.optimiser [ROW...]`.

Each measurement has a process and one thread to itself. Every plan is checked against the raw file.
The peers come with the `peers` extra. All rows together take about half an hour.
"""

import argparse
import csv
import math
import os
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from multiprocessing import get_context
from statistics import fmean
from typing import NamedTuple

from tests.benchmarks.peers import instance
from tests.benchmarks.peers.trial import OURS, Trial, measure
from tests.shared_data import DATA

#: Published costs have two decimals.
_PRINTED = 0.011


class Suite(NamedTuple):
    title: str
    folder: str
    published: str
    read: Callable
    target: str
    fewest_vehicles: bool = False


class Entrant(NamedTuple):
    name: str
    solver: str
    #: As a multiple of our time.
    patience: int = 1


SUITES = {
    "distance": Suite(
        "Li & Lim, 1,000 tasks, least distance",
        "li_lim/1000",
        "best_known.csv",
        instance.read_li_lim,
        "none",
    ),
    "li-lim": Suite(
        "Li & Lim, 100 tasks, fewest vehicles then distance",
        "li_lim/100",
        "best_known.csv",
        instance.read_li_lim,
        "Best known on 52 of 56",
        fewest_vehicles=True,
    ),
    "sartori": Suite(
        "Sartori & Buriol, 100 tasks",
        "sartori_buriol/n100",
        "best_known.csv",
        instance.read_sartori_buriol,
        "Best known on 22 of 25",
        fewest_vehicles=True,
    ),
    "cordeau": Suite(
        "Cordeau a and b",
        "cordeau_darp/ab",
        "optimal_ab.csv",
        instance.read_cordeau,
        "Mean within 0.3% of the optimum",
    ),
}
ROWS = [*SUITES, "quote", "large"]
FLEETDESK = Entrant("Fleetdesk", OURS)
PEERS = {
    "pyvrp": Entrant("PyVRP", "pyvrp"),
    "pyvrp-long": Entrant("PyVRP with ten times as long", "pyvrp", 10),
    "vroom": Entrant("VROOM at exploration level 1", "vroom"),
    "vroom-long": Entrant("VROOM at level 1 with ten times as long", "vroom", 10),
    "ortools": Entrant("OR-Tools routing", "ortools"),
}
USUAL_PEERS = [key for key in PEERS if key != "vroom-long"]
_TARGETS = {
    PEERS["pyvrp"]: "Mean 10% shorter, no file longer",
    PEERS["pyvrp-long"]: "Mean no longer",
}


def print_table(heading, rows):
    for row in (heading, ["---"] * len(heading), *rows):
        print(f"| {' | '.join(row)} |")
    print(flush=True)


def processes(count):
    return ProcessPoolExecutor(count, get_context("spawn"), max_tasks_per_child=1)


def run_suite(suite, entrants, options):
    """The outcomes, by file and then by entrant."""
    files = sorted((DATA / suite.folder).glob("*.txt"))
    files = [f for f in files if not options.files or any(map(f.match, options.files))]
    outcomes = {path.stem: {} for path in files}
    with processes(options.jobs) as pool:
        for entrant in sorted(entrants, key=lambda entrant: -entrant.patience):
            seconds = options.seconds * entrant.patience
            for path in files:
                terms = suite.read, suite.fewest_vehicles, options.seed
                trial = Trial(entrant.solver, seconds, path, *terms)
                outcomes[path.stem][entrant] = pool.submit(measure, trial)
    return {name: {e: runs[e].result() for e in entrants} for name, runs in outcomes.items()}


def shown(outcome):
    if outcome.fault:
        return f"invalid: {outcome.fault} ({outcome.seconds:.1f} s)"
    return f"{outcome.cost:,.2f} ({outcome.vehicles} vehicles, {outcome.seconds:.1f} s)"


def against_peers(suite, outcomes, peers):
    rows = [[name, *map(shown, runs.values())] for name, runs in outcomes.items()]
    print_table([suite.title, *(entrant.name for entrant in (FLEETDESK, *peers))], rows)
    yield f"{suite.title}: valid plans", "All", validity([r[FLEETDESK] for r in outcomes.values()])
    for peer in peers:
        ratios = [r[FLEETDESK].cost / r[peer].cost for r in outcomes.values() if not r[peer].fault]
        measured = f"Its valid plans: {validity([runs[peer] for runs in outcomes.values()])}"
        if ratios:
            gain, longer = 1 - fmean(ratios), sum(ratio > 1 + 1e-9 for ratio in ratios)
            side = "shorter" if gain >= 0 else "longer"
            measured = f"Ours {abs(gain):.1%} {side}; longer on {longer} files. {measured}"
        yield f"Beside {peer.name}", _TARGETS.get(peer, suite.target), measured


def validity(outcomes):
    valid, seconds = sum(not o.fault for o in outcomes), fmean(o.seconds for o in outcomes)
    return f"{valid} of {len(outcomes)}, in a mean of {seconds:.1f} s"


def against_published(suite, outcomes):
    lines = (DATA / suite.folder).with_name(suite.published).read_text().splitlines()
    published = {row["instance"]: row for row in csv.DictReader(lines)}
    rows, gaps, reached = [], [], 0
    for name, runs in outcomes.items():
        ours, best = runs[FLEETDESK], published[name]
        cost = float(best.get("distance") or best.get("cost_minutes") or best["optimal_cost"])
        vehicles = int(best["vehicles"])
        extra = ours.vehicles - vehicles if suite.fewest_vehicles else 0
        gaps.append(ours.cost / cost - 1)
        is_reached = (extra, ours.cost) <= (0, cost + _PRINTED)
        reached += is_reached
        gap = f"{extra:+} vehicles" if extra and extra < math.inf else f"{gaps[-1]:+.2%}"
        rows.append([name, shown(ours), f"{cost:,.2f} ({vehicles})", "met" if is_reached else gap])
    print_table([suite.title, "Fleetdesk", "Published (vehicles)", "Gap"], rows)
    measured = f"Best known on {reached} of {len(rows)}"
    if not suite.fewest_vehicles:
        measured = f"Mean gap {fmean(gaps):.2%}; the optimum on {reached} of {len(rows)}"
    valid = validity([runs[FLEETDESK] for runs in outcomes.values()])
    yield suite.title, suite.target, f"{measured}. Valid plans: {valid}"


def installed(peers):
    for peer in peers:
        if find_spec(peer.solver):
            yield peer
        else:
            print(f"Skipping {peer.name}: install the `peers` extra", file=sys.stderr)


def run_row(row, options):
    if row not in SUITES:
        from tests.benchmarks.large_fleet import large_solve, quotes

        work = [quotes] if row == "quote" else [large_solve, options.requests, options.seconds]
        with processes(1) as pool:
            return pool.submit(*work).result()
    suite = SUITES[row]
    peers = list(installed(PEERS[key] for key in options.peers)) if row == "distance" else []
    outcomes = run_suite(suite, [FLEETDESK, *peers], options)
    if not outcomes:
        return [(suite.title, suite.target, f"Skipped: no such files in {DATA / suite.folder}")]
    if row == "distance":
        return against_peers(suite, outcomes, peers)
    return against_published(suite, outcomes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}")
    parser.add_argument("--files", nargs="+", metavar="PATTERN", help="such as 'lr1*'")
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--seed", type=int, default=0, help="of Fleetdesk's search")
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=USUAL_PEERS)
    parser.add_argument("--jobs", type=int, default=2, help="processes at a time")
    parser.add_argument("--requests", type=int, default=10_000, help="in the row `large`")
    options = parser.parse_args()
    if unknown := set(options.rows) - set(ROWS):
        parser.error(f"there is no row {unknown.pop()}; choose from {', '.join(ROWS)}")
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    summary = [line for row in options.rows or ROWS for line in run_row(row, options)]
    print_table([f"Work, with {options.seconds:g} s of search", "Target", "Measured"], summary)


if __name__ == "__main__":
    main()
