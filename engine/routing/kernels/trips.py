"""Trying every pair of positions for a pickup and its drop-off in one route."""

import math
from typing import NamedTuple

from engine.compiled import inlined
from engine.routing.kernels.hunt import (
    base_cost,
    delay_cost,
    first_position,
    has_room,
    leg_out,
    note,
    note_delay,
    note_late,
    rejoin,
)
from engine.routing.kernels.layout import (
    NOWHERE,
    Plan,
    Problem,
    Record,
)
from engine.routing.kernels.legs import arrival, leg, leg_cost, time_cost
from engine.routing.kernels.routes import is_exclusive
from engine.routing.kernels.rules import TOLERANCE, Rule


class _Pickup(NamedTuple):
    """A pickup placed after a row."""

    position: int
    depart: float
    cost: float


@inlined
def try_trip(problem: Problem, plan: Plan, hunt: Record, index: int) -> None:
    settings, vehicle, rows = problem.settings[0], problem.vehicles[index], plan.rows[index]
    pickup = problem.nodes[2 * hunt.job]
    length = plan.routes[index].length
    base = base_cost(problem, plan, index)
    earliest_depart = pickup.earliest + pickup.least_service
    last_detour = NOWHERE
    for position in range(first_position(problem, plan, hunt, index), length + 1):
        before, after = rows[position], rows[position + 1]
        if before.depart > pickup.latest + TOLERANCE:
            note(hunt, Rule.PICKUP_WINDOW)
            return
        if after.limit < earliest_depart and position < length:
            continue
        minutes, km = leg(problem, vehicle, before.site, pickup.site)
        begin = max(arrival(problem, before.depart, minutes), pickup.earliest)
        if begin > pickup.latest + TOLERANCE:
            note_late(hunt, minutes, Rule.PICKUP_WINDOW)
            if settings.metric and minutes < math.inf:
                return  # By way of more stops it gets there later still.
            continue
        if settings.metric and settings.timed:
            waiting = _least_time_cost(problem, hunt.job, vehicle, begin + pickup.least_service)
            if base + waiting - _most_saved(problem, plan, index) >= hunt.cost:
                return
        if (hunt.alone and before.loaded) or not has_room(problem, plan, hunt, index, position):
            note(hunt, Rule.CAPACITY)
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
        note_delay(hunt, minutes, after)
        return True
    cheaper_loaded = rows[placed.position].loaded or vehicle.km_loaded < vehicle.km_empty
    least = placed.cost + leg_cost(problem, vehicle, minutes, km, cheaper_loaded)
    least += min(0.0, end.surcharge - after.surcharge)
    if placed.position < length:
        least -= problem.sites[rows[length].site].remoteness
    if problem.settings[0].timed:
        least += delay_cost(after, arrive + TOLERANCE) - TOLERANCE * after.rate
        least += _least_time_cost(problem, hunt.job, vehicle, placed.depart)
    return least >= hunt.cost


@inlined
def _most_saved(problem: Problem, plan: Plan, index: int) -> float:
    """By turning empty legs into cheaper loaded ones, and by ending somewhere less remote."""
    rows, length = plan.rows[index], plan.routes[index].length
    return problem.sites[rows[length].site].remoteness - min(0.0, rows[length + 1].surcharge)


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
        detour.minutes_out, detour.cost_out = leg_out(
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
        note_late(hunt, minutes, Rule.DROPOFF_WINDOW)
    else:
        cost = placed.cost + leg_cost(problem, vehicle, minutes, km, True)
        loaded = rows[first].loaded
        minutes, cost_out = leg_out(problem, vehicle, dropoff.site, rows[first + 1], loaded)
        rejoin(problem, plan, hunt, index, first, first, begin, minutes, cost + cost_out)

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
            note_delay(hunt, minutes, row)
            return
        ride += minutes + row.service
        if row.solitary or (steady and ride > max_ride):
            return
        if not has_room(problem, plan, hunt, index, last):
            return
        if problem.settings[0].timed:
            node = problem.nodes[row.node]
            cost += time_cost(node, begin) - time_cost(node, row.begin)
        time, minutes = begin + row.service, rows[last + 1].minutes
        begin = max(arrival(problem, time, detour.minutes_in), dropoff.earliest)
        if begin > dropoff.latest + TOLERANCE:
            note_late(hunt, detour.minutes_in, Rule.DROPOFF_WINDOW)
        else:
            added = row.surcharge + detour.cost_in + detour.cost_out - rows[last + 1].leg_cost
            rejoin(problem, plan, hunt, index, first, last, begin, detour.minutes_out, cost + added)
