"""The circuit model's choices: who serves each job, and which stop follows which."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from ortools.sat.python.cp_model import CpModel, CpSolver, CpSolverSolutionCallback, IntVar

from engine.routing.exact.case import Case, Nodes, Routes
from engine.routing.exact.network import Arc, Fleet, fleets_of, start_of

#: A number, a variable or a sum of them.
Expression = Any


class Link(NamedTuple):
    fleet: Fleet
    arc: Arc
    driven: IntVar


class Tours:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.model = model = CpModel()
        #: The terms of the objective.
        self.costs: list[Expression] = []
        self.fleets = fleets_of(case)
        jobs = [*case.prizes, *case.owners]
        self.nodes = case.nodes_of(jobs)
        self.served = {job: model.new_bool_var("") for job in jobs}
        self.idle = {vehicle: model.new_bool_var("") for vehicle in case.present}
        #: For each job, the fleets that might serve it, and whether they do.
        self.takers: dict[int, list[tuple[Fleet, IntVar]]] = defaultdict(list)
        self.links: list[Link] = []
        self._driven: dict[int, dict[tuple[int, int | None], IntVar]] = {}
        for fleet in self.fleets:
            self._add_fleet(fleet)
        self.entering: dict[int | None, list[Link]] = defaultdict(list)
        for link in self.links:
            self.entering[link.arc.head].append(link)
        for job, served in self.served.items():
            model.add(sum(takes for _, takes in self.takers[job]) == served)
            if case.prizes.get(job, math.inf) == math.inf:
                model.add(served == 1)
        for twins in case.twins:
            for vehicle, twin in pairwise(twins):
                model.add(self._first_stop(vehicle) >= self._first_stop(twin))

    def _add_fleet(self, fleet: Fleet) -> None:
        model = self.model
        links = [Link(fleet, arc, model.new_bool_var("")) for arc in fleet.arcs]
        self.links += links
        driven = {(link.arc.tail, link.arc.head): link.driven for link in links}
        jobs = sorted({arc.head >> 1 for arc in fleet.arcs if arc.head is not None})
        points = [None, *map(start_of, fleet.vehicles), *self.case.nodes_of(jobs)]
        number = {point: at for at, point in enumerate(points)}
        arcs: list[tuple[int, int, Any]] = []
        for vehicle in fleet.vehicles:
            self._driven[vehicle] = driven
            driven[start_of(vehicle), None] = self.idle[vehicle]
            arcs.append((0, number[start_of(vehicle)], True))
            if vehicle in self.case.owners.values():
                model.add(self.idle[vehicle] == 0)
            else:
                self.costs.append(self.case.price(vehicle, ()) * self.idle[vehicle])
        arcs += [(number[tail], number[head], chosen) for (tail, head), chosen in driven.items()]
        for job in jobs:
            takes = model.new_bool_var("")
            self.takers[job].append((fleet, takes))
            arcs += [(number[node], number[node], ~takes) for node in self.case.nodes_of([job])]
        model.add_multiple_circuit(arcs)

    def _first_stop(self, vehicle: int) -> Expression:
        """0 for none. Twins are kept in order of this, so that each plan is met only once."""
        return sum(
            (head + 1) * driven
            for (tail, head), driven in self._driven[vehicle].items()
            if tail == start_of(vehicle) and head is not None
        )

    def between_stops(self) -> Iterator[tuple[int, int, IntVar]]:
        """The tail, head and choice of each arc but those to the end of a route."""
        for _, arc, driven in self.links:
            if arc.head is not None:
                yield arc.tail, arc.head, driven

    def arcs_of(self, vehicle: int, nodes: Nodes) -> list[IntVar]:
        points: list[Any] = [start_of(vehicle), *nodes, None]
        return [self._driven[vehicle][pair] for pair in pairwise(points)]

    def hint(self, routes: Routes) -> None:
        chosen: set[int] = set()
        for twins in self.case.twins:
            in_order = sorted((routes[vehicle] for vehicle in twins), reverse=True)
            for vehicle, nodes in zip(twins, in_order, strict=True):
                chosen.update(arc.index for arc in self.arcs_of(vehicle, nodes))
        self.model.clear_hints()
        for arc in [*self.idle.values(), *(link.driven for link in self.links)]:
            self.model.add_hint(arc, arc.index in chosen)

    def routes_in(self, solution: CpSolver | CpSolverSolutionCallback) -> Routes:
        after = {a: b for a, b, driven in self.between_stops() if solution.boolean_value(driven)}
        routes = {}
        for vehicle in self.case.present:
            points = [start_of(vehicle)]
            while points[-1] in after:
                points.append(after[points[-1]])
            routes[vehicle] = tuple(points[1:])
        return routes
