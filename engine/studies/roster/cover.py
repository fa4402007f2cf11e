"""Shifts that cover the vehicles needed in each period, at least paid time."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from engine.model import FleetdeskError
from engine.studies.cp_sat import solve_repeatably

#: Far more than it takes: the linear relaxation of this model has a whole solution.
_WORK = 30.0


class Span(NamedTuple):
    """In periods. The end is the first one that is not worked."""

    start: int
    end: int


def cover(
    need: Sequence[int], lengths: Sequence[int], poll: Callable[[], None] = lambda: None
) -> list[Span]:
    """Of the rosters with least paid time, one with the fewest shifts, in order of their start."""
    from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, CpModel, LinearExpr

    model = CpModel()
    counts = {
        Span(start, start + length): model.new_int_var(0, max(need[start : start + length]), "")
        for length in sorted(set(lengths))
        for start in range(max(1, len(need) - length + 1))
    }
    on_duty: list[list[LinearExpr]] = [[] for _ in need]
    for span, count in counts.items():
        for working in on_duty[span.start : span.end]:
            working.append(count)
    for working, needed in zip(on_duty, need, strict=True):
        model.add(LinearExpr.sum(working) >= needed)
    # One paid period outweighs any number of shifts.
    prices = [(span.end - span.start) * (sum(need) + 1) + 1 for span in counts]
    model.minimize(LinearExpr.weighted_sum(list(counts.values()), prices))
    solver, status = solve_repeatably(model, _WORK, poll)
    if status not in (OPTIMAL, FEASIBLE):
        raise FleetdeskError("No roster was found in the time allowed; try fewer days")
    return sorted(span for span, count in counts.items() for _ in range(solver.value(count)))


def on_duty(spans: Sequence[Span], periods: int) -> np.ndarray:
    working = np.zeros(periods, int)
    for start, end in spans:
        working[start:end] += 1
    return working
