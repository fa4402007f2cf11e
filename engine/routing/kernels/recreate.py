"""Putting loose jobs back, one at a time, each where it is cheapest."""

import math

from engine.compiled import inlined, step
from engine.routing.kernels.chance import below, uniform
from engine.routing.kernels.layout import NOWHERE, TRIP, Plan, Problem
from engine.routing.kernels.legs import leg
from engine.routing.kernels.memory import try_remembering
from engine.routing.kernels.neighbours import know_neighbours
from engine.routing.kernels.rules import FOREVER
from engine.routing.kernels.walk import Walk, insert


@step
def sort_loose(problem: Problem, walk: Walk) -> None:
    """Draw one of several orders, most of which put the awkward jobs first."""
    tally = walk.tally[0]
    order = below(tally, 14)
    absent_first = uniform(tally) < 0.5
    for entry in range(tally.loose):
        job = walk.loose[entry]
        state = walk.jobs[job]
        state.sort_key = _sort_key(problem, job, order) + uniform(tally) * 1e-3
        if absent_first and state.kept_vehicle == NOWHERE:
            state.sort_key -= 4 * FOREVER
        while entry > 0 and walk.jobs[walk.loose[entry - 1]].sort_key > state.sort_key:
            walk.loose[entry] = walk.loose[entry - 1]
            entry -= 1
        walk.loose[entry] = job


@inlined
def _sort_key(problem: Problem, job: int, order: int) -> float:
    last = problem.nodes[2 * job + 1]
    first = problem.nodes[2 * job] if problem.jobs[job].shape == TRIP else last
    if order < 5:
        return 0.0
    if order < 7:
        return -problem.loads[job, 1]
    if order < 10:
        outward, _ = leg(problem, problem.vehicles[0], 0, first.site)
        onward, _ = leg(problem, problem.vehicles[0], 0, last.site)
        distance = min(outward + onward, 1e9)
        return distance if order == 9 else -distance
    if order < 12:
        return min(first.latest - first.earliest, 1e6) + min(last.latest - last.earliest, 1e6)
    return first.earliest if order == 12 else -min(last.latest, 1e9)


@step
def place(problem: Problem, plan: Plan, walk: Walk, job: int, worth: float) -> bool:
    """Insert a job if that can be done for less than `worth`."""
    hunt, tally = walk.hunt[0], walk.tally[0]
    hunt.job, hunt.cost, hunt.vehicle = job, worth, NOWHERE
    hunt.blink = 0.5 if uniform(tally) < walk.tuning[0].blink_chance else 0.0
    barred = problem.barred[problem.jobs[job].needs]
    longest = plan.rows.shape[1] - 4
    # Where it came from is likely to be good, and a good bound spares work on all the others.
    origin = walk.jobs[job].kept_vehicle
    tried_kind = NOWHERE
    near_only = walk.tuning[0].near > 0 and origin != NOWHERE
    if near_only:
        _mark_near_routes(problem, walk, job)
    for turn in range(-1, len(plan.routes)):
        index = origin if turn < 0 else turn
        if index == NOWHERE or turn == origin != NOWHERE or plan.routes[index].length > longest:
            continue
        if barred[index] or walk.routes[index].closed:
            continue
        if plan.routes[index].length == 0:
            vehicle = problem.vehicles[index]
            if tally.used >= tally.fleet_limit or vehicle.kind == tried_kind:
                continue
            tried_kind = vehicle.kind
        elif near_only and turn >= 0 and walk.routes[index].near_in != tally.attempts:
            continue
        try_remembering(problem, plan, walk, index)
    if hunt.vehicle == NOWHERE or hunt.cost == math.inf:
        return False
    insert(problem, plan, walk)
    return True


@inlined
def _mark_near_routes(problem: Problem, walk: Walk, job: int) -> None:
    tally = walk.tally[0]
    tally.attempts += 1
    for entry in range(tally.touched):
        walk.routes[walk.touched[entry]].near_in = tally.attempts
    for node in range(2 * job + (problem.jobs[job].shape != TRIP), 2 * job + 2):
        know_neighbours(problem, walk, node)
        for neighbour in walk.neighbours[node, : walk.tuning[0].near]:
            if neighbour != NOWHERE and walk.jobs[neighbour >> 1].vehicle != NOWHERE:
                walk.routes[walk.jobs[neighbour >> 1].vehicle].near_in = tally.attempts
