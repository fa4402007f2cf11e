"""The iterations of the search: simulated annealing, and squeezing a vehicle out of the plan."""

import math

import numpy as np

from engine.compiled import inlined, kernel, step
from engine.routing.kernels.chance import uniform
from engine.routing.kernels.layout import NOWHERE, Plan, Problem, Record
from engine.routing.kernels.pool import pool_touched
from engine.routing.kernels.recreate import place, sort_loose
from engine.routing.kernels.ruin import ruin
from engine.routing.kernels.walk import (
    ACCEPTED_WEIGHT,
    MUST_SERVE,
    Walk,
    copy_touched,
    drop_loose,
    loosen,
)

# What a call of `iterate` does.
FILL, ANNEAL, SQUEEZE = range(3)

_WORTH_KEEPING = 1e-7


@kernel
def iterate(
    problem: Problem, plan: Plan, kept: Plan, walk: Walk, task: int, temperatures: np.ndarray
) -> None:
    """One iteration for each temperature. `kept` mirrors `plan` between iterations.

    `FILL` inserts one absent job an iteration, from the end of their list. `SQUEEZE` stops as soon
    as all its jobs fit on fewer vehicles.
    """
    tally = walk.tally[0]
    waiting = tally.absent
    for temperature in temperatures:
        tally.iteration += 1
        tally.loose = tally.touched = 0
        tally.crossed = False
        used = tally.used
        if task == FILL:
            waiting -= 1
            job = walk.absent[waiting]
            loosen(walk, job)
            accepted = place(problem, plan, walk, job, problem.jobs[job].prize)
        elif task == SQUEEZE and tally.absent == 0:
            accepted = _empty_a_route(problem, plan, walk)
        else:
            ruin(problem, plan, walk)
            sort_loose(problem, walk)
            allowance = -temperature * math.log(1 - uniform(tally))
            if task == SQUEEZE:
                accepted = _recreate_fuller(problem, plan, walk)
            else:
                accepted = _recreate_cheaper(problem, plan, kept, walk, allowance)

        pool_touched(problem, plan, walk)
        if accepted and _all_feasible(plan, walk):
            _keep(problem, plan, kept, walk)
        else:
            _take_back(plan, kept, walk)
            tally.used = used
        if task == SQUEEZE:
            if tally.absent == 0:
                return
            for entry in range(tally.absent):
                walk.jobs[walk.absent[entry]].absences += 1


@inlined
def _recreate_cheaper(problem: Problem, plan: Plan, kept: Plan, walk: Walk, budget: float) -> bool:
    """Insert the loose jobs, giving up once the score is up by more than `budget`."""
    tally = walk.tally[0]
    budget -= _change_in_cost(plan, kept, walk)
    for entry in range(tally.loose):
        if walk.jobs[walk.loose[entry]].kept_vehicle == NOWHERE:
            budget += problem.jobs[walk.loose[entry]].prize
    gambles = uniform(tally) < walk.tuning[0].gamble_chance
    for entry in range(tally.loose):
        job = walk.loose[entry]
        price = math.inf if problem.jobs[job].accepted else problem.jobs[job].prize
        if place(problem, plan, walk, job, budget if gambles else min(budget, price)):
            budget -= walk.hunt[0].cost
        else:
            budget -= price
        if budget < 0:
            return False
    return True


@inlined
def _recreate_fuller(problem: Problem, plan: Plan, walk: Walk) -> bool:
    """Insert the loose jobs; succeed if fewer are left out, or ones that were so less often."""
    tally = walk.tally[0]
    spare_count, spare_absences = 0, 0.0
    for entry in range(tally.loose):
        state = walk.jobs[walk.loose[entry]]
        if state.kept_vehicle == NOWHERE:
            spare_count += 1
            spare_absences += state.absences
    for entry in range(tally.loose):
        job = walk.loose[entry]
        if not place(problem, plan, walk, job, math.inf):
            spare_count -= 1
            spare_absences -= walk.jobs[job].absences
            if spare_count <= 0 and spare_absences < 0:
                return False
    return True


