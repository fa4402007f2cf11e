"""Taking nodes out of a graph one by one, with shortcuts that keep all distances."""

from typing import NamedTuple

import numpy as np

from engine.compiled import kernel, step
from engine.travel.roads.kernels.heap import drop_least, push
from engine.travel.roads.kernels.search import NO_WAY, NONE

#: Each arc is in two linked lists: those out of its tail and those into its head.
ARC = np.dtype(
    [(name, np.int32) for name in ("tail", "head", "next_out", "next_in", "middle", "hops")]
    + [("weight", np.int64)]
)
#: `to_beat` is the weight of the shortcut to this node that a witness would make needless.
NODE = np.dtype(
    [(name, np.int32) for name in ("first_out", "first_in", "level", "rank")]
    + [("distance", np.int64), ("to_beat", np.int64)]
)
COUNTS = np.dtype([("arcs", np.int64), ("waiting", np.int64)])


class Contraction(NamedTuple):
    nodes: np.ndarray
    #: With room to spare; shortcuts are drafted past the end of those in use.
    arcs: np.ndarray
    #: One record.
    counts: np.ndarray
    #: A heap of the nodes still in the graph, the least important first.
    waiting: np.ndarray
    #: For witness searches, which give up when these are full.
    frontier: np.ndarray
    touched: np.ndarray


@kernel
def contract(work: Contraction, batch: int, keep_order: bool) -> bool:
    """Takes out up to `batch` nodes. False if it stopped for want of room for arcs."""
    counts, waiting = work.counts[0], work.waiting
    while batch > 0 and counts.waiting > 0:
        node = waiting[0].node
        end = _draft_shortcuts(work, node)
        if end == NONE:
            return False
        counts.waiting = drop_least(waiting, counts.waiting)
        if not keep_order and counts.waiting > 0:
            importance = _importance(work, node, end)
            if importance > waiting[0].key:
                counts.waiting = push(waiting, counts.waiting, importance, node)
                continue
        work.nodes[node].rank = len(work.nodes) - counts.waiting - 1
        _take_out(work, node)
        link(work, end)
        batch -= 1
    return True


@kernel
def link(work: Contraction, end: int) -> None:
    """Puts the drafted arcs into the graph, keeping the lighter of two that join the same nodes."""
    nodes, arcs, counts = work.nodes, work.arcs, work.counts[0]
    for drafted in range(counts.arcs, end):
        new = arcs[drafted]
        twin = nodes[new.tail].first_out
        while twin != NONE and arcs[twin].head != new.head:
            twin = arcs[twin].next_out
        if twin == NONE:
            new.next_out, new.next_in = nodes[new.tail].first_out, nodes[new.head].first_in
            nodes[new.tail].first_out = nodes[new.head].first_in = counts.arcs
            arcs[counts.arcs] = new
            counts.arcs += 1
        elif new.weight < arcs[twin].weight:
            arcs[twin].weight, arcs[twin].middle, arcs[twin].hops = new.weight, new.middle, new.hops


@step
def _draft_shortcuts(work: Contraction, node: int) -> int:
    """The end of the shortcuts that taking out `node` needs, or `NONE` if they do not fit."""
    nodes, arcs = work.nodes, work.arcs
    end = work.counts[0].arcs
    entering = nodes[node].first_in
    while entering != NONE:
        first = arcs[entering]
        _seek_witnesses(work, entering)
        leaving = nodes[node].first_out
        is_full = False
        while leaving != NONE:
            second = arcs[leaving]
            if nodes[second.head].to_beat != NONE:
                nodes[second.head].to_beat = NONE
                is_full = end == len(arcs)
                if not is_full:
                    new = arcs[end]
                    new.tail, new.middle, new.head = first.tail, node, second.head
                    new.weight, new.hops = first.weight + second.weight, first.hops + second.hops
                    end += 1
            leaving = second.next_out
        if is_full:
            return NONE
        entering = first.next_in
    return end


@step
def _seek_witnesses(work: Contraction, entering: int) -> None:
    """Leaves `to_beat` set on the nodes that are best reached over this arc and one more."""
    nodes, arcs, frontier = work.nodes, work.arcs, work.frontier
    source, avoided = arcs[entering].tail, arcs[entering].head
    sought, limit = _mark_targets(work, entering)
    nodes[source].distance = 0
    work.touched[0] = frontier[0].node = source
    frontier[0].key = 0
    size = touched = 1
    while size > 0 and sought > 0:
        distance, node = frontier[0].key, frontier[0].node
        size = drop_least(frontier, size)
        arc = nodes[node].first_out if distance == nodes[node].distance else NONE
        while arc != NONE and touched < len(work.touched):
            head, further = arcs[arc].head, distance + arcs[arc].weight
            if further <= limit and further < nodes[head].distance and head != avoided:
                nodes[head].distance = further
                work.touched[touched] = head
                touched += 1
                size = push(frontier, size, further, head)
                if further <= nodes[head].to_beat:
                    nodes[head].to_beat = NONE
                    sought -= 1
            arc = arcs[arc].next_out
    for index in range(touched):
        nodes[work.touched[index]].distance = NO_WAY


@step
def _mark_targets(work: Contraction, entering: int) -> tuple[int, int]:
    """How many of the nodes beyond an arc have another way in, and the farthest of those."""
    nodes, arcs, first = work.nodes, work.arcs, work.arcs[entering]
    sought = limit = 0
    leaving = nodes[first.head].first_out
    while leaving != NONE:
        target = nodes[arcs[leaving].head]
        if arcs[leaving].head != first.tail:
            target.to_beat = first.weight + arcs[leaving].weight
            if arcs[target.first_in].next_in != NONE:
                sought += 1
                limit = max(limit, target.to_beat)
        leaving = arcs[leaving].next_out
    return sought, limit


@step
def _importance(work: Contraction, node: int, end: int) -> int:
    """Low for a node that is low in the hierarchy and whose going thins the graph."""
    arcs = work.arcs
    added_hops = 0
    for drafted in range(work.counts[0].arcs, end):
        added_hops += arcs[drafted].hops
    removed = removed_hops = 1
    arc = work.nodes[node].first_in
    while arc != NONE:
        removed, removed_hops, arc = removed + 1, removed_hops + arcs[arc].hops, arcs[arc].next_in
    arc = work.nodes[node].first_out
    while arc != NONE:
        removed, removed_hops, arc = removed + 1, removed_hops + arcs[arc].hops, arcs[arc].next_out
    added = end - work.counts[0].arcs
    return int(
        1000 * (work.nodes[node].level + 4 * added / removed + 2 * added_hops / removed_hops)
    )


@step
def _take_out(work: Contraction, node: int) -> None:
    nodes, arcs = work.nodes, work.arcs
    above = nodes[node].level + 1
    arc = nodes[node].first_out
    while arc != NONE:
        head = nodes[arcs[arc].head]
        head.level = max(head.level, above)
        if head.first_in == arc:
            head.first_in = arcs[arc].next_in
        else:
            before = head.first_in
            while arcs[before].next_in != arc:
                before = arcs[before].next_in
            arcs[before].next_in = arcs[arc].next_in
        arc = arcs[arc].next_out
    arc = nodes[node].first_in
    while arc != NONE:
        tail = nodes[arcs[arc].tail]
        tail.level = max(tail.level, above)
        if tail.first_out == arc:
            tail.first_out = arcs[arc].next_out
        else:
            before = tail.first_out
            while arcs[before].next_out != arc:
                before = arcs[before].next_out
            arcs[before].next_out = arcs[arc].next_out
        arc = arcs[arc].next_in
