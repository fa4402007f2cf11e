"""Legs between places for one kind of vehicle."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.model import Place
from engine.travel.base import Table
from engine.travel.roads.hierarchy import Hierarchy, Searcher, pack_seeds
from engine.travel.roads.kernels.search import NO_WAY
from engine.travel.roads.snapping import Position, Snapper
from engine.travel.roads.streets import Groups
from engine.travel.roads.turns import Turns
from engine.travel.roads.weights import CLOSED_STRETCH, km_in, minutes_in, part_of

_PLACES_KEPT = 50_000
_DRIVES_KEPT = 5_000


class Anchor(NamedTuple):
    """A place, ready for searches from it and to it."""

    positions: list[Position]
    departures: bytes
    arrivals: bytes
    #: Only closed streets lead to it.
    is_cut_off: bool


class Drive(NamedTuple):
    """The best way from one place to another."""

    minutes: float
    km: float
    #: The states whose junctions are reached, and the weight up to each. Empty within one edge.
    states: np.ndarray
    weights: np.ndarray
    #: All its weight, and the state that it keeps to if it stays within one edge.
    weight: int = 0
    within: int | None = None


class _Anchors(dict[Place, Anchor]):
    """Each quote looks up thousands, and `lru_cache` spends as long again on keeping its order."""

    def __init__(self, find: Callable[[Place], Anchor]) -> None:
        self._find = find

    def __missing__(self, place: Place) -> Anchor:
        if len(self) >= _PLACES_KEPT:
            self.clear()
        self[place] = anchor = self._find(place)
        return anchor


class Network:
    def __init__(
        self, turns: Turns, hierarchy: Hierarchy, snapper: Snapper, is_cut_off: np.ndarray
    ) -> None:
        """`is_cut_off` is by state."""
        self.turns = turns
        self.hierarchy = hierarchy
        self.snapper = snapper
        self._is_cut_off = is_cut_off
        self._has_closures = bool((turns.entry >= CLOSED_STRETCH).any())
        self._count = len(turns.edge)
        self._state_of_node = np.argsort(hierarchy.rank).astype(np.int32)
        self._arcs_into = Groups(turns.head, self._count)
        self._searcher = Searcher(hierarchy)
        self.anchor = _Anchors(self._anchor).__getitem__
        self.drive = lru_cache(_DRIVES_KEPT)(self._drive)
        self.place_of = lru_cache(_PLACES_KEPT)(snapper.place_of)
        #: By junction and destination: a drive that passes the junction, and at which step.
        self._passing: dict[tuple[Place, Place], tuple[Drive, int]] = {}

    def table(self, origins: Sequence[Place], destinations: Sequence[Place]) -> Table:
        starts, ends = list(map(self.anchor, origins)), list(map(self.anchor, destinations))
        weights = self._searcher.table(
            [start.departures for start in starts], [end.arrivals for end in ends]
        )
        no_way = weights >= NO_WAY
        if self._has_closures:
            no_way |= (weights >= CLOSED_STRETCH) & np.array([end.is_cut_off for end in ends], bool)
        table = Table(minutes_in(weights), km_in(weights))
        if no_way.any():
            table.minutes[no_way] = table.km[no_way] = np.inf
            for row in np.flatnonzero(no_way.all(axis=1)).tolist():
                if not starts[row].positions:  # Even off the map, a leg to the same spot is zero.
                    same = [place.spot == origins[row].spot for place in destinations]
                    table.minutes[row, same] = table.km[row, same] = 0.0
        return table

    def junction_on(self, drive: Drive, step: int, destination: Place) -> Place:
        """The way on from there is asked for next, and is noted so that it needs no search."""
        junction = self.place_of(drive.states.item(step))
        if len(self._passing) >= _DRIVES_KEPT:
            self._passing.clear()
        self._passing[junction, destination] = drive, step
        return junction

    def last_position(self, drive: Drive, destination: Place) -> Position:
        """Which of its positions a drive reaches a place at."""
        positions = self.anchor(destination).positions
        if drive.within is not None:
            return next(position for position in positions if position.state == drive.within)
        last_step = (int(drive.states[-1]), drive.weight - int(drive.weights[-1]))
        return next(position for position in positions if last_step in self._approaches(position))

    def _anchor(self, place: Place) -> Anchor:
        """A search leaves from the junction ahead of a place and arrives from one behind it.

        Two places on one edge meet at the edge's spare node instead. The origin counts back to
        the start of the edge, so that the sum is the piece between them.
        """
        positions = self.snapper.positions(place)
        rank = self.hierarchy.rank.item
        departures, arrivals = [], []
        for position in positions:
            whole = self.turns.drive.item(position.state)
            behind = part_of(whole, position.share)
            spare_node = self._count + position.state
            back = (0 if position.share else self.turns.entry.item(position.state)) - behind
            departures += [(rank(position.state), back + whole), (spare_node, back)]
            arrivals += [(rank(state), weight) for state, weight in self._approaches(position)]
            arrivals.append((spare_node, behind))
        is_cut_off = all(self._is_cut_off[position.state] for position in positions)
        return Anchor(positions, pack_seeds(departures), pack_seeds(arrivals), is_cut_off)

    def _approaches(self, position: Position) -> list[tuple[int, int]]:
        """The states just before a position, each with the weight from there."""
        turns = self.turns
        behind = part_of(turns.drive.item(position.state), position.share)
        arcs = self._arcs_into[position.state]
        return [(turns.tail.item(arc), turns.turn.item(arc) + behind) for arc in arcs]

    def _drive(self, origin: Place, destination: Place) -> Drive:
        if passing := self._passing.get((origin, destination)):
            return _rest_of(*passing)
        end = self.anchor(destination)
        weight, way = self._searcher.way(self.anchor(origin).departures, end.arrivals)
        nodes, weights = way["node"], way["weight"]
        if weight >= (CLOSED_STRETCH if end.is_cut_off else NO_WAY):
            length = 0.0 if origin.spot == destination.spot else math.inf
            return Drive(length, length, nodes[:0], weights[:0])
        minutes, km = minutes_in(weight), km_in(weight)
        if nodes[0] >= self._count:
            return Drive(minutes, km, nodes[:0], weights[:0], weight, int(nodes[0]) - self._count)
        return Drive(minutes, km, self._state_of_node[nodes], weights.copy(), weight)


def _rest_of(drive: Drive, step: int) -> Drive:
    """Any part of a best way is a best way."""
    behind = drive.weights.item(step)
    weight = drive.weight - behind
    states, weights = drive.states[step:], drive.weights[step:] - behind
    return Drive(minutes_in(weight), km_in(weight), states, weights, weight)