@inlined
def _empty_a_route(problem: Problem, plan: Plan, walk: Walk) -> bool:
    """Leave out the jobs of the route that costs most to open for what it carries."""
    tally = walk.tally[0]
    chosen, highest = NOWHERE, 0.0
    for index in range(len(plan.routes)):
        length = plan.routes[index].length
        merit = problem.vehicles[index].opening_cost * (1 + uniform(tally)) / max(1, length)
        for position in range(1, length + 1):
            merit *= walk.jobs[plan.rows[index, position].node >> 1].movable
        if length > 0 and merit > highest:
            chosen, highest = index, merit
    if chosen == NOWHERE:
        return False
    for position in range(1, plan.routes[chosen].length + 1):
        loosen(walk, plan.rows[chosen, position].node >> 1)
    drop_loose(problem, plan, walk, chosen)
    tally.fleet_limit = tally.used
    return True


@inlined
def _all_feasible(plan: Plan, walk: Walk) -> bool:
    for entry in range(walk.tally[0].touched):
        if plan.routes[walk.touched[entry]].broken:
            return False
    return True


@inlined
def _change_in_cost(plan: Plan, kept: Plan, walk: Walk) -> float:
    change = 0.0
    for entry in range(walk.tally[0].touched):
        index = walk.touched[entry]
        change += plan.routes[index].cost - kept.routes[index].cost
    return change


@step
def _keep(problem: Problem, plan: Plan, kept: Plan, walk: Walk) -> None:
    tally = walk.tally[0]
    tally.cost += _change_in_cost(plan, kept, walk)
    copy_touched(walk, plan, kept)
    for entry in range(tally.touched):
        walk.routes[walk.touched[entry]].differs_from_best = True
    for entry in range(tally.loose):
        job = walk.loose[entry]
        state = walk.jobs[job]
        if state.vehicle == NOWHERE and state.kept_vehicle != NOWHERE:
            _count_absent(tally, problem.jobs[job], 1)
            walk.absent[tally.absent - 1] = job
        elif state.vehicle != NOWHERE and state.kept_vehicle == NOWHERE:
            _count_absent(tally, problem.jobs[job], -1)
            listed = tally.absent
            while walk.absent[listed] != job:
                listed -= 1
            walk.absent[listed] = walk.absent[tally.absent]
        state.kept_vehicle = state.vehicle
    _note_vehicles(plan, walk)
    if tally.unserved < tally.best_unserved or (
        tally.unserved == tally.best_unserved and tally.cost < tally.best_cost - _WORTH_KEEPING
    ):
        _note_best(plan, walk)


@inlined
def _count_absent(tally: Record, job: Record, change: int) -> None:
    tally.absent += change
    if job.accepted:
        tally.unserved += change * ACCEPTED_WEIGHT
    elif job.prize == MUST_SERVE:
        tally.unserved += change
    else:
        tally.cost += change * job.prize


@inlined
def _note_best(plan: Plan, walk: Walk) -> None:
    tally = walk.tally[0]
    tally.best_unserved, tally.best_cost = tally.unserved, tally.cost
    for index in range(len(plan.routes)):
        state = walk.routes[index]
        if state.differs_from_best:
            state.differs_from_best = False
            state.best_length = plan.routes[index].length
            for position in range(state.best_length):
                walk.best_nodes[index, position] = plan.rows[index, position + 1].node


@inlined
def _take_back(plan: Plan, kept: Plan, walk: Walk) -> None:
    copy_touched(walk, kept, plan)
    for entry in range(walk.tally[0].loose):
        state = walk.jobs[walk.loose[entry]]
        state.vehicle = state.kept_vehicle
    _note_vehicles(plan, walk)


@inlined
def _note_vehicles(plan: Plan, walk: Walk) -> None:
    for entry in range(walk.tally[0].touched if walk.tally[0].crossed else 0):
        index = walk.touched[entry]
        for position in range(1, plan.routes[index].length + 1):
            state = walk.jobs[plan.rows[index, position].node >> 1]
            state.vehicle = state.kept_vehicle = index
