"""CP-SAT for a study: the same answer on any machine, and it can be cancelled."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, CpSolver, CpSolverStatus

_POLL_SECONDS = 0.1


def solve_repeatably(
    model: "CpModel", work: float, poll: Callable[[], None]
) -> tuple["CpSolver", "CpSolverStatus"]:
    """`work` is in CP-SAT's own seconds. `poll` is called meanwhile, and may raise to cancel."""
    from engine.routing.exact.budget import Budget  # Slow, and a line of towns needs none of it.

    solver = Budget(work, repeatable=True).solver()
    solver.parameters.linearization_level = 2
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        try:
            while wait([solving], _POLL_SECONDS).not_done:
                poll()
        finally:
            while not solving.done():  # A stop that comes before the search begins is lost.
                solver.stop_search()
                wait([solving], _POLL_SECONDS)
    return solver, solving.result()
