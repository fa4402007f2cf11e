"""Searching the hierarchy. Nodes are numbered by rank, so a search only ever goes to higher ones.

The upward graph has no cycles, so no search needs a heap: it lists the nodes above its seeds in
order and passes over them once. A table shares that list among all its columns, as in RPHAST
(Delling, Goldberg and Werneck, 2011).
"""

from typing import NamedTuple

import numpy as np

from engine.compiled import kernel, step

NO_WAY = 1 << 61
NONE = -1

#: `middle` is the node that a shortcut skips, or `NONE`.
UP_ARC = np.dtype([("node", np.int32), ("middle", np.int32), ("weight", np.int64)])
#: Where a search starts. In a list for several places, each place ends with the node `NONE`.
SEED = np.dtype([("node", np.int64), ("weight", np.int64)])
#: Between searches `distance` is `NO_WAY` and `cursor` is `NONE`.
VISIT = np.dtype([("distance", np.int64), ("parent", np.int32), ("cursor", np.int32)])


class Side(NamedTuple):
    """The arcs that lead up from each node, forward or backward, and room to search them."""

    first_arc: np.ndarray
    arcs: np.ndarray
    visits: np.ndarray
    #: The nodes above the seeds, each after all that it leads to.
    listed: np.ndarray
    stack: np.ndarray


@kernel
def fill_table(
    few: Side, few_seeds: np.ndarray, many: Side, many_seeds: np.ndarray, table: np.ndarray
) -> None:
    """The weight between each of a few places (rows) and each of many."""
    many_count = _list_above(many, many_seeds)
    start = 0
    for row in range(table.shape[0]):
        end = start
        while few_seeds[end].node != NONE:
            end += 1
        few_count = _climb(few, few_seeds[start:end])
        _descend(few, many, many_count)
        _read_row(many, many_seeds, table[row])
        _forget(few, few_count)
        start = end + 1
    _forget(many, many_count)


@kernel
def find_way(
    forward: Side, origin: np.ndarray, backward: Side, destination: np.ndarray, way: np.ndarray
) -> tuple[int, int]:
    """The least weight, and the number of nodes passed, written to `way` with the weight so far."""
    forward_count, backward_count = _climb(forward, origin), _climb(backward, destination)
    best, top = NO_WAY, NONE
    for index in range(forward_count):
        node = forward.listed[index]
        rest = backward.visits[node].distance
        if rest < NO_WAY and 0 <= forward.visits[node].distance + rest < best:
            best, top = forward.visits[node].distance + rest, node
    length = 0 if top == NONE else _unpack(forward, backward, top, way)
    _forget(forward, forward_count)
    _forget(backward, backward_count)
    return best, length


@step
def _list_above(side: Side, seeds: np.ndarray) -> int:
    visits, stack, count = side.visits, side.stack, 0
    for index in range(len(seeds)):
        root = seeds[index].node
        if root == NONE or visits[root].cursor != NONE:
            continue
        visits[root].cursor = side.first_arc[root]
        stack[0], depth = root, 1
        while depth > 0:
            node = stack[depth - 1]
            arc, end = visits[node].cursor, side.first_arc[node + 1]
            while arc < end and visits[side.arcs[arc].node].cursor != NONE:
                arc += 1
            visits[node].cursor = arc
            if arc < end:
                above = side.arcs[arc].node
                visits[above].cursor = side.first_arc[above]
                stack[depth] = above
                depth += 1
            else:
                side.listed[count] = node
                count += 1
                depth -= 1
    return count


@step
def _climb(side: Side, seeds: np.ndarray) -> int:
    """Finds the distance of every node above the seeds, and returns how many there are."""
    visits, count = side.visits, _list_above(side, seeds)
    for index in range(len(seeds)):
        seed = seeds[index]
        if seed.node != NONE and seed.weight < visits[seed.node].distance:
            visits[seed.node].distance, visits[seed.node].parent = seed.weight, NONE
    for index in range(count - 1, -1, -1):
        node = side.listed[index]
        distance = visits[node].distance
        for arc in range(side.first_arc[node], side.first_arc[node + 1]):
            above = visits[side.arcs[arc].node]
            if distance + side.arcs[arc].weight < above.distance:
                above.distance, above.parent = distance + side.arcs[arc].weight, node
    return count


@step
def _descend(climbed: Side, side: Side, count: int) -> None:
    for index in range(count):
        node = side.listed[index]
        best = climbed.visits[node].distance
        for arc in range(side.first_arc[node], side.first_arc[node + 1]):
            best = min(best, side.visits[side.arcs[arc].node].distance + side.arcs[arc].weight)
        side.visits[node].distance = best


@step
def _read_row(side: Side, seeds: np.ndarray, row: np.ndarray) -> None:
    column, best = 0, NO_WAY
    for index in range(len(seeds)):
        seed = seeds[index]
        if seed.node == NONE:
            row[column] = best
            column, best = column + 1, NO_WAY
        else:
            distance = side.visits[seed.node].distance
            # A sum below 0 is a place on the same edge, but behind.
            if distance < NO_WAY and 0 <= distance + seed.weight < best:
                best = distance + seed.weight


@step
def _forget(side: Side, count: int) -> None:
    for index in range(count):
        visit = side.visits[side.listed[index]]
        visit.distance, visit.cursor = NO_WAY, NONE


@step
def _unpack(forward: Side, backward: Side, top: int, way: np.ndarray) -> int:
    """Writes the nodes of the way over `top`, with each shortcut replaced by what it skips."""
    ahead, depth = forward.stack, 0  # The nodes still to be reached, the next one last.
    node = top
    while node != NONE:
        node, depth = backward.visits[node].parent, depth + 1
    node = top
    for index in range(depth - 1, -1, -1):
        ahead[index], node = node, backward.visits[node].parent
    node = top
    while forward.visits[node].parent != NONE:
        node = forward.visits[node].parent
        ahead[depth] = node
        depth += 1

    depth -= 1
    way[0].node, way[0].weight = node, forward.visits[node].distance
    length = 1
    while depth > 0:
        target = ahead[depth - 1]
        side = forward if node < target else backward
        arc = side.first_arc[min(node, target)]
        while side.arcs[arc].node != max(node, target):
            arc += 1
        if side.arcs[arc].middle == NONE:
            way[length].node = target
            way[length].weight = way[length - 1].weight + side.arcs[arc].weight
            node, length, depth = target, length + 1, depth - 1
        else:
            ahead[depth] = side.arcs[arc].middle
            depth += 1
    return length
