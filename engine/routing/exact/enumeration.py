"""Tiny cases: the best order for every vehicle and set of jobs, then the best partition."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations

from engine.routing import orderings
from engine.routing.exact.budget import Budget
from engine.routing.exact.case import Case, Nodes, Routes
from engine.routing.exact.network import keeps_triangle_inequality
from engine.routing.exact.partition import Column, best_partition
from engine.routing.kernels.walk import MUST_SERVE

_MOST_JOBS = 8
#: Steps of branch and bound at worst, if the circuit model would do as well, and if it would not.
_MOST_STEPS = 5e6
_MOST_STEPS_ALONE = 2e8


def suits(case: Case, alone: bool = False) -> bool:
    """`alone` says that the circuit model is no choice."""
    if len(case.prizes) > _MOST_JOBS:
        return False
    settings = case.problem.settings[0]
    steps = sum(
        _steps(case.owed(vehicle) + case.nodes_of(jobs))
        for vehicle, *_ in case.twins
        for jobs in _subsets(case.suited(vehicle))
    )
    if steps > (_MOST_STEPS if settings["steady"] and not alone else _MOST_STEPS_ALONE):
        return False
    # Branch and bound relies on that, which roads do not quite keep.
    return not settings["metric"] or keeps_triangle_inequality(case)


def solve(case: Case, budget: Budget) -> tuple[Routes, bool]:
    fallback = case.appended()
    ways = list(all_ways(case, budget))
    if not budget.left:
        return fallback, False
    # A vehicle that owes stops must have a route, which a job of its own sees to.
    prizes = case.prizes | dict.fromkeys(case.owners, math.inf)
    idle = [case.price(v, ()) if v not in case.owners.values() else 0.0 for v, *_ in case.twins]
    columns = [
        Column(kind, [node >> 1 for node in nodes if node & 1], cost - idle[kind])
        for kind, nodes, cost in ways
    ]
    dearest = max((abs(column.cost) for column in columns), default=0.0)
    above_all = 1 + 2 * dearest * len(prizes) + sum(p for p in prizes.values() if p < MUST_SERVE)
    prizes = {job: above_all if prize == MUST_SERVE else prize for job, prize in prizes.items()}
    counts = [len(twins) for twins in case.twins]
    found = best_partition(
        columns, counts, prizes, seconds=budget.left, repeatable=budget.repeatable
    )
    if found is None:
        return fallback, False
    routes: Routes = dict.fromkeys(case.present, ())
    spare = [twins.copy() for twins in case.twins]
    for kind, nodes, _ in (ways[index] for index in found.chosen):
        routes[spare[kind].pop()] = nodes
    return case.better(fallback, routes), found.proven and case.score(routes).cost < math.inf


def all_ways(case: Case, budget: Budget) -> Iterator[tuple[int, Nodes, float]]:
    """For each group of twins and each set of jobs that it can serve, the best route."""
    for kind, (vehicle, *_) in enumerate(case.twins):
        head, owed = case.heads[vehicle], case.owed(vehicle)
        for jobs in _subsets(case.suited(vehicle)):
            rest = owed + case.nodes_of(jobs)
            cost, nodes = _best_order(case, vehicle, head, rest, budget)
            if nodes:
                yield kind, nodes, cost


def _best_order(
    case: Case, vehicle: int, head: Nodes, rest: Nodes, budget: Budget
) -> tuple[float, Nodes]:
    """`reordered` gives up after a while, so it gets only pieces that it is sure to finish."""
    if not budget.left:
        return math.inf, ()
    if not rest or len(head) + _steps(rest) < orderings.EFFORT:
        name, route = case.names[vehicle], case.stops(head + rest)
        best = orderings.reordered(case.planner, name, route, fixed=len(head))
        if best is None:
            return math.inf, ()
        return best.cost, tuple(case.planner.board.jobs.nodes_of(best.route))
    return min(
        _best_order(case, vehicle, (*head, node), rest[:at] + rest[at + 1 :], budget)
        for at, node in enumerate(rest)
        if node & 1 == 0 or node - 1 not in rest
    )


def _subsets(jobs: list[int]) -> Iterator[tuple[int, ...]]:
    for size in range(len(jobs) + 1):
        yield from combinations(jobs, size)


def _steps(nodes: Nodes) -> int:
    pairs = sum(node & 1 == 0 for node in nodes)
    return _beginnings(pairs, len(nodes) - 2 * pairs)


@cache
def _beginnings(pairs: int, singles: int) -> int:
    """How many ways there are to begin an order of so many pairs of stops and single stops."""
    by_pickup = pairs * (1 + _beginnings(pairs - 1, singles + 1)) if pairs else 0
    return by_pickup + (singles * (1 + _beginnings(pairs, singles - 1)) if singles else 0)
