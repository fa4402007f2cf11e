"""The cheapest way to add a job to a route whose stops keep their order.

The rows give, in constant time, a verdict on windows and loads and a lower bound on the cost. Only
a position that survives both is evaluated in full, and only if the rows cannot be exact.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.compiled import inlined, kernel, step
from engine.routing.kernels.chance import uniform
from engine.routing.kernels.evaluate import evaluate
from engine.routing.kernels.layout import (
    NOWHERE,
    RIDERS,
    VISIT,
    Plan,
    Problem,
    Record,
    record,
)
from engine.routing.kernels.legs import arrival, leg, leg_cost, time_cost
from engine.routing.kernels.routes import is_exclusive
from engine.routing.kernels.rules import TOLERANCE, Rule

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


class _Pickup(NamedTuple):
    """A pickup placed after a row."""

    position: int
    depart: float
    cost: float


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
        _note(hunt, problem.barred[job.needs, index])
    elif plan.routes[index].broken:
        _note(hunt, Rule.OTHERS_LATE if plan.routes[index].length else Rule.SHIFT_END)
    elif job.shape == VISIT:
        _try_visit(problem, plan, hunt, index)
    else:
        _try_trip(problem, plan, hunt, index)


@inlined
def _note(hunt: Record, rule: int) -> None:
    hunt.rule = max(hunt.rule, np.int64(rule))


@inlined
def _note_late(hunt: Record, minutes: float, rule: Rule) -> None:
    _note(hunt, Rule.UNREACHABLE if minutes == math.inf else rule)


@inlined
def _note_delay(hunt: Record, minutes: float, row: Record) -> None:
    _note_late(hunt, minutes, Rule.SHIFT_END if row.bound_by_shift else Rule.OTHERS_LATE)


@inlined
def _has_room(problem: Problem, plan: Plan, hunt: Record, index: int, position: int) -> bool:
    for dimension in range(problem.room.shape[1]):
        load = plan.carried[index, position, dimension] + problem.loads[hunt.job, dimension]
        if load > problem.room[index, dimension]:
            _note(hunt, Rule.EXCLUSIVE if dimension == RIDERS else Rule.CAPACITY)
            return False
    return True


@inlined
def _first_position(problem: Problem, plan: Plan, hunt: Record, index: int) -> int:
    if hunt.at_end:
        return plan.routes[index].length
    return 1 if problem.vehicles[index].locked else 0


@inlined
def _base_cost(problem: Problem, plan: Plan, index: int) -> float:
    route = plan.routes[index]
    return (problem.vehicles[index].opening_cost if route.length == 0 else 0.0) - route.give


@inlined
def _cost_out(
    problem: Problem, vehicle: Record, site: int, after: Record, loaded: bool
) -> tuple[float, float]:
    """Minutes and cost of the leg from a job's last stop back into the route."""
    minutes, km = leg(problem, vehicle, site, after.site)
    cost = leg_cost(problem, vehicle, minutes, km, loaded)
    return minutes, cost + (problem.sites[site].remoteness if after.node == NOWHERE else 0.0)


@inlined
def _delay_cost(after: Record, arrive: float) -> float:
    """At least what arriving then changes in the cost of the rest of the route."""
    delay = max(arrive, after.earliest) - after.begin
    return delay * after.rate if delay >= 0 else -math.inf


@step
def _try_visit(problem: Problem, plan: Plan, hunt: Record, index: int) -> None:
    vehicle, rows = problem.vehicles[index], plan.rows[index]
    node = problem.nodes[2 * hunt.job + 1]
    base = _base_cost(problem, plan, index)
    for position in range(
        _first_position(problem, plan, hunt, index), plan.routes[index].length + 1
    ):
        before, after = rows[position], rows[position + 1]
        minutes, km = leg(problem, vehicle, before.site, node.site)
        begin = max(arrival(problem, before.depart, minutes), node.earliest)
        if begin > node.latest + TOLERANCE:
            _note_late(hunt, minutes, Rule.PICKUP_WINDOW)
        elif _has_room(problem, plan, hunt, index, position):
            cost = base + leg_cost(problem, vehicle, minutes, km, before.loaded)
            minutes, cost_out = _cost_out(problem, vehicle, node.site, after, before.loaded)
            cost += cost_out - after.leg_cost
            _rejoin(problem, plan, hunt, index, position, position, begin, minutes, cost)


