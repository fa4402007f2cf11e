"""The part of a planner's work that is free to change, and what any routes for it truly cost."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import zip_longest

import numpy as np

from engine.model import Route
from engine.routing.kernels import layout
from engine.routing.kernels.walk import MUST_SERVE
from engine.routing.orderings import reordered
from engine.routing.planner import Planner
from engine.routing.search import Score

Nodes = tuple[int, ...]
#: By the index of a vehicle.
Routes = dict[int, Nodes]

#: A gain below this share of the cost is rounding.
NEGLIGIBLE = 1e-7


class Case:
    """Vehicles, jobs and nodes are numbered as in the kernels."""

    def __init__(
        self,
        planner: Planner,
        offered: Collection[str],
        most_jobs: int | None,
        vehicles: Collection[str] | None,
    ) -> None:
        self.planner = planner
        self.problem = planner.problem()
        self.names = list(planner.vehicles)
        self._jobs = planner.board.jobs
        self._prices: dict[tuple[int, Nodes], float] = {}
        wanted = {
            index: tuple(self._jobs.nodes_of(planner.routes[name]))
            for index, name in enumerate(self.names)
            if vehicles is None or name in vehicles
        }
        #: A route that already breaks a rule has no cost to compare, so it is left alone.
        self.present: Routes = {v: r for v, r in wanted.items() if self.price(v, r) < math.inf}
        self.is_whole = len(self.present) == len(wanted)

        new = [self._jobs.slots[key] for key in planner.unplaced(list(dict.fromkeys(offered)))]
        #: The stops with which each route must start.
        self.heads = self._heads(None if most_jobs is None else max(0, most_jobs - len(new)))
        #: The vehicle of each job that cannot move to another.
        self.owners = {
            node >> 1: vehicle
            for vehicle, nodes in self.present.items()
            for node in nodes
            if node in self.heads[vehicle] or self.shape(node >> 1) == layout.ABOARD
        }
        placed = [job for job in _jobs_in(self.present.values()) if job not in self.owners]
        records = self.problem.jobs
        #: For each job that can move, what leaving it out costs: `MUST_SERVE`, or infinity if it
        #: may not be.
        self.prizes = {job: float(records["prize"][job]) for job in placed + new}
        self.prizes.update((job, math.inf) for job in placed if records["accepted"][job])
        self.twins = self._find_twins()

    def _heads(self, most_jobs: int | None) -> Routes:
        locked = self.problem.vehicles["locked"]
        fixed = {vehicle: int(locked[vehicle]) for vehicle in self.present}
        if most_jobs is not None:
            queues = [
                [
                    (vehicle, position)
                    for position in reversed(range(fixed[vehicle], len(nodes)))
                    if self._starts_job(nodes[position])
                ]
                for vehicle, nodes in self.present.items()
            ]
            last_first = [entry for turn in zip_longest(*queues) for entry in turn if entry]
            for vehicle, position in last_first[most_jobs:]:
                fixed[vehicle] = max(fixed[vehicle], position + 1)
        return {vehicle: nodes[: fixed[vehicle]] for vehicle, nodes in self.present.items()}

    def _starts_job(self, node: int) -> bool:
        return node & 1 == 0 or self.shape(node >> 1) == layout.VISIT

    def _find_twins(self) -> list[list[int]]:
        """All vehicles, in groups that could swap routes with no other effect."""
        groups = defaultdict(list)
        busy = set(self.owners.values())
        fields = [name for name in self.problem.vehicles.dtype.names or () if name != "kind"]
        for vehicle in self.present:
            likeness = (
                vehicle if vehicle in busy else None,
                self.problem.vehicles[fields][vehicle].item(),
                self.planner.situation(self.names[vehicle]).place.spot,
                self.abilities(vehicle),
            )
            groups[likeness].append(vehicle)
        return list(groups.values())

    def shape(self, job: int) -> int:
        return int(self.problem.jobs["shape"][job])

    def nodes_of(self, jobs: Iterable[int]) -> Nodes:
        ends = ((job, end) for job in jobs for end in (0, 1))
        return tuple(2 * job + end for job, end in ends if end or self.shape(job) == layout.TRIP)

    def owed(self, vehicle: int) -> Nodes:
        """The stops after its head that only this vehicle can make."""
        tail = self.present[vehicle][len(self.heads[vehicle]) :]
        return tuple(node for node in tail if node >> 1 in self.owners)

    def suited(self, vehicle: int) -> list[int]:
        """The jobs that can move and that this vehicle may take."""
        problem, exempt = self.problem, self.planner.evaluator.exempt
        return [
            job
            for job in self.prizes
            if np.all(problem.loads[job] <= problem.room[vehicle])
            and (
                not problem.barred[problem.jobs["needs"][job], vehicle]
                or (self.stops([2 * job + 1])[0].request, self.names[vehicle]) in exempt
            )
        ]

    def abilities(self, vehicle: int) -> tuple[object, ...]:
        return tuple(self.problem.room[vehicle]), tuple(self.suited(vehicle))

    def stops(self, nodes: Iterable[int]) -> Route:
        return self._jobs.route_of(list(nodes))

    def price(self, vehicle: int, nodes: Nodes) -> float:
        """By the planner's objective; infinity if the evaluator finds a rule broken."""
        if (vehicle, nodes) not in self._prices:
            name, route = self.names[vehicle], self.stops(nodes)
            priced = reordered(self.planner, name, route, fixed=len(route))
            is_sound = priced and self.planner.schedule(name, route).breach is None
            self._prices[vehicle, nodes] = priced.cost if priced and is_sound else math.inf
        return self._prices[vehicle, nodes]

    def score(self, routes: Routes) -> Score:
        served = set(_jobs_in(routes.values()))
        forgone = [prize for job, prize in self.prizes.items() if job not in served]
        cost = sum(self.price(vehicle, nodes) for vehicle, nodes in routes.items())
        cost += sum(prize for prize in forgone if prize != MUST_SERVE)
        unserved = len(self.prizes) + 1 if cost == math.inf else forgone.count(MUST_SERVE)
        return Score(unserved, cost)

    def better(self, standing: Routes, challenger: Routes) -> Routes:
        unserved, cost = self.score(standing)
        wins = self.score(challenger) < (unserved, cost - NEGLIGIBLE * abs(cost))
        return challenger if wins else standing

    def appended(self) -> Routes:
        """The present routes, with each offered job put last in a route where that pays."""
        routes, placed = self.present, set(_jobs_in(self.present.values()))
        for job in self.prizes:
            if job not in placed:
                nodes = self.nodes_of([job])
                ways = [{**routes, vehicle: routes[vehicle] + nodes} for vehicle in routes]
                routes = self.better(routes, min(ways, key=self.score))
        return routes

    def changes(self, routes: Routes) -> dict[str, Route]:
        """Among twins, each route goes to the one that has most of it now."""
        changes = {}
        for twins in self.twins:
            spare = [routes[vehicle] for vehicle in twins]
            for vehicle in sorted(twins, key=lambda twin: -len(self.present[twin])):
                present = self.present[vehicle]
                nodes = max(spare, key=lambda way: (len({*way} & {*present}), len(way)))
                spare.remove(nodes)
                if nodes != present:
                    changes[self.names[vehicle]] = self.stops(nodes)
        return changes


def _jobs_in(routes: Iterable[Nodes]) -> list[int]:
    return [node >> 1 for nodes in routes for node in nodes if node & 1]
