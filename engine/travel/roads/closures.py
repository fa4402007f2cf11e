"""Which stretches closing a street takes away, and what that cuts off."""

import numpy as np
from scipy.sparse.csgraph import dijkstra

from engine.model import Place
from engine.travel.roads.snapping import REACH_KM, Finder, Lines
from engine.travel.roads.streets import Groups
from engine.travel.roads.turns import Turns, as_matrix, mainland
from engine.travel.roads.weights import CLOSED_STRETCH


class Blocks:
    """Finds the piece of street between two junctions that a user points at.

    Stretches also end where only the tags change or a path crosses, so a block may have several.
    """

    def __init__(self, lines: Lines, profile_number: int) -> None:
        streets = self._streets = lines.streets
        kmh = streets.kmh[profile_number]
        self._is_drivable = kmh[::2] + kmh[1::2] > 0
        self._finder = Finder(lines, self._is_drivable)
        self._leaving = Groups(streets.end_junction[streets.edges ^ 1], len(kmh))

    def edges_at(self, place: Place) -> np.ndarray:
        """The block's edges in a row, from one end to the other; none if no street is near."""
        nearest = None if place.lat is None else self._finder.nearest(place)
        if nearest is None or nearest.km_away > REACH_KM:
            return np.empty(0, int)
        edges = [2 * nearest.stretch]
        for _ in range(2):
            while len(exits := self._exits(edges[-1])) == 1 and exits[0] != edges[0]:
                edges += exits
            edges = [edge ^ 1 for edge in reversed(edges)]
        return np.array(edges)

    def _exits(self, edge: int) -> list[int]:
        leaving = self._leaving[self._streets.end_junction[edge]]
        return [out for out in leaving if out != edge ^ 1 and self._is_drivable[out // 2]]


def cut_off(turns: Turns, is_closed: np.ndarray) -> np.ndarray:
    """By state: whether it lies behind closed streets. Those streets themselves do not."""
    is_open = turns.turn < CLOSED_STRETCH
    rest = turns._replace(tail=turns.tail[is_open], head=turns.head[is_open])
    sources = np.flatnonzero(mainland(rest))
    steps = dijkstra(as_matrix(rest), indices=sources, min_only=True, unweighted=True)
    return np.isinf(steps) & ~is_closed[turns.edge]
