"""The cheapest choice among known routes that serves no job twice.

The linear relaxation is solved first. Its reduced costs say which few routes are worth giving to
CP-SAT, and whether any of the others could have done better.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model
from scipy import sparse

from engine.routing.exact.budget import Budget
from engine.routing.exact.kernels.cover import Cover, cheapest_cover
from engine.routing.exact.relaxation import ROUNDING, Table, relax, table_of

#: Columns that CP-SAT gets at first. While there is time, each further try has four times more.
_FIRST_TRY = 600
#: With up to so many jobs, the compiled cover is tried before CP-SAT, with so many columns.
_COVER_JOBS, _COVER_COLUMNS = 128, 30_000
#: Steps of the compiled cover that take about a second.
_COVER_STEPS = 6e8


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
    row_of = {job: row for row, job in enumerate(prizes)}
    rows = np.array([row_of[job] for column in columns for job in column.jobs], int)
    starts = np.cumsum([0, *(len(column.jobs) for column in columns)])
    table = table_of(
        sparse.csc_array((np.ones(len(rows)), rows, starts), (len(prizes), len(columns))),
        np.array([column.kind for column in columns], int),
        np.array([column.cost for column in columns]),
        counts,
        np.array(list(prizes.values())),
    )
    return cheapest_choice(table, hint, Budget(seconds, threads, repeatable))


def cheapest_choice(
    table: Table,
    hint: Collection[int],
    budget: Budget,
    relaxed: tuple[float, np.ndarray] | None = None,
) -> Partition | None:
    """As `best_partition`, for columns that are in a table, and perhaps `relaxed`, already."""
    best = _partition_of(table, sorted(hint))
    if not table.given:
        return best and best._replace(proven=True)
    bound, reduced = -math.inf, np.zeros(len(table.costs))
    if table.given > _FIRST_TRY:
        bound, reduced = relaxed or relax(table, hint, budget)
        if best and table.jobs <= _COVER_JOBS and reduced.min() > -10 * ROUNDING:
            best = _by_cover(table, bound, reduced, best, budget)
            if best.proven:
                return best
    reduced = reduced[: table.given]
    ranked = np.argsort(reduced, kind="stable")
    #: No choice that has one of the columns from `ranked[i]` on costs less than `floors[i]`.
    floors = np.append(bound + np.maximum(reduced[ranked], 0.0), math.inf)

    def promising() -> int:
        if best is None:
            return table.given
        return int(np.searchsorted(floors, best.cost - ROUNDING))

    size, tried = _FIRST_TRY, 0
    while tried < promising() and budget.left:
        size = min(size, promising())
        kept = np.union1d(ranked[:size], np.array(best.chosen if best else [], int))
        found, is_settled = _choose(table, kept, best, budget)
        if found and (best is None or found.cost < best.cost - ROUNDING):
            best = found
        if not is_settled:
            break
        size, tried = 4 * size, size
    return best and best._replace(proven=tried >= promising())


def _partition_of(table: Table, chosen: list[int]) -> Partition | None:
    spare = table.sums - table.matrix[:, chosen].sum(axis=1)
    cost = table.costs[chosen].sum() + table.costs[table.given :][spare > 0].sum()
    return Partition(chosen, float(cost), False) if cost < math.inf and all(spare >= 0) else None


def _by_cover(
    table: Table, bound: float, reduced: np.ndarray, best: Partition, budget: Budget
) -> Partition:
    """With no reduced cost below 0, a choice costs the bound plus those of its columns."""
    gap, idle = best.cost - bound - 100 * ROUNDING, table.given + table.jobs
    promising = np.flatnonzero(reduced[:idle] < gap)
    kept = promising[np.argsort(reduced[promising], kind="stable")[:_COVER_COLUMNS]]
    serves = np.zeros((len(kept), -(-table.jobs // 64) * 64), bool)
    serves[:, : table.jobs] = table.matrix[:, kept][: table.jobs].astype(bool).T.toarray()
    cover = Cover(
        masks=np.packbits(serves, axis=1, bitorder="little").view(np.uint64),
        costs=np.maximum(reduced[kept], 0.0),
        kinds=np.append(table.kinds, np.full(table.jobs, -1))[kept],
        counts=table.sums[table.jobs :],
        idle_costs=reduced[idle:],
        jobs=table.jobs,
    )
    found, is_settled = cheapest_cover(cover, gap, int(_COVER_STEPS * budget.left / 2))
    if len(found):
        chosen = sorted(column for column in kept[found].tolist() if column < table.given)
        best = _partition_of(table, chosen) or best
    return best._replace(proven=is_settled and len(kept) == len(promising))


def _choose(
    table: Table, kept: np.ndarray, hint: Partition | None, budget: Budget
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


def warm_up() -> None:
    """Compile the cover, or load it, so that this is not charged to a budget."""
    table = table_of(sparse.csc_array([[1.0]]), np.zeros(1, int), np.zeros(1), [1], np.ones(1))
    _by_cover(table, 0.0, table.costs, Partition([], 1.0, False), Budget(1.0))
