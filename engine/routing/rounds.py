"""For a case small enough to be cooled many times: rounds, each ending in a recombination.

Rounds start by turns from a new plan, which brings new routes to the pool, and from the best one.
"""

import math
import time

import numpy as np

from engine.routing.pacing import Best, Pacer
from engine.routing.recombine import Recombiner
from engine.routing.squeezing import shrink_fleet

_HOT, _COLD = 1.5, 0.15
#: A round from the best plan starts at one of these, as cases differ in how much heat they need.
_REHEATS = (1.5, 0.5, 3.0, 0.8)
#: Of the time, the most that goes to trying for fewer vehicles than in the best plan.
_PIONEERING_SHARE = 0.3
#: In rounds of cooling, for taking out one vehicle.
_PATIENCE = 10
_RECOMBINING_SECONDS = 0.6


def iterations_a_round(jobs: int) -> int:
    return max(500, min(5 * jobs**2, 250 * jobs * max(1, jobs // 100)))


def run_rounds(pacer: Pacer, best: Best, deadline: float, random: np.random.Generator) -> None:
    search, began = pacer.search, time.monotonic()
    iterations, recombiner = iterations_a_round(search.jobs), Recombiner(search)
    number, pioneering = 0, 0.0
    while pacer.has_time(deadline):
        search.restart(best.routes)
        is_fresh = number % 2 == 1 and _start_afresh(pacer, best, iterations / 20, random)
        may_pioneer = pioneering <= _PIONEERING_SHARE * (time.monotonic() - began)
        pioneering += shrink_fleet(pacer, best, _PATIENCE * iterations, deadline, may_pioneer)
        hot = _HOT if is_fresh else _REHEATS[number // 2 % len(_REHEATS)]
        pacer.cool(hot, _COLD, iterations, deadline - 0.1)
        best.consider(search)
        left = max(0.0, deadline - time.monotonic())
        search.restart(recombiner.recombine(best.routes, min(left, _RECOMBINING_SECONDS)))
        pacer.cool(_COLD, _COLD / 10, iterations / 12, deadline)
        best.consider(search)
        number += 1


def _start_afresh(pacer: Pacer, best: Best, iterations: float, random: np.random.Generator) -> bool:
    """From a new plan, unless that leaves out more than the best does."""
    search = pacer.search
    search.restart(search.bare())
    if not search.routes["broken"].any():
        search.fill(random)
        pacer.cool(_HOT, _COLD, iterations, math.inf)
        if search.score.unserved <= best.score.unserved:
            return True
    search.restart(best.routes)
    return False
