"""Every route that a search has tried, at its cheapest, for recombining them later."""

import numpy as np

from engine.compiled import inlined, step
from engine.routing.kernels.chance import scrambled
from engine.routing.kernels.layout import Plan, Problem
from engine.routing.kernels.walk import Walk


@inlined
def pool_touched(problem: Problem, plan: Plan, walk: Walk) -> None:
    if len(walk.pool):
        for entry in range(walk.tally[0].touched):
            route = plan.routes[walk.touched[entry]]
            if route.length and not route.broken:
                _pool_route(problem, plan, walk, walk.touched[entry])


@step
def _pool_route(problem: Problem, plan: Plan, walk: Walk, index: int) -> None:
    """The pool is a hash table, by kind of vehicle and set of nodes, that stops when half full."""
    tally, route, rows = walk.tally[0], plan.routes[index], plan.rows[index]
    kind = problem.vehicles[index].kind
    key = scrambled(np.uint64(-1 - kind))
    for position in range(1, route.length + 1):
        key += scrambled(np.uint64(rows[position].node + 1))
    slot = np.int64(key >> np.uint64(1)) % len(walk.pool)
    while walk.pool[slot].length and walk.pool[slot].key != key:
        slot = (slot + 1) % len(walk.pool)
    pooled = walk.pool[slot]
    if pooled.length == 0:
        if 2 * tally.pooled >= len(walk.pool):
            return
        if tally.pooled_nodes + route.length > len(walk.pool_nodes):
            return
        pooled.key, pooled.kind, pooled.length = key, kind, route.length
        pooled.start, pooled.cost = tally.pooled_nodes, np.inf
        tally.pooled += 1
        tally.pooled_nodes += route.length
    if route.cost < pooled.cost and route.length == pooled.length:
        pooled.cost = route.cost
        for position in range(route.length):
            walk.pool_nodes[pooled.start + position] = rows[position + 1].node
