"""A search meets the same route with the same job again and again, so it remembers the outcome."""

import numpy as np

from engine.compiled import inlined
from engine.routing.kernels.insertion import try_vehicle
from engine.routing.kernels.layout import NOWHERE, Plan, Problem
from engine.routing.kernels.walk import Walk


@inlined
def try_remembering(problem: Problem, plan: Plan, walk: Walk, index: int) -> None:
    """As `try_vehicle`. The memory is a hash table in which a newer outcome replaces an older."""
    hunt = walk.hunt[0]
    key = plan.routes[index].key + np.uint64(hunt.job) * np.uint64(0xD1342543DE82EF95)
    memo = walk.memory[(key >> np.uint64(32)) & np.uint64(len(walk.memory) - 1)]
    is_known = memo.key == key and hunt.blink == 0
    if is_known and memo.cost >= hunt.cost:
        return
    if is_known and memo.first != NOWHERE:
        hunt.cost, hunt.vehicle, hunt.first, hunt.last = memo.cost, index, memo.first, memo.last
        return
    try_vehicle(problem, plan, hunt, index)
    if hunt.blink == 0:
        memo.key, memo.cost, memo.last = key, hunt.cost, hunt.last
        memo.first = hunt.first if hunt.vehicle == index else NOWHERE
