"""Searching the hierarchy. Nodes are numbered by rank, so a search only ever goes to higher ones.

The upward graph has no cycles, so no search needs a heap: it lists the nodes above its seeds in
order and passes over them once. A table shares that list among all its columns, as in RPHAST
(Delling, Goldberg and Werneck, 2011).
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from engine.compiled import inlined, kernel, step

NO_WAY = 1 << 61
NONE = -1

#: `middle` is the node that a shortcut skips, or `NONE`.
UP_ARC = np.dtype([("node", np.int32), ("middle", np.int32), ("weight", np.int64)])
#: Where a search starts. In a list for several places, each place ends with the node `NONE`.
SEED = np.dtype([("node", np.int64), ("weight", np.int64)])
#: An arc between the slots of two listed nodes.
SLOT_ARC = np.dtype([("lower", np.int32), ("higher", np.int32), ("weight", np.int64)])


class Side(NamedTuple):
    """The arcs that lead up from each node, forward or backward, and room to search them."""

    first_arc: np.ndarray
    arcs: np.ndarray
    #: A bit for each node that is yet to be listed.
    marks: np.ndarray
    #: By slot: the nodes above the seeds, their distances, and the slots they were reached from.
    listed: np.ndarray
    distance: np.ndarray
    parent: np.ndarray
    #: By node; stale for one that is not listed.
    slot: np.ndarray
    #: The arcs of the listed nodes, each after those of the node that it leads up to.
    slot_arcs: np.ndarray


class Listing(NamedTuple):
    nodes: int
    arcs: int


NOTHING_LISTED = Listing(0, 0)


@kernel
def fill_table(
    few: Side,
    few_seeds: np.ndarray,
    many: Side,
    many_seeds: np.ndarray,
    known: Listing,
    table: np.ndarray,
) -> Listing:
    """The weight between each of a few places (rows) and each of many.

    It extends what is `known` to be listed in `many` from earlier calls, and returns the whole.
    """
    listing = _list_above(many, many_seeds, known)
    start = 0
    for row in range(table.shape[0]):
        end = start
        while few_seeds[end].node != NONE:
            end += 1
        _descend(few, _climb(few, few_seeds[start:end]), many, listing)
        _read_row(many, many_seeds, table[row])
        start = end + 1
    return listing


@kernel
def find_way(
    forward: Side, origin: np.ndarray, backward: Side, destination: np.ndarray, way: np.ndarray
) -> tuple[int, int]:
    """The least weight, and the number of nodes passed, written to `way` with the weight so far."""
    forward_count, backward_count = _climb(forward, origin), _climb(backward, destination)
    best, top = NO_WAY, NONE
    for slot in range(forward_count):
        node = forward.listed[slot]
        if _is_listed(backward, backward_count, node):
            weight = forward.distance[slot] + backward.distance[backward.slot[node]]
            if 0 <= weight < best:
                best, top = weight, node
    return best, 0 if top == NONE else _unpack(forward, backward, top, way)


@inlined
def _is_listed(side: Side, count: int, node: int) -> bool:
    return count > 0 and side.slot[node] < count and side.listed[side.slot[node]] == node


@step
def _list_above(side: Side, seeds: np.ndarray, known: Listing) -> Listing:
    marks, slot_arcs = side.marks, side.slot_arcs
    for index in range(len(seeds)):
        node = seeds[index].node
        if node != NONE and not _is_listed(side, known.nodes, node):
            marks[node >> 6] |= 1 << (node & 63)
    count, arc_count = known
    for word in range(len(marks)):
        while marks[word]:
            node = 64 * word + trailing_zeros(marks[word])  # type: ignore[call-arg]
            marks[word] &= marks[word] - 1
            side.listed[count], side.slot[node] = node, count
            for arc in range(side.first_arc[node], side.first_arc[node + 1]):
                above, copy = side.arcs[arc].node, slot_arcs[arc_count]
                if not _is_listed(side, known.nodes, above):
                    marks[above >> 6] |= 1 << (above & 63)
                copy.lower, copy.higher, copy.weight = count, above, side.arcs[arc].weight
                arc_count += 1
            count += 1
    for arc in range(known.arcs, arc_count):
        slot_arcs[arc].higher = side.slot[slot_arcs[arc].higher]
    _reverse(slot_arcs[known.arcs : arc_count])
    return Listing(count, arc_count)


@step
def _reverse(arcs: np.ndarray) -> None:
    for index in range(len(arcs) // 2):
        a, b = arcs[index], arcs[len(arcs) - 1 - index]
        a.lower, b.lower = b.lower, a.lower
        a.higher, b.higher = b.higher, a.higher
        a.weight, b.weight = b.weight, a.weight


@step
def _climb(side: Side, seeds: np.ndarray) -> int:
    """Finds the distance of every node above the seeds, and returns how many there are."""
    distance, listing = side.distance, _list_above(side, seeds, NOTHING_LISTED)
    for slot in range(listing.nodes):
        distance[slot], side.parent[slot] = NO_WAY, NONE
    for index in range(len(seeds)):
        if seeds[index].node != NONE:
            slot = side.slot[seeds[index].node]
            distance[slot] = min(distance[slot], seeds[index].weight)
    for index in range(listing.arcs - 1, -1, -1):
        arc = side.slot_arcs[index]
        if distance[arc.lower] + arc.weight < distance[arc.higher]:
            distance[arc.higher] = distance[arc.lower] + arc.weight
            side.parent[arc.higher] = arc.lower
    return listing.nodes


@step
def _descend(climbed: Side, climbed_count: int, side: Side, listing: Listing) -> None:
    distance = side.distance
    for slot in range(listing.nodes):
        distance[slot] = NO_WAY
    for slot in range(climbed_count):
        if _is_listed(side, listing.nodes, climbed.listed[slot]):
            distance[side.slot[climbed.listed[slot]]] = climbed.distance[slot]
    for index in range(listing.arcs):
        arc = side.slot_arcs[index]
        lower, higher = np.uint32(arc.lower), np.uint32(arc.higher)  # Spares a test for negatives.
        distance[lower] = min(distance[lower], distance[higher] + arc.weight)


@step
def _read_row(side: Side, seeds: np.ndarray, row: np.ndarray) -> None:
    column, best = 0, NO_WAY
    for index in range(len(seeds)):
        seed = seeds[index]
        if seed.node == NONE:
            row[column] = best
            column, best = column + 1, NO_WAY
        else:
            distance = side.distance[side.slot[seed.node]]
            # A sum below 0 is a place on the same edge, but behind.
            if distance < NO_WAY and distance + seed.weight >= 0:
                best = min(best, distance + seed.weight)


@step
def _unpack(forward: Side, backward: Side, top: int, way: np.ndarray) -> int:
    """Writes the nodes of the way over `top`, with each shortcut replaced by what it skips."""
    # The nodes still to be reached wait at the far end of `way`, the next one first.
    ahead, slot = len(way), backward.slot[top]
    while slot != NONE:
        ahead, slot = ahead - 1, backward.parent[slot]
    slot = backward.slot[top]
    for index in range(ahead, len(way)):
        way[index].node, slot = backward.listed[slot], backward.parent[slot]
    slot = forward.slot[top]
    while forward.parent[slot] != NONE:
        ahead, slot = ahead - 1, forward.parent[slot]
        way[ahead].node = forward.listed[slot]

    way[0].node, way[0].weight = way[ahead].node, forward.distance[slot]
    length, ahead = 1, ahead + 1
    while ahead < len(way):
        last, target = way[length - 1], way[ahead].node
        side = forward if last.node < target else backward
        arc = side.first_arc[min(last.node, target)]
        while side.arcs[arc].node != max(last.node, target):
            arc += 1
        if side.arcs[arc].middle == NONE:
            way[length].node, way[length].weight = target, last.weight + side.arcs[arc].weight
            length, ahead = length + 1, ahead + 1
        else:
            ahead -= 1
            way[ahead].node = side.arcs[arc].middle
    return length
