"""The anytime ruin-and-recreate search, on its own copy of a planner's routes."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from engine.model import Route
from engine.routing.board import widened
from engine.routing.kernels import layout, search
from engine.routing.kernels.routes import advance
from engine.routing.kernels.walk import (
    ACCEPTED_WEIGHT,
    MEMO,
    MUST_SERVE,
    POOLED,
)
from engine.routing.planner import Planner
from engine.routing.search_arrays import new_walk, with_tight_windows, with_true_kinds

_POOLED_ROUTES, _POOLED_NODES = 60_000, 2_000_000
#: Many small changes find room for an absent job sooner than few large ones.
_SQUEEZE_TUNING = {"mean_removed": 7.0, "longest_string": 5.0, "cross_chance": 0.0}
#: Below this many jobs, the search on a matrix can afford to look for short cuts.
_THOROUGH_JOBS = 30

#: The nodes of each vehicle's route.
Sequences = list[list[int]]


class Score(NamedTuple):
    """Lower is better."""

    #: Among the requests with no revenue.
    unserved: int
    cost: float


class Search:
    """Once made, it needs its planner no more, and its kernels run without the GIL."""

    def __init__(
        self,
        planner: Planner,
        offered: Collection[str] = (),
        *,
        seed: int = 0,
        growth: int = 12,
        detached: bool = False,
    ) -> None:
        """`offered` are requests in no route that it may add, and a route may grow by `growth`
        stops. Only a `detached` search may run while the planner changes.
        """
        problem, board = planner.problem(), planner.board
        board.sites.table_vehicles()
        if detached:
            # The table of legs is too large to copy each time. An entry that changes meanwhile
            # can only mislead the search, whose result is checked anyway.
            problem = layout.Problem(*(a if a is problem.legs else a.copy() for a in problem))
        if len(planner.requests) >= _THOROUGH_JOBS and not problem.settings["metric"][0]:
            problem = problem._replace(settings=problem.settings.copy())
            problem.settings["metric"] = True
        self.problem = problem = with_true_kinds(with_tight_windows(problem))
        self._vehicles = list(planner.vehicles)
        self._stops = board.jobs.names()
        self._slots = board.jobs.slots.copy()
        width = int(board.plan.routes["length"].max(initial=0)) + growth + 4
        self._plan = widened(board.plan, width, board.plan.carried.shape[2])
        self._kept = self._plan
        self._walk = new_walk(problem, width, len(planner.requests), seed)
        self._first = self.present()
        self._movable = self._find_movable([self._slots[key] for key in offered])
        self.restart(self._first)

    def _find_movable(self, offered: list[int]) -> np.ndarray:
        movable = np.zeros(len(self.problem.jobs), bool)
        movable[[node >> 1 for nodes in self._first for node in nodes] + offered] = True
        movable &= self.problem.jobs["shape"] != layout.ABOARD
        for index in np.flatnonzero(self.problem.vehicles["locked"]):
            movable[self._first[index][0] >> 1] = False
        return np.flatnonzero(movable)

    def restart(
        self,
        sequences: Sequences,
        *,
        offered: np.ndarray | None = None,
        vehicles: np.ndarray | None = None,
    ) -> None:
        """Go on from these routes, as the best so far.

        If given, only `offered` absent jobs and the routes of `vehicles` may change.
        """
        plan, walk, jobs = self._plan, self._walk, self.problem.jobs
        vehicle_of = np.full(len(jobs), layout.NOWHERE)
        lengths = [len(nodes) for nodes in sequences]
        flat = np.array([node for nodes in sequences for node in nodes], int)
        walk.best_nodes[np.arange(walk.best_nodes.shape[1]) < np.c_[lengths]] = flat
        vehicle_of[flat >> 1] = np.repeat(np.arange(len(lengths)), lengths)
        plan.rows["node"][:, 1:] = walk.best_nodes[:, :-1]
        plan.routes["length"] = walk.routes["best_length"] = lengths
        plan.routes["stale"], walk.routes["differs_from_best"] = True, False
        advance(self.problem, plan, np.zeros(len(lengths), layout.DRIVE), 0.0)
        self._kept = widened(plan, *plan.carried.shape[1:])

        is_absent = vehicle_of[self._movable] == layout.NOWHERE
        prizes = jobs["prize"][self._movable[is_absent]]
        walk.routes["closed"] = (
            False if vehicles is None else ~np.isin(range(len(lengths)), vehicles)
        )
        placed, absent = self._movable[~is_absent], self._movable[is_absent]
        absent = absent if offered is None else np.intersect1d(absent, offered)
        movable = np.append(placed[~walk.routes["closed"][vehicle_of[placed]]], absent)
        walk.movable[: len(movable)], walk.absent[: len(absent)] = movable, absent
        walk.jobs["vehicle"] = walk.jobs["kept_vehicle"] = vehicle_of
        walk.jobs["movable"], walk.jobs["absences"] = False, 0.0
        walk.jobs["movable"][movable] = True
        tally = walk.tally[0]
        tally["movable"], tally["absent"] = len(movable), len(absent)
        tally["used"], tally["fleet_limit"] = np.count_nonzero(lengths), len(lengths)
        tally["used_elsewhere"] = np.count_nonzero(walk.routes["closed"] * lengths)
        weights = np.where(jobs["accepted"][self._movable[is_absent]], ACCEPTED_WEIGHT, 1)
        tally["unserved"] = tally["best_unserved"] = weights[prizes == MUST_SERVE].sum()
        cost = plan.routes["cost"].sum() + prizes[prizes != MUST_SERVE].sum()
        tally["cost"] = tally["best_cost"] = cost

    def fill(self, shuffle: np.random.Generator | None = None) -> None:
        """Insert the absent jobs once each: first those that must be served, the earliest first."""
        absent = self._walk.absent[: self._walk.tally["absent"][0]]
        jobs, last_nodes = self.problem.jobs[absent], self.problem.nodes[2 * absent + 1]
        urgency = (-last_nodes["earliest"], -last_nodes["latest"], jobs["prize"] == MUST_SERVE)
        absent[:] = absent[np.lexsort(urgency)] if shuffle is None else shuffle.permutation(absent)
        self._iterate(search.FILL, np.zeros(len(absent)))

    def anneal(self, iterations: int, hot: float, cold: float, focus: str | None = None) -> None:
        """Cool from `hot` to `cold`, in units of `scale`; near one request, if `focus` names it."""
        if focus is None:
            self.tuning["focus"] = layout.NOWHERE
        else:
            job = self._slots[focus]
            self.tuning["focus"] = 2 * job + (self.problem.jobs["shape"][job] != layout.TRIP)
        steps = np.arange(iterations) * (math.log(cold / hot) / iterations)
        self._iterate(search.ANNEAL, hot * self.scale * np.exp(steps))

    def squeeze(self, iterations: int) -> bool:
        """Work towards one vehicle fewer, and return whether all jobs are in routes again."""
        usual = self._walk.tuning.copy()
        for field, value in _SQUEEZE_TUNING.items():
            self.tuning[field] = value
        self._iterate(search.SQUEEZE, np.zeros(iterations))
        self._walk.tuning[:] = usual
        return self.absent == 0

    def _iterate(self, task: int, temperatures: np.ndarray) -> None:
        if self._walk.tally["movable"][0] and self._vehicles:
            search.iterate(self.problem, self._plan, self._kept, self._walk, task, temperatures)

    @property
    def tuning(self) -> np.void:
        return self._walk.tuning[0]

    @property
    def scale(self) -> float:
        """What a typical leg costs; where legs are free, a typical stop."""
        routes = self._plan.routes
        in_use = np.arange(self._plan.rows.shape[1] - 1) < routes["length"][:, np.newaxis]
        stops = max(1, int(in_use.sum()))
        driving = self._plan.rows["leg_cost"][:, 1:][in_use].sum()
        opening = self.problem.vehicles["opening_cost"][routes["length"] > 0].sum()
        finishing = self.problem.settings["finish_rate"][0] * self.problem.vehicles["time"].sum()
        return float(driving or routes["cost"].sum() - opening - finishing) / stops

    @property
    def absent(self) -> int:
        return int(self._walk.tally["absent"][0])

    @property
    def jobs(self) -> int:
        return len(self._movable)

    @property
    def movable(self) -> np.ndarray:
        return self._movable

    @property
    def iterations(self) -> int:
        return int(self._walk.tally["iteration"][0])

    @property
    def score(self) -> Score:
        """Of the best routes."""
        tally = self._walk.tally[0]
        return Score(int(tally["best_unserved"]), float(tally["best_cost"]))

    def best(self) -> Sequences:
        return _sequences(self._walk.best_nodes, self._walk.routes["best_length"])

    def present(self) -> Sequences:
        """The routes that the walk has come to, which need not be the best."""
        return _sequences(self._plan.rows["node"][:, 1:], self._plan.routes["length"])

    def bare(self) -> Sequences:
        """The first routes without all that may be taken out of them and put back."""
        movable = set(self._movable.tolist())
        return [[node for node in nodes if node >> 1 not in movable] for nodes in self._first]

    @property
    def routes(self) -> np.ndarray:
        """Of the present routes."""
        return self._plan.routes

    def keep_pool(self) -> None:
        """From now on, remember the routes tried."""
        pool, nodes = np.zeros(2 * _POOLED_ROUTES, POOLED), np.zeros(_POOLED_NODES, np.int32)
        self._walk = self._walk._replace(pool=pool, pool_nodes=nodes)
        self._walk.tally["pooled"] = self._walk.tally["pooled_nodes"] = 0

    def pool(self) -> tuple[np.ndarray, np.ndarray]:
        """The `POOLED` routes, and their nodes."""
        routes = self._walk.pool[np.flatnonzero(self._walk.pool["length"])]
        nodes = self._walk.pool_nodes[: self._walk.tally["pooled_nodes"][0]]
        return routes, nodes

    def remember(self, entries: int) -> None:
        """Make room to remember so many insertions, a power of 2; it pays in a long search."""
        self._walk = self._walk._replace(memory=np.zeros(entries, MEMO))

    def changes(self, sequences: Sequences | None = None) -> dict[str, Route]:
        """The best routes, or these, where they differ from those that the search was made with."""
        return {
            vehicle: tuple(self._stops[node] for node in nodes)
            for vehicle, nodes, first in zip(
                self._vehicles, sequences or self.best(), self._first, strict=True
            )
            if nodes != first
        }


def _sequences(nodes: np.ndarray, lengths: np.ndarray) -> Sequences:
    rows = nodes[:, : lengths.max(initial=0)].tolist()
    return [row[:length] for row, length in zip(rows, lengths.tolist(), strict=True)]
