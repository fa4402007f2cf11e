"""The best plan that can be put together from the routes that a search has tried."""

import math
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse

from engine.routing.exact.budget import Budget
from engine.routing.exact.partition import cheapest_choice
from engine.routing.exact.relaxation import Table, relax, table_of
from engine.routing.kernels.walk import MUST_SERVE, POOLED
from engine.routing.search import Search, Sequences

#: The routes of least reduced cost, which are kept for the next time.
_KEPT = 20_000


class _Routes(NamedTuple):
    records: np.ndarray  # POOLED
    nodes: np.ndarray

    def take(self, indices: np.ndarray) -> "_Routes":
        records = self.records[indices]
        starts = np.cumsum(records["length"]) - records["length"]
        shifts = np.repeat(records["start"] - starts, records["length"])
        records["start"] = starts
        return _Routes(records, self.nodes[np.arange(len(shifts)) + shifts])

    def joined(self, other: "_Routes") -> "_Routes":
        records = np.append(self.records, other.records)
        records["start"][len(self.records) :] += len(self.nodes)
        return _Routes(records, np.append(self.nodes, other.nodes))

    def distinct(self) -> "_Routes":
        """The cheapest of those with the same stops and kind of vehicle."""
        by_cost = np.argsort(self.records["cost"])
        return self.take(by_cost[np.unique(self.records["key"][by_cost], return_index=True)[1]])


class Recombiner:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._kept = _Routes(np.zeros(0, POOLED), np.zeros(0, np.int32))
        vehicles = search.problem.vehicles
        self._kinds, examples, self._kind_of = np.unique(
            vehicles["kind"], return_index=True, return_inverse=True
        )
        search.restart([[] for _ in vehicles])
        self._idle_costs = (search.routes["cost"] + vehicles["opening_cost"])[examples]
        search.keep_pool()

    def recombine(self, best: Sequences, seconds: float) -> Sequences:
        """No worse than `best`. The search's pool is emptied, and its routes become `best`."""
        search, budget = self._search, Budget(seconds)
        routes = self._kept.joined(_Routes(*search.pool())).distinct()
        search.keep_pool()
        search.restart(best)
        hint = range(len(routes.records), len(routes.records) + sum(map(bool, best)))
        if not hint:
            return best
        routes = routes.joined(self._routes_of(best))
        table = self._table(routes, best)
        bound, reduced = relax(table, hint, budget)
        self._kept = routes.take(np.argsort(reduced[: hint.start])[:_KEPT])
        found = cheapest_choice(table, hint, budget, (bound, reduced))
        if found is None:
            return best
        plan: Sequences = [[] for _ in best]
        spare = [np.flatnonzero(self._kind_of == kind).tolist() for kind in range(len(self._kinds))]
        for column in found.chosen:
            nodes = routes.take(np.array([column])).nodes
            plan[spare[table.kinds[column]].pop(0)] = nodes.tolist()
        return plan

    def _routes_of(self, best: Sequences) -> _Routes:
        in_use = np.flatnonzero(self._search.routes["length"])
        records = np.zeros(len(in_use), POOLED)
        records["kind"] = self._search.problem.vehicles["kind"][in_use]
        records["cost"] = self._search.routes["cost"][in_use]
        records["length"] = self._search.routes["length"][in_use]
        records["start"] = np.cumsum(records["length"]) - records["length"]
        return _Routes(records, np.fromiter(chain.from_iterable(best), np.int32))

    def _table(self, routes: _Routes, best: Sequences) -> Table:
        """No more vehicles with a fixed cost may be used than in `best`, and that cost is left out.

        Or the relaxation would pay for part of a vehicle, which makes its bound useless.
        """
        search = self._search
        kinds = np.searchsorted(self._kinds, routes.records["kind"])
        costs = routes.records["cost"] - self._idle_costs[kinds]
        may_work = (search.problem.vehicles["opening_cost"] == 0) | (search.routes["length"] > 0)
        counts = np.bincount(self._kind_of[may_work], minlength=len(self._kinds))

        served = [node >> 1 for route in best for node in route]
        jobs = np.union1d(search.movable, served)
        prizes = search.problem.jobs["prize"][jobs]
        is_owed = (prizes == MUST_SERVE) & np.isin(jobs, served) | ~np.isin(jobs, search.movable)
        prizes[prizes == MUST_SERVE] = 1 + 2 * np.abs(costs).max() * len(best)
        prizes[is_owed] = math.inf

        row_of = np.zeros(len(search.problem.jobs), np.int32)
        row_of[jobs] = np.arange(len(jobs))
        is_last = (routes.nodes & 1).astype(bool)
        rows = row_of[routes.nodes[is_last] >> 1]
        starts = np.append(routes.records["start"], len(is_last))
        pointers = np.append(0, np.cumsum(is_last, dtype=np.int32))[starts]
        matrix = sparse.csc_array((np.ones(len(rows)), rows, pointers), (len(jobs), len(costs)))
        return table_of(matrix, kinds, costs, counts.tolist(), prizes)
