"""Swapping the tails of two routes where they pass near each other.

Removing strings moves only a few jobs at a time, so it seldom finds that two vehicles had better
trade the whole rest of their day.
"""

from engine.compiled import inlined, step
from engine.routing.kernels.chance import below
from engine.routing.kernels.layout import NOWHERE, TRIP, Plan, Problem
from engine.routing.kernels.routes import refresh
from engine.routing.kernels.walk import Walk, drop_loose, loosen, position_of, touch

#: The other route is that of one of so many neighbours.
_REACH = 16


@step
def cross(problem: Problem, plan: Plan, walk: Walk, seed: int) -> None:
    """Let the seed follow one of its neighbours. Jobs that then do not fit are loosened."""
    tally = walk.tally[0]
    node = walk.neighbours[seed, below(tally, min(_REACH, walk.neighbours.shape[1]))]
    if node == NOWHERE:
        return
    one, other = walk.jobs[seed >> 1].vehicle, walk.jobs[node >> 1].vehicle
    if one == other or min(one, other) == NOWHERE:
        return
    head, other_head = position_of(plan, one, seed) - 1, position_of(plan, other, node)
    if not (
        _may_give_tail(problem, plan, walk, one, head, other, other_head)
        and _may_give_tail(problem, plan, walk, other, other_head, one, head)
    ):
        return
    tally.crossed = True
    _hand_over(problem, plan, walk, one, head, other)
    _hand_over(problem, plan, walk, other, other_head, one)
    tail, other_tail = plan.routes[one].length - head, plan.routes[other].length - other_head
    for offset in range(1, max(tail, other_tail) + 1):
        row, other_row = plan.rows[one, head + offset], plan.rows[other, other_head + offset]
        row.node, other_row.node = other_row.node, row.node
    plan.routes[one].length, plan.routes[other].length = head + other_tail, other_head + tail
    tally.used -= head + other_tail == 0
    _mend(problem, plan, walk, one, head)
    _mend(problem, plan, walk, other, other_head)


@inlined
def _may_give_tail(
    problem: Problem, plan: Plan, walk: Walk, giver: int, head: int, taker: int, taker_head: int
) -> bool:
    length = plan.routes[giver].length
    if plan.routes[giver].broken or walk.routes[giver].closed:
        return False
    if max(head, taker_head) + length - head > plan.rows.shape[1] - 4:
        return False
    for dimension in range(problem.room.shape[1]):
        if problem.room[giver, dimension] != problem.room[taker, dimension]:
            return False
    for position in range(head + 1, length + 1):
        job = plan.rows[giver, position].node >> 1
        if not walk.jobs[job].movable or problem.barred[problem.jobs[job].needs, taker]:
            return False
    return True


@inlined
def _hand_over(problem: Problem, plan: Plan, walk: Walk, giver: int, head: int, taker: int) -> None:
    """Give the taker the jobs that lie wholly in the tail, and loosen those that span the cut."""
    touch(walk, giver)
    for position in range(head + 1, plan.routes[giver].length + 1):
        node = plan.rows[giver, position].node
        state = walk.jobs[node >> 1]
        if node & 1 == 0 or problem.jobs[node >> 1].shape != TRIP:
            state.vehicle = taker
        elif state.vehicle == giver:
            loosen(walk, node >> 1)


@inlined
def _mend(problem: Problem, plan: Plan, walk: Walk, index: int, joint: int) -> None:
    route = plan.routes[index]
    for position in range(joint, 0, -1):
        joint -= walk.jobs[plan.rows[index, position].node >> 1].vehicle != index
    length = route.length
    drop_loose(problem, plan, walk, index)
    if route.length == length:
        refresh(problem, plan, index)
    for _ in range(route.length):
        if not route.broken or route.length == 0:
            return
        position = min(route.length, max(1, joint + below(walk.tally[0], 2)))
        joint -= position <= joint
        loosen(walk, plan.rows[index, position].node >> 1)
        drop_loose(problem, plan, walk, index)
