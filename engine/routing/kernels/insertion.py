"""The cheapest way to add a job to a route whose stops keep their order.

The rows give, in constant time, a verdict on windows and loads and a lower bound on the cost. Only
a position that survives both is evaluated in full, and only if the rows cannot be exact.
"""

import math

import numpy as np

from engine.compiled import inlined, kernel, step
from engine.routing.kernels.hunt import (
    base_cost,
    first_position,
    has_room,
    leg_out,
    note,
    note_late,
    rejoin,
)
from engine.routing.kernels.layout import (
    NOWHERE,
    VISIT,
    Plan,
    Problem,
    Record,
    record,
)
from engine.routing.kernels.legs import arrival, leg, leg_cost
from engine.routing.kernels.rules import TOLERANCE, Rule
from engine.routing.kernels.trips import try_trip

#: Which insertions count, and the best so far. A job's stops go after the rows `first` and `last`.
HUNT = record(
    job=np.int64,
    at_end=np.bool_,  # Only after all other stops.
    alone=np.bool_,  # Never with another rider on board.
    blink=float,  # The chance of overlooking a position.
    chance=np.uint64,
    cost=float,
    vehicle=np.int64,
    first=np.int64,
    last=np.int64,
    rule=np.int64,  # The highest that was broken.
)

#: The outcome for one vehicle: with `rule` at `NONE`, an insertion.
VERDICT = record(rule=np.int64, cost=float, first=np.int64, last=np.int64)


@kernel
def judge_vehicles(
    problem: Problem, plan: Plan, hunts: np.ndarray, offsets: np.ndarray, verdicts: np.ndarray
) -> None:
    """Find the best insertion, counting `offsets` on top of each vehicle's cost.

    With `verdicts` for all vehicles, each gets its own best insertion or the rule that stops it.
    """
    hunt = hunts[0]
    best, chosen, first, last = hunt.cost, NOWHERE, 0, 0
    for index in range(len(plan.routes)):
        if offsets[index] == math.inf:
            continue
        hunt.cost = math.inf if len(verdicts) else best - offsets[index]
        hunt.vehicle, hunt.rule = NOWHERE, Rule.NONE
        try_vehicle(problem, plan, hunt, index)
        fits = hunt.vehicle == index
        if len(verdicts):
            verdict = verdicts[index]
            verdict.rule = Rule.NONE.value if fits else hunt.rule
            verdict.cost, verdict.first, verdict.last = hunt.cost, hunt.first, hunt.last
        if fits and hunt.cost + offsets[index] < best:
            best, chosen, first, last = hunt.cost + offsets[index], index, hunt.first, hunt.last
    hunt.cost, hunt.vehicle, hunt.first, hunt.last = best, chosen, first, last


@inlined
def try_vehicle(problem: Problem, plan: Plan, hunt: Record, index: int) -> None:
    """Improve on the hunt's best with this vehicle, if it can."""
    job = problem.jobs[hunt.job]
    if problem.barred[job.needs, index]:
        note(hunt, problem.barred[job.needs, index])
    elif plan.routes[index].broken:
        note(hunt, Rule.OTHERS_LATE if plan.routes[index].length else Rule.SHIFT_END)
    elif job.shape == VISIT:
        _try_visit(problem, plan, hunt, index)
    else:
        try_trip(problem, plan, hunt, index)


@step
def _try_visit(problem: Problem, plan: Plan, hunt: Record, index: int) -> None:
    vehicle, rows = problem.vehicles[index], plan.rows[index]
    node = problem.nodes[2 * hunt.job + 1]
    base = base_cost(problem, plan, index)
    for position in range(
        first_position(problem, plan, hunt, index), plan.routes[index].length + 1
    ):
        before, after = rows[position], rows[position + 1]
        minutes, km = leg(problem, vehicle, before.site, node.site)
        begin = max(arrival(problem, before.depart, minutes), node.earliest)
        if begin > node.latest + TOLERANCE:
            note_late(hunt, minutes, Rule.PICKUP_WINDOW)
        elif has_room(problem, plan, hunt, index, position):
            cost = base + leg_cost(problem, vehicle, minutes, km, before.loaded)
            minutes, cost_out = leg_out(problem, vehicle, node.site, after, before.loaded)
            cost += cost_out - after.leg_cost
            rejoin(problem, plan, hunt, index, position, position, begin, minutes, cost)
