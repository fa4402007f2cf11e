"""Which nodes could well follow one another."""

import math

from engine.compiled import inlined, step
from engine.routing.kernels.layout import NOWHERE, TRIP, VACANT, Problem, Record
from engine.routing.kernels.legs import leg
from engine.routing.kernels.walk import Walk

#: What a minute that must be waited between two nodes counts for, beside a minute of driving.
_WAIT_WEIGHT = 0.7


@inlined
def know_neighbours(problem: Problem, walk: Walk, node: int) -> None:
    if walk.neighbours[node, 0] == NOWHERE:
        _find_neighbours(problem, walk, node)


@step
def _find_neighbours(problem: Problem, walk: Walk, node: int) -> None:
    """The node itself comes first, and `NOWHERE` pads the list."""
    nearest, closeness = walk.neighbours[node], walk.closeness
    for rank in range(len(nearest)):
        closeness[rank] = math.inf
    for other in range(len(problem.nodes)):
        shape = problem.jobs[other >> 1].shape
        if shape == VACANT or (shape != TRIP and other & 1 == 0):
            continue
        gap = -1.0 if other == node else _gap(problem, problem.nodes[node], problem.nodes[other])
        rank = len(nearest) - 1
        if gap >= closeness[rank]:
            continue
        while rank > 0 and closeness[rank - 1] > gap:
            nearest[rank], closeness[rank] = nearest[rank - 1], closeness[rank - 1]
            rank -= 1
        nearest[rank], closeness[rank] = other, gap


@inlined
def _gap(problem: Problem, a: Record, b: Record) -> float:
    minutes, _ = leg(problem, problem.vehicles[0], a.site, b.site)
    apart = max(0.0, b.earliest - a.latest, a.earliest - b.latest)
    return min(minutes, 1e9) + _WAIT_WEIGHT * apart
