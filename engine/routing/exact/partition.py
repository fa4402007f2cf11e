"""The cheapest choice among known routes that serves no job twice.

The linear relaxation is solved first. Its reduced costs say which few routes are worth giving to
CP-SAT, and whether any of the others could have done better.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from datetime import timedelta
from itertools import chain
from typing import NamedTuple

import numpy as np
from ortools.math_opt.python import mathopt
from ortools.sat.python import cp_model
from scipy import sparse

from engine.routing.exact.budget import Budget

#: Columns that CP-SAT gets at first. While there is time, each further try has four times more.
_FIRST_TRY = 600
#: Columns that join the linear programme in each round.
_ROUND = 400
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
    bound, reduced = _relax(table, hint, budget) if len(columns) > _FIRST_TRY else (-math.inf, None)
    reduced = np.zeros(len(columns)) if reduced is None else reduced[: len(columns)]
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
    return _Table(matrix, sums, costs, most, len(columns))


def _partition_of(table: _Table, chosen: list[int]) -> Partition | None:
    spare = table.sums - table.matrix[:, chosen].sum(axis=1)
    cost = table.costs[chosen].sum() + table.costs[table.given :][spare > 0].sum()
    return Partition(chosen, float(cost), False) if cost < math.inf and all(spare >= 0) else None


def _relax(table: _Table, hint: Collection[int], budget: Budget) -> tuple[float, np.ndarray | None]:
    """A lower bound and reduced costs, by column generation. Cut short, they are still valid."""
    dearest = np.abs(table.costs[: table.given]).max()
    costs = np.minimum(table.costs, 10 * dearest + 1)  # Lower prizes are a relaxation too.
    model = mathopt.Model()
    rows = [model.add_linear_constraint(lb=total, ub=total) for total in table.sums.tolist()]
    is_in = np.zeros(len(costs), bool)
    joining = np.array([*hint, *range(table.given, len(costs))], int)
    starts, entries = table.matrix.indptr, table.matrix.indices
    reserve = budget.left * 0.4
    bound, reduced = -math.inf, None
    with mathopt.IncrementalSolver(model, mathopt.SolverType.GLOP) as solver:
        while len(joining) and budget.left > reserve:
            is_in[joining] = True
            for column in joining.tolist():
                share = model.add_variable(lb=0.0)
                model.objective.set_linear_coefficient(share, costs[column])
                for row in entries[starts[column] : starts[column + 1]].tolist():
                    rows[row].set_coefficient(share, 1.0)
            limit = None if budget.repeatable else timedelta(seconds=max(0, budget.left - reserve))
            result = solver.solve(params=mathopt.SolveParameters(time_limit=limit))
            if result.termination.reason != mathopt.TerminationReason.OPTIMAL:
                break
            duals = np.array(result.dual_values(rows))
            reduced = costs - table.matrix.T @ duals
            bound = duals @ table.sums + np.minimum(reduced, 0.0) @ table.most
            gainful = np.flatnonzero((reduced < -_ROUNDING) & ~is_in)
            joining = gainful[np.argsort(reduced[gainful], kind="stable")[:_ROUND]]
    return bound, reduced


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
    # On so plain a model these take longer than the search that they are meant to help.
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
    status = solver.solve(model)
    budget.charge(solver)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, status == cp_model.INFEASIBLE
    chosen = [column for at, column in enumerate(kept.tolist()) if solver.value(taken[at])]
    return _partition_of(table, chosen), status == cp_model.OPTIMAL
