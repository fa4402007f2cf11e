"""Planning against its targets: `python -m tests.benchmarks.planning [workers] [fleet]`.

Times include starting the workers, and no kept run is used.
"""

import sys
import time
from functools import partial

from engine.routing.warm_up import warm_up
from engine.studies.planning.answer import ask
from engine.studies.planning.basis import Basis
from engine.studies.planning.fleet_size import Goal, smallest_fleet
from engine.studies.planning.policy import compare_policies
from engine.studies.runs import Runner
from resources import DEMO
from tests.shared_data import shared


def timed(question, folder, processes=None):
    began = time.perf_counter()
    with Runner(processes, fresh=True) as runner:
        answer = ask(question, Basis.open([folder]), runner)
    return answer, runner.played, time.perf_counter() - began


def workers():
    question = partial(compare_policies, days=12)
    (alone, runs, one), (paired, _, two) = (timed(question, DEMO, count) for count in (1, 2))
    measured = f"{one / two:.2f}× ({one:.0f} s, {two:.0f} s)"
    work = f"Two workers against one: {runs} shifts of the demo"
    yield work, "at least 1.7×", measured, one / two >= 1.7
    yield "Their answers", "the same", "the same" if alone == paired else "differ", alone == paired


def fleet():
    question = partial(smallest_fleet, goal=Goal(0.9), least=10, most=200)
    answer, runs, seconds = timed(question, shared("../scenarios/manhattan-day"))
    measured = f"{seconds:.0f} s ({runs} shifts, {answer.finding} vans)"
    is_met = seconds < 360 and answer.finding is not None
    yield "The smallest fleet that serves 90% of manhattan-day", "under 360 s", measured, is_met


ROWS = {"workers": workers, "fleet": fleet}


def main(names):
    if unknown := [name for name in names if name not in ROWS]:
        sys.exit(f"There is no row {unknown[0]}; choose from {', '.join(ROWS)}")
    warm_up(lambda doing, share: None)
    print("| Work | Target | Measured | Met |\n|---|---|---|---|")
    for name in names or ROWS:
        for work, target, measured, is_met in ROWS[name]():
            print(f"| {work} | {target} | {measured} | {'yes' if is_met else 'NO'} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
