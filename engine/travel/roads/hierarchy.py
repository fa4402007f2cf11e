"""The contraction hierarchy over a graph of turns, as seen from Python."""

import threading
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from engine.travel.roads.kernels import contraction, heap, search
from engine.travel.roads.kernels.search import NO_WAY, NONE
from engine.travel.roads.turns import Turns

_NODES_PER_REPORT = 2000
#: The steps that a witness search may take. Fewer only add needless shortcuts.
_WITNESS_STEPS = 400
_PLACES_WORTH_KEEPING = 250
_GROWTH_KEPT = 1.5
#: Each row passes over all that is kept, so for so many a fresh, shorter list is quicker.
_ROWS_WORTH_A_LISTING = 16

#: Told the share that is done.
Report = Callable[[float], None]


class Hierarchy(NamedTuple):
    """Node `rank[state]` is a state. Past those come as many nodes that have no arcs."""

    rank: np.ndarray
    first_forward: np.ndarray
    forward: np.ndarray
    first_backward: np.ndarray
    backward: np.ndarray


def build_hierarchy(
    turns: Turns, report: Report | None = None, rank: np.ndarray | None = None
) -> Hierarchy:
    """Given the `rank` of a like graph, it skips the choice of an order and is much quicker."""
    work = _start(turns, rank)
    counts = work.counts[0]
    while counts["waiting"]:
        if report:
            report((1 - counts["waiting"] / len(work.nodes)) ** 3)  # The last nodes take longest.
        if not contraction.contract(work, _NODES_PER_REPORT, rank is not None):
            work = work._replace(arcs=np.concatenate((work.arcs, np.zeros_like(work.arcs))))

    rank = work.nodes["rank"].copy()
    arcs = work.arcs[: counts["arcs"]]
    is_up = rank[arcs["tail"]] < rank[arcs["head"]]
    forward = _upward(arcs[is_up], "tail", "head", rank)
    return Hierarchy(rank, *forward, *_upward(arcs[~is_up], "head", "tail", rank))


def _start(turns: Turns, rank: np.ndarray | None) -> contraction.Contraction:
    count, arc_count = len(turns.edge), len(turns.tail)
    nodes = np.zeros(count, contraction.NODE)
    nodes["first_out"] = nodes["first_in"] = nodes["to_beat"] = NONE
    nodes["distance"] = NO_WAY

    arcs = np.zeros(2 * arc_count + 1, contraction.ARC)
    given = arcs[:arc_count]
    given["tail"], given["head"], given["middle"], given["hops"] = turns.tail, turns.head, NONE, 1
    given["weight"] = turns.turn + turns.drive[turns.head]

    waiting = np.zeros(count, heap.ENTRY)  # A sorted array is a heap.
    waiting["node"] = np.arange(count) if rank is None else np.argsort(rank)
    waiting["key"] = np.arange(count) - count
    counts = np.array([(0, count)], contraction.COUNTS)
    frontier, touched = np.zeros(_WITNESS_STEPS, heap.ENTRY), np.zeros(_WITNESS_STEPS, np.int32)
    work = contraction.Contraction(nodes, arcs, counts, waiting, frontier, touched)
    contraction.link(work, arc_count)
    return work


def _upward(
    arcs: np.ndarray, lower: str, higher: str, rank: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    arcs = arcs[np.argsort(rank[arcs[lower]], kind="stable")]
    upward = np.zeros(len(arcs), search.UP_ARC)
    upward["node"], upward["weight"] = rank[arcs[higher]], arcs["weight"]
    upward["middle"] = np.where(arcs["middle"] == NONE, NONE, rank[arcs["middle"]])
    first = np.searchsorted(rank[arcs[lower]], np.arange(2 * len(rank) + 1))
    return first.astype(np.int32), upward


def pack_seeds(seeds: Iterable[tuple[int, int]]) -> bytes:
    """The nodes and weights that stand for one place, in a form that is quick to join."""
    return np.array([*seeds, (NONE, 0)], np.int64).tobytes()


class _Tables:
    """Tables in one direction.

    The engine asks again and again for nearly the same long list of places, so what lies above
    such lists is kept, until too much of it belongs to places that have gone.
    """

    def __init__(self, few: search.Side, many: search.Side) -> None:
        self._few, self._many = few, many
        self._kept = _side(many.first_arc, many.arcs)
        self._known = search.NOTHING_LISTED
        self._most_arcs = 0.0

    def table(self, few: Sequence[bytes], many: Sequence[bytes]) -> np.ndarray:
        weights = np.empty((len(few), len(many)), np.int64)
        rows, columns = (np.frombuffer(b"".join(seeds), search.SEED) for seeds in (few, many))
        if len(many) < _PLACES_WORTH_KEEPING or len(few) >= _ROWS_WORTH_A_LISTING:
            search.fill_table(self._few, rows, self._many, columns, search.NOTHING_LISTED, weights)
            return weights
        is_stale = self._known.arcs >= self._most_arcs
        known = search.NOTHING_LISTED if is_stale else self._known
        self._known = search.fill_table(self._few, rows, self._kept, columns, known, weights)
        if is_stale:
            self._most_arcs = _GROWTH_KEPT * self._known.arcs
        return weights


class Searcher(threading.local):
    """Each thread gets its own room to search in."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self._forward = _side(hierarchy.first_forward, hierarchy.forward)
        self._backward = _side(hierarchy.first_backward, hierarchy.backward)
        self._way = np.empty(len(hierarchy.first_forward), search.SEED)
        self._to_many = _Tables(self._forward, self._backward)
        self._from_many = _Tables(self._backward, self._forward)

    def table(self, origins: Sequence[bytes], destinations: Sequence[bytes]) -> np.ndarray:
        if len(origins) <= len(destinations):
            return self._to_many.table(origins, destinations)
        return self._from_many.table(destinations, origins).T

    def way(self, origin: bytes, destination: bytes) -> tuple[int, np.ndarray]:
        """The least weight, and the nodes passed with the weight up to each."""
        start, end = np.frombuffer(origin, search.SEED), np.frombuffer(destination, search.SEED)
        weight, length = search.find_way(self._forward, start, self._backward, end, self._way)
        return weight, self._way[:length].copy()


def _side(first_arc: np.ndarray, arcs: np.ndarray) -> search.Side:
    count = len(first_arc)
    return search.Side(
        first_arc,
        arcs,
        marks=np.zeros(count // 64 + 1, np.int64),
        listed=np.empty(count, np.int32),
        distance=np.empty(count, np.int64),
        parent=np.empty(count, np.int32),
        slot=np.zeros(count, np.int32),
        slot_arcs=np.empty(len(arcs), search.SLOT_ARC),
    )
