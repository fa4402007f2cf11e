"""The public benchmark files, read and checked with none of Fleetdesk's code.

A plan is a list of routes, and a route is a list of node numbers without the depot.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

_ROUNDING = 1e-5
#: The peers count in whole numbers, so they get thousandths.
SCALE = 1000


class InvalidPlanError(Exception):
    pass


class Node(NamedTuple):
    x: float
    y: float
    load: float
    earliest: float
    latest: float
    service: float


class Instance(NamedTuple):
    nodes: list[Node]
    #: The delivery of each pickup.
    pairs: dict[int, int]
    vehicles: int
    capacity: float
    matrix: list[list[float]] | None = None
    end: int = 0
    max_ride: float = math.inf
    max_duration: float = math.inf

    def leg(self, a, b):
        """Both its time and its cost."""
        return self.matrix[a][b] if self.matrix else math.dist(self.nodes[a][:2], self.nodes[b][:2])

    def scaled_legs(self):
        """Costs to the nearest unit, and times rounded up, so that a peer's plan is truly valid."""
        numbers = range(len(self.nodes))
        legs = SCALE * np.array([[self.leg(a, b) for b in numbers] for a in numbers])
        return np.rint(legs).astype(np.int64), np.ceil(legs).astype(np.int64)

    def scaled_nodes(self):
        return [Node(*(round(SCALE * number) for number in node)) for node in self.nodes]


def _numbers(lines):
    return [[float(word) for word in line.split()] for line in lines if line.strip()]


def _paired(rows):
    return [Node(*row[1:7]) for row in rows], {int(row[0]): int(row[8]) for row in rows if row[8]}


def read_li_lim(path):
    (vehicles, capacity, _), *rows = _numbers(path.read_text().splitlines())
    return Instance(*_paired(rows), int(vehicles), capacity)


def read_sartori_buriol(path):
    heading, rest = path.read_text().split("NODES")
    rows, matrix = (_numbers(part.splitlines()) for part in rest.split("EOF")[0].split("EDGES"))
    nodes, pairs = _paired(rows)
    return Instance(nodes, pairs, len(pairs), float(heading.split("CAPACITY:")[1]), matrix)


def read_cordeau(path):
    (vehicles, _, duration, capacity, ride), *rows = _numbers(path.read_text().splitlines())
    nodes = [Node(x, y, load, *window, service) for _, x, y, service, load, *window in rows]
    count, has_closing_depot = divmod(len(nodes) - 1, 2)
    pairs = {pickup: pickup + count for pickup in range(1, count + 1)}
    end = len(nodes) - 1 if has_closing_depot else 0
    return Instance(nodes, pairs, int(vehicles), capacity, None, end, ride, duration)


def check(instance, plan):
    """The vehicles used and the cost of a plan that keeps every rule."""
    tours = [[0, *route, instance.end] for route in plan if route]
    visited = sorted(node for route in plan for node in route)
    if visited != sorted([*instance.pairs, *instance.pairs.values()]):
        raise InvalidPlanError(f"{len(visited)} stops for {2 * len(instance.pairs)} tasks")
    if len(tours) > instance.vehicles:
        raise InvalidPlanError("too many vehicles")
    for tour in tours:
        _check_loads(instance, tour)
        _check_times(instance, tour)
    return len(tours), sum(instance.leg(a, b) for tour in tours for a, b in pairwise(tour))


def _check_loads(instance, tour):
    load = 0.0
    for at, node in enumerate(tour):
        if node in instance.pairs and instance.pairs[node] not in tour[at:]:
            raise InvalidPlanError(f"load {node} is not delivered")
        load += instance.nodes[node].load
        if load > instance.capacity:
            raise InvalidPlanError(f"overloaded at {node}")


def _check_times(instance, tour):
    """Each rule says that one stop begins at least so long after another: Bellman-Ford's case."""
    nodes = [instance.nodes[node] for node in tour]
    gaps = [
        (at, at + 1, nodes[at].service + instance.leg(a, b))
        for at, (a, b) in enumerate(pairwise(tour))
    ]
    gaps += [
        (tour.index(instance.pairs[node]), at, -instance.max_ride - nodes[at].service)
        for at, node in enumerate(tour)
        if node in instance.pairs
    ]
    gaps.append((len(tour) - 1, 0, -instance.max_duration))
    begins = [node.earliest for node in nodes]
    for _ in range(len(tour) + 1):
        before = begins.copy()
        for first, second, gap in gaps:
            begins[second] = max(begins[second], begins[first] + gap - _ROUNDING * (gap < 0))
        for number, node, begin in zip(tour, nodes, begins, strict=True):
            if begin > node.latest + _ROUNDING:
                raise InvalidPlanError(f"late at {number}")
        if begins == before:
            return
    raise InvalidPlanError("a ride or a route is too long")