@inlined
def _try_trip(problem: Problem, plan: Plan, hunt: Record, index: int) -> None:
    settings, vehicle, rows = problem.settings[0], problem.vehicles[index], plan.rows[index]
    pickup = problem.nodes[2 * hunt.job]
    length = plan.routes[index].length
    base = _base_cost(problem, plan, index)
    earliest_depart = pickup.earliest + pickup.least_service
    last_detour = NOWHERE
    for position in range(_first_position(problem, plan, hunt, index), length + 1):
        before, after = rows[position], rows[position + 1]
        if before.depart > pickup.latest + TOLERANCE:
            _note(hunt, Rule.PICKUP_WINDOW)
            return
        if after.limit < earliest_depart and position < length:
            continue
        minutes, km = leg(problem, vehicle, before.site, pickup.site)
        begin = max(arrival(problem, before.depart, minutes), pickup.earliest)
        if begin > pickup.latest + TOLERANCE:
            _note_late(hunt, minutes, Rule.PICKUP_WINDOW)
            continue
        if (hunt.alone and before.loaded) or not _has_room(problem, plan, hunt, index, position):
            _note(hunt, Rule.CAPACITY)
            continue
        cost = base + leg_cost(problem, vehicle, minutes, km, before.loaded) - after.leg_cost
        placed = _Pickup(position, begin + pickup.least_service, cost)
        if settings.metric and _is_hopeless(problem, plan, hunt, index, placed):
            continue
        if last_detour == NOWHERE:
            last_detour = _find_detours(problem, plan, hunt, index, position)
        _try_dropoffs(problem, plan, hunt, index, placed, last_detour)


@inlined
def _is_hopeless(problem: Problem, plan: Plan, hunt: Record, index: int, placed: _Pickup) -> bool:
    """Whether the pickup alone is too dear or too slow, given that no stop is a short cut."""
    vehicle, rows = problem.vehicles[index], plan.rows[index]
    length = plan.routes[index].length
    after, end = rows[placed.position + 1], rows[length + 1]
    minutes, km = leg(problem, vehicle, problem.nodes[2 * hunt.job].site, after.site)
    arrive = arrival(problem, placed.depart, minutes)
    if arrive > after.latest:
        _note_delay(hunt, minutes, after)
        return True
    cheaper_loaded = rows[placed.position].loaded or vehicle.km_loaded < vehicle.km_empty
    least = placed.cost + leg_cost(problem, vehicle, minutes, km, cheaper_loaded)
    least += min(0.0, end.surcharge - after.surcharge)
    if placed.position < length:
        least -= problem.sites[rows[length].site].remoteness
    if problem.settings[0].timed:
        least += _delay_cost(after, arrive + TOLERANCE) - TOLERANCE * after.rate
        least += _least_time_cost(problem, hunt.job, vehicle, placed.depart)
    return least >= hunt.cost


@inlined
def _least_time_cost(problem: Problem, job: int, vehicle: Record, depart: float) -> float:
    dropoff = problem.nodes[2 * job + 1]
    minutes, _ = leg(problem, vehicle, problem.nodes[2 * job].site, dropoff.site)
    return time_cost(dropoff, max(arrival(problem, depart, minutes), dropoff.earliest))


