"""Many seeded shifts, played side by side, and what they say with how much confidence."""

import os
import signal
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.formats.scenario import read_scenario
from engine.shift.state import ShiftState
from engine.travel import Progress

#: The figures of one shift, by name.
Measures = dict[str, float]


class Run(NamedTuple):
    scenario: Path
    overrides: tuple[str, ...]
    #: Fixes the demand, so runs with one seed meet the same requests.
    seed: int
    #: It is sent to another process, so it is a module's function or a `partial` of one.
    measure: Callable[[ShiftState], Measures]


class Estimate(NamedTuple):
    mean: float
    #: Half the width of the 95% confidence interval; one run gives none.
    margin: float | None


def estimate(values: Sequence[float]) -> Estimate:
    from scipy.special import stdtrit  # Slow to import.

    count = len(values)
    if count < 2:
        return Estimate(values[0], None)
    error = np.std(values, ddof=1) / np.sqrt(count)
    return Estimate(float(np.mean(values)), float(stdtrit(count - 1, 0.975) * error))


def play(run: Run) -> Measures:
    from engine.studies.simulate import simulate  # Slow, so bad input is refused first.

    scenario = read_scenario(run.scenario, overrides=run.overrides, seed=run.seed)
    return run.measure(simulate(scenario, seed=run.seed))


def play_all(
    runs: Sequence[Run], processes: int | None = None, progress: Progress | None = None
) -> list[Measures]:
    """In the order given. By default there is a process for each core."""
    from engine.routing.warm_up import warm_up

    progress = progress or (lambda doing, share: None)
    warm_up(progress)  # Else each process would compile the kernels for itself.
    processes = min(processes or os.cpu_count() or 1, len(runs))
    if processes <= 1:
        results: list[Measures] = []
        for run in runs:
            progress("Playing shifts", len(results) / len(runs))
            results.append(play(run))
        return results

    pool = ProcessPoolExecutor(processes, get_context("spawn"), _end_quietly_on_interrupt)
    try:
        futures = [pool.submit(play, run) for run in runs]
        for done, future in enumerate(as_completed(futures), start=1):
            future.result()
            progress("Playing shifts", done / len(runs))
        return [future.result() for future in futures]
    finally:
        pool.shutdown(cancel_futures=True)


def _end_quietly_on_interrupt() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
