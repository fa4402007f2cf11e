"""A set-partitioning problem as a table, and its linear relaxation."""

import math
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver.python import model_builder_helper
from scipy import sparse

from engine.routing.exact.budget import Budget

#: Of the time, the most that goes to the relaxation.
LINEAR_SHARE = 0.7
#: On pools of routes this is three times as fast as the defaults.
_GLOP = "use_dual_simplex:true use_preprocessing:false use_scaling:false"
#: For each row, the columns that join the linear programme in a round.
_JOINING = 6
ROUNDING = 1e-6


class Table(NamedTuple):
    """A row for each job, then for each kind. After the columns given come those that stand for
    leaving out a job or, any number of times, leaving a vehicle idle; so each row has an exact sum.
    """

    matrix: sparse.csc_array
    sums: np.ndarray
    costs: np.ndarray
    most: np.ndarray
    #: Of each column given.
    kinds: np.ndarray
    jobs: int

    @property
    def given(self) -> int:
        return len(self.kinds)


def table_of(
    jobs: sparse.csc_array,
    kinds: np.ndarray,
    costs: np.ndarray,
    counts: Sequence[int],
    prizes: np.ndarray,
) -> Table:
    """`jobs` has a 1 where a column serves a job."""
    given, rows = len(kinds), len(prizes) + len(counts)
    by_kind = sparse.csc_array((np.ones(given), kinds, np.arange(given + 1)), (len(counts), given))
    spares = sparse.eye_array(rows, format="csc")
    matrix = sparse.hstack([sparse.vstack([jobs, by_kind], "csc"), spares], "csc")
    sums = np.array([1] * len(prizes) + list(counts), int)
    costs = np.concatenate([costs, prizes, np.zeros(len(counts))])
    return Table(matrix, sums, costs, np.append(np.ones(given, int), sums), kinds, len(prizes))


def relax(table: Table, hint: Collection[int], budget: Budget) -> tuple[float, np.ndarray]:
    """A lower bound, and the reduced cost of every column. Any prices for the rows give valid ones.

    The programme starts with few columns, and takes in those whose reduced cost is below 0.
    """
    dearest = np.abs(table.costs[: table.given]).max()
    # Capped prizes are a relaxation too, and one that always has a solution.
    costs = np.minimum(table.costs, 10 * dearest + 1)
    hinted = table.matrix[:, list(hint)]
    prices = hinted @ (costs[list(hint)] / np.maximum(1, hinted.sum(axis=0) - 1))
    prices[table.jobs :] = 0.0
    is_in = np.arange(len(costs)) >= table.given
    is_in[list(hint)] = True
    reserve, is_first = (1 - LINEAR_SHARE) * budget.left, True
    while True:
        reduced = costs - table.matrix.T @ prices
        gainful = np.flatnonzero((is_first | (reduced < -ROUNDING)) & ~is_in)
        if budget.left <= reserve or not (is_first or len(gainful)):
            break
        if len(gainful) > (most := _JOINING * len(table.sums)):
            gainful = gainful[np.argpartition(reduced[gainful], most)[:most]]
        is_in[gainful], is_first = True, False
        duals = _duals(table, np.flatnonzero(is_in), costs, budget.left - reserve, budget)
        if duals is None:
            break
        prices = duals
    bound = prices @ table.sums + np.minimum(reduced, 0.0) @ table.most
    return bound, table.costs - table.matrix.T @ prices


def _duals(
    table: Table, columns: np.ndarray, costs: np.ndarray, seconds: float, budget: Budget
) -> np.ndarray | None:
    model: Any = model_builder_helper.ModelBuilderHelper()  # Its stubs misstate the arrays.
    sums, matrix = table.sums.astype(float), sparse.csr_matrix(table.matrix[:, columns])
    limits = np.zeros(len(columns)), np.full(len(columns), math.inf)
    model.fill_model_from_sparse_data(*limits, costs[columns], sums, sums, matrix)
    clock = "max_deterministic_time" if budget.repeatable else "max_time_in_seconds"
    for parameters in (_GLOP, ""):  # The fast ones now and then lose too many digits.
        solver = model_builder_helper.ModelSolverHelper("glop")
        solver.set_solver_specific_parameters(f"{parameters} {clock}:{max(0.0, seconds)}")
        solver.solve(model)
        if solver.status() == model_builder_helper.SolveStatus.OPTIMAL:
            return np.array(solver.dual_values())
    return None