@inlined
def _find_detours(problem: Problem, plan: Plan, hunt: Record, index: int, position: int) -> int:
    """Fill in the drop-off's detours after later rows, and return the last one that may do."""
    metric, vehicle, rows = problem.settings[0].metric, problem.vehicles[index], plan.rows[index]
    dropoff = problem.nodes[2 * hunt.job + 1]
    goes_direct = hunt.alone or is_exclusive(problem, hunt.job)
    last = position if goes_direct else plan.routes[index].length
    while metric and last > position and rows[last].depart > dropoff.latest + TOLERANCE:
        last -= 1
    cheapest = math.inf
    for later in range(last, position, -1):
        before, after, detour = rows[later], rows[later + 1], plan.detours[later]
        detour.minutes_in, km = leg(problem, vehicle, before.site, dropoff.site)
        detour.cost_in = leg_cost(problem, vehicle, detour.minutes_in, km, True)
        detour.minutes_out, detour.cost_out = _cost_out(
            problem, vehicle, dropoff.site, after, before.loaded
        )
        if metric:
            begin = max(arrival(problem, before.depart, detour.minutes_in), dropoff.earliest)
            arrive = arrival(problem, begin + dropoff.least_service, detour.minutes_out)
            if begin <= dropoff.latest + TOLERANCE and arrive <= after.latest:
                added = detour.cost_in + detour.cost_out - after.leg_cost
                cheapest = min(cheapest, added + before.surcharge + time_cost(dropoff, begin))
        detour.cheapest = cheapest if metric else -math.inf
    return last


@inlined
def _try_dropoffs(
    problem: Problem, plan: Plan, hunt: Record, index: int, placed: _Pickup, last_detour: int
) -> None:
    vehicle, rows, first = problem.vehicles[index], plan.rows[index], placed.position
    pickup, dropoff = problem.nodes[2 * hunt.job], problem.nodes[2 * hunt.job + 1]
    steady, max_ride = problem.settings[0].steady, problem.jobs[hunt.job].max_ride + TOLERANCE

    # Straight from the pickup to the drop-off.
    minutes, km = leg(problem, vehicle, pickup.site, dropoff.site)
    begin = max(arrival(problem, placed.depart, minutes), dropoff.earliest)
    if begin > dropoff.latest + TOLERANCE:
        _note_late(hunt, minutes, Rule.DROPOFF_WINDOW)
    else:
        cost = placed.cost + leg_cost(problem, vehicle, minutes, km, True)
        loaded = rows[first].loaded
        minutes, cost_out = _cost_out(problem, vehicle, dropoff.site, rows[first + 1], loaded)
        _rejoin(problem, plan, hunt, index, first, first, begin, minutes, cost + cost_out)

    # By way of the rows that follow.
    if first >= last_detour:
        return
    minutes, km = leg(problem, vehicle, pickup.site, rows[first + 1].site)
    cost = placed.cost + leg_cost(problem, vehicle, minutes, km, True) - rows[first + 1].surcharge
    time, ride = placed.depart, 0.0
    for last in range(first + 1, last_detour + 1):
        row, detour = rows[last], plan.detours[last]
        if cost + detour.cheapest >= hunt.cost:
            return
        begin = max(arrival(problem, time, minutes), row.earliest)
        if begin > row.limit:
            _note_delay(hunt, minutes, row)
            return
        ride += minutes + row.service
        if row.solitary or (steady and ride > max_ride):
            return
        if not _has_room(problem, plan, hunt, index, last):
            return
        if problem.settings[0].timed:
            node = problem.nodes[row.node]
            cost += time_cost(node, begin) - time_cost(node, row.begin)
        time, minutes = begin + row.service, rows[last + 1].minutes
        begin = max(arrival(problem, time, detour.minutes_in), dropoff.earliest)
        if begin > dropoff.latest + TOLERANCE:
            _note_late(hunt, detour.minutes_in, Rule.DROPOFF_WINDOW)
        else:
            added = row.surcharge + detour.cost_in + detour.cost_out - rows[last + 1].leg_cost
            _rejoin(
                problem, plan, hunt, index, first, last, begin, detour.minutes_out, cost + added
            )


@inlined
def _rejoin(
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
        _note_delay(hunt, minutes_out, after)
        return
    if settings.timed:
        cost += time_cost(node, begin) + _delay_cost(after, arrive)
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
        _note(hunt, rule)
        return math.inf
    return cost - plan.routes[index].cost
