"""Judging one position for a job, and keeping the best so far in a `HUNT` record."""

import math

import numpy as np

from engine.compiled import inlined, step
from engine.routing.kernels.chance import uniform
from engine.routing.kernels.evaluate import evaluate
from engine.routing.kernels.layout import (
    NOWHERE,
    RIDERS,
    VISIT,
    Plan,
    Problem,
    Record,
)
from engine.routing.kernels.legs import arrival, leg, leg_cost, time_cost
from engine.routing.kernels.rules import Rule


@inlined
def note(hunt: Record, rule: int) -> None:
    hunt.rule = max(hunt.rule, np.int64(rule))


@inlined
def note_late(hunt: Record, minutes: float, rule: Rule) -> None:
    note(hunt, Rule.UNREACHABLE if minutes == math.inf else rule)


@inlined
def note_delay(hunt: Record, minutes: float, row: Record) -> None:
    note_late(hunt, minutes, Rule.SHIFT_END if row.bound_by_shift else Rule.OTHERS_LATE)


@inlined
def has_room(problem: Problem, plan: Plan, hunt: Record, index: int, position: int) -> bool:
    for dimension in range(problem.room.shape[1]):
        load = plan.carried[index, position, dimension] + problem.loads[hunt.job, dimension]
        if load > problem.room[index, dimension]:
            note(hunt, Rule.EXCLUSIVE if dimension == RIDERS else Rule.CAPACITY)
            return False
    return True


@inlined
def first_position(problem: Problem, plan: Plan, hunt: Record, index: int) -> int:
    if hunt.at_end:
        return plan.routes[index].length
    return 1 if problem.vehicles[index].locked else 0


@inlined
def base_cost(problem: Problem, plan: Plan, index: int) -> float:
    route = plan.routes[index]
    return (problem.vehicles[index].opening_cost if route.length == 0 else 0.0) - route.give


@inlined
def leg_out(
    problem: Problem, vehicle: Record, site: int, after: Record, loaded: bool
) -> tuple[float, float]:
    """Minutes and cost of the leg from a job's last stop back into the route."""
    minutes, km = leg(problem, vehicle, site, after.site)
    cost = leg_cost(problem, vehicle, minutes, km, loaded)
    return minutes, cost + (problem.sites[site].remoteness if after.node == NOWHERE else 0.0)


@inlined
def delay_cost(after: Record, arrive: float) -> float:
    """At least what arriving then changes in the cost of the rest of the route."""
    delay = max(arrive, after.earliest) - after.begin
    return delay * after.rate if delay >= 0 else -math.inf


@inlined
def rejoin(
    problem: Problem,
    plan: Plan,
    hunt: Record,
    index: int,
    first: int,
    last: int,
    begin: float,
    minutes_out: float,
    cost: float,
) -> None:
    """Finish judging an insertion whose last stop begins at `begin`, and keep it if it is best."""
    settings, node = problem.settings[0], problem.nodes[2 * hunt.job + 1]
    after = plan.rows[index, last + 1]
    arrive = arrival(problem, begin + node.least_service, minutes_out)
    if arrive > after.latest:
        note_delay(hunt, minutes_out, after)
        return
    if settings.timed:
        cost += time_cost(node, begin) + delay_cost(after, arrive)
    if cost >= hunt.cost or (hunt.blink > 0 and uniform(hunt) < hunt.blink):
        return
    if settings.timed or settings.intricate:
        cost = _cost_in_full(problem, plan, hunt, index, first, last)
    if cost < hunt.cost:
        hunt.cost, hunt.vehicle, hunt.first, hunt.last = cost, index, first, last


@step
def _cost_in_full(
    problem: Problem, plan: Plan, hunt: Record, index: int, first: int, last: int
) -> float:
    count = 0
    for position in range(plan.routes[index].length + 1):
        if position > 0:
            plan.calls[count].node = plan.rows[index, position].node
            count += 1
        if position == first and problem.jobs[hunt.job].shape != VISIT:
            plan.calls[count].node = 2 * hunt.job
            count += 1
        if position == last:
            plan.calls[count].node = 2 * hunt.job + 1
            count += 1
    rule, cost = evaluate(problem, plan, index, count)
    if rule != Rule.NONE:
        note(hunt, rule)
        return math.inf
    return cost - plan.routes[index].cost
