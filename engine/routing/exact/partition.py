"""The cheapest choice among known routes that serves no job twice.

The linear relaxation is solved first. Its reduced costs say which few routes are worth giving to
CP-SAT, and whether any of the others could have done better.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver.python import model_builder_helper
from ortools.sat.python import cp_model
from scipy import sparse

from engine.routing.exact.budget import Budget

#: Columns that CP-SAT gets at first. While there is time, each further try has four times more.
_FIRST_TRY = 600
#: Of the time, the most that goes to the relaxation.
_LINEAR_SHARE = 0.7
#: On pools of routes this is three times as fast as the defaults.
_GLOP = "use_dual_simplex:true use_preprocessing:false use_scaling:false"
_ROUNDING = 1e-6


class Column(NamedTuple):
    #: Of vehicle: an index into `counts`.
    kind: int
    jobs: Collection[int]
    #: Beyond that of leaving the vehicle idle.
    cost: float


class Partition(NamedTuple):
    #: Indices of columns.
    chosen: list[int]
    #: The prizes forgone included.
    cost: float
    proven: bool


class _Table(NamedTuple):
    """A row for each job, then for each kind. After the columns given come those that stand for
    leaving out a job or, any number of times, leaving a vehicle idle; so each row has an exact sum.
    """

    matrix: sparse.csc_array
    sums: np.ndarray
    costs: np.ndarray
    most: np.ndarray
    given: int
    jobs: int


def best_partition(
    columns: Sequence[Column],
    counts: Sequence[int],
    prizes: Mapping[int, float],
    *,
    seconds: float,
    hint: Collection[int] = (),
    threads: int = 1,
    repeatable: bool = False,
) -> Partition | None:
    """Choose at most `counts[kind]` columns of each kind; `None` if no way was found.

    `prizes` has every job, with what leaving it out costs: infinity if it must be served. `hint`
    is a choice of columns, and if it is a valid one the result is no worse.
    """
    budget = Budget(seconds, threads, repeatable)
    table = _table_of(columns, counts, prizes)
    best = _partition_of(table, sorted(hint))
    if not columns:
        return best and best._replace(proven=True)
    bound, reduced = -math.inf, np.zeros(len(columns))
    if len(columns) > _FIRST_TRY:
        bound, reduced = _relax(table, hint, budget)
    ranked = np.argsort(reduced, kind="stable")
    #: No choice that has one of the columns from `ranked[i]` on costs less than `floors[i]`.
    floors = np.append(bound + np.maximum(reduced[ranked], 0.0), math.inf)

    def promising() -> int:
        if best is None:
            return len(columns)
        return int(np.searchsorted(floors, best.cost - _ROUNDING))

    size, tried = _FIRST_TRY, 0
    while tried < promising() and budget.left:
        size = min(size, promising())
        kept = np.union1d(ranked[:size], np.array(best.chosen if best else [], int))
        found, is_settled = _choose(table, kept, best, budget)
        if found and (best is None or found.cost < best.cost - _ROUNDING):
            best = found
        if not is_settled:
            break
        size, tried = 4 * size, size
    return best and best._replace(proven=tried >= promising())


def _table_of(
    columns: Sequence[Column], counts: Sequence[int], prizes: Mapping[int, float]
) -> _Table:
    row_of = {job: row for row, job in enumerate(prizes)}
    rows = [[*map(row_of.__getitem__, c.jobs), len(prizes) + c.kind] for c in columns]
    sums = np.array([1] * len(prizes) + list(counts), int)
    rows += [[row] for row in range(len(sums))]
    starts = np.cumsum([0, *map(len, rows)])
    entries = np.fromiter(chain.from_iterable(rows), np.int32, starts[-1])
    matrix = sparse.csc_array((np.ones(len(entries)), entries, starts), (len(sums), len(rows)))
    costs = np.array([*(c.cost for c in columns), *prizes.values(), *[0.0] * len(counts)])
    most = np.concatenate([np.ones(len(columns), int), sums])
    return _Table(matrix, sums, costs, most, len(columns), len(prizes))


def _partition_of(table: _Table, chosen: list[int]) -> Partition | None:
    spare = table.sums - table.matrix[:, chosen].sum(axis=1)
    cost = table.costs[chosen].sum() + table.costs[table.given :][spare > 0].sum()
    return Partition(chosen, float(cost), False) if cost < math.inf and all(spare >= 0) else None


def _relax(table: _Table, hint: Collection[int], budget: Budget) -> tuple[float, np.ndarray]:
    """A lower bound and reduced costs. Any prices for the rows give valid ones."""
    dearest = np.abs(table.costs[: table.given]).max()
    # Capped prizes are a relaxation too, and one that always has a solution.
    costs = np.minimum(table.costs, 10 * dearest + 1)
    prices = _duals(table, costs, budget)
    if prices is None:
        hinted = table.matrix[:, list(hint)]
        prices = hinted @ (costs[list(hint)] / np.maximum(1, hinted.sum(axis=0) - 1))
        prices[table.jobs :] = 0.0
    reduced = costs - table.matrix.T @ prices
    return prices @ table.sums + np.minimum(reduced, 0.0) @ table.most, reduced[: table.given]


def _duals(table: _Table, costs: np.ndarray, budget: Budget) -> np.ndarray | None:
    model: Any = model_builder_helper.ModelBuilderHelper()  # Its stubs misstate the arrays.
    sums = table.sums.astype(float)
    limits = np.zeros(len(costs)), np.full(len(costs), math.inf)
    model.fill_model_from_sparse_data(*limits, costs, sums, sums, sparse.csr_matrix(table.matrix))
    clock = "max_deterministic_time" if budget.repeatable else "max_time_in_seconds"
    solver = model_builder_helper.ModelSolverHelper("glop")
    solver.set_solver_specific_parameters(f"{_GLOP} {clock}:{_LINEAR_SHARE * budget.left}")
    solver.solve(model)
    is_solved = solver.status() == model_builder_helper.SolveStatus.OPTIMAL
    return np.array(solver.dual_values()) if is_solved else None


def _choose(
    table: _Table, kept: np.ndarray, hint: Partition | None, budget: Budget
) -> tuple[Partition | None, bool]:
    """The best choice found among some columns, and whether they hold no better one."""
    spares = table.given + np.flatnonzero(table.costs[table.given :] < math.inf)
    used = np.concatenate([kept, spares])
    model = cp_model.CpModel()
    taken = [model.new_int_var(0, most, "") for most in table.most[used].tolist()]
    by_row = table.matrix[:, used].tocsr()
    for row, total in enumerate(table.sums.tolist()):
        members = by_row.indices[by_row.indptr[row] : by_row.indptr[row + 1]].tolist()
        model.add(cp_model.LinearExpr.sum([taken[member] for member in members]) == total)
    model.minimize(cp_model.LinearExpr.weighted_sum(taken, table.costs[used].tolist()))
    if hint is not None:
        spare = table.sums - table.matrix[:, hint.chosen].sum(axis=1)
        values = np.concatenate([np.isin(kept, hint.chosen), spare[spares - table.given]])
        for variable, value in zip(taken, values.tolist(), strict=True):
            model.add_hint(variable, int(value))
    solver = budget.solver()
    solver.parameters.linearization_level = 2
    # On so plain a model these take longer than the search that they are meant to help.
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
    status = solver.solve(model)
    budget.charge(solver)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, status == cp_model.INFEASIBLE
    chosen = [column for at, column in enumerate(kept.tolist()) if solver.value(taken[at])]
    return _partition_of(table, chosen), status == cp_model.OPTIMAL
