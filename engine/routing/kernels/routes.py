"""Keeping the rows of a route true."""

import math

import numpy as np

from engine.compiled import inlined, kernel, step
from engine.routing.kernels.chance import scrambled
from engine.routing.kernels.evaluate import evaluate
from engine.routing.kernels.layout import (
    ABOARD,
    NOWHERE,
    ORDINARY_RIDER,
    PLANE,
    RIDERS,
    VISIT,
    Plan,
    Problem,
    Record,
)
from engine.routing.kernels.legs import (
    arrival,
    departure,
    leg,
    leg_cost,
    minutes_covered,
    time_cost,
)
from engine.routing.kernels.rules import TOLERANCE, Rule
from engine.travel.projection import EARTH_RADIUS_KM

_ROUNDING = 1e-9


@step
def refresh(problem: Problem, plan: Plan, index: int) -> None:
    """Work out everything about a route from the `node` of its rows."""
    route, vehicle = plan.routes[index], problem.vehicles[index]
    route.stale = False
    cost = _look_ahead(problem, plan, index)
    _look_back(problem, plan, index)
    _weigh(problem, plan, index)
    route.cost, route.give = cost, 0.0
    if route.length == 0 and not vehicle.must_return:
        route.broken = False
    elif problem.settings[0].intricate and not route.broken:
        for position in range(route.length):
            plan.calls[position].node = plan.rows[index, position + 1].node
        rule, full_cost = evaluate(problem, plan, index, route.length)
        route.broken = rule != Rule.NONE
        if not route.broken:
            route.cost, route.give = full_cost, full_cost - cost


@inlined
def _look_ahead(problem: Problem, plan: Plan, index: int) -> float:
    """Fill in legs and earliest times, and return what they cost."""
    route, vehicle, rows = plan.routes[index], problem.vehicles[index], plan.rows[index]
    timed = problem.settings[0].timed
    start = rows[0]
    start.node, start.site, start.loaded = NOWHERE, index, vehicle.riders > 0
    start.begin = start.depart = vehicle.time
    start.surcharge = 0.0
    site, time, riders = index, vehicle.time, vehicle.riders
    cost = surcharge = 0.0
    late = False
    key = np.uint64(vehicle.kind + 1)
    for position in range(1, route.length + 1):
        row = rows[position]
        node = problem.nodes[row.node]
        key = key * np.uint64(0x9E3779B97F4A7C15) + np.uint64(row.node + 1)
        minutes, km = leg(problem, vehicle, site, node.site)
        row.minutes, row.km = minutes, km
        row.leg_cost = leg_cost(problem, vehicle, minutes, km, riders > 0)
        cost += row.leg_cost
        if riders == 0:
            surcharge += km * (vehicle.km_loaded - vehicle.km_empty)
        begin = max(arrival(problem, time, minutes), node.earliest)
        late |= begin > node.latest + TOLERANCE
        if timed:
            cost += time_cost(node, begin)
        site, time = node.site, begin + node.least_service
        change = boarding(problem, row.node)
        riders += change
        row.solitary = change == 0 and is_exclusive(problem, row.node >> 1)
        row.site, row.earliest, row.service = site, node.earliest, node.least_service
        row.begin, row.depart, row.surcharge, row.loaded = begin, time, surcharge, riders > 0

    route.key = scrambled(key)
    end = rows[route.length + 1]
    stays_put = route.length == 0 and not vehicle.must_return
    end.minutes, end.km = leg(problem, vehicle, site, NOWHERE if stays_put else vehicle.end)
    end.node, end.site, end.earliest = NOWHERE, vehicle.end, 0.0
    end.leg_cost = leg_cost(problem, vehicle, end.minutes, end.km, False)
    end.leg_cost += problem.sites[site].remoteness
    end.surcharge = surcharge + end.km * (vehicle.km_loaded - vehicle.km_empty)
    end.begin = end.depart = arrival(problem, time, end.minutes)
    route.broken = late or end.begin > vehicle.deadline + TOLERANCE
    cost += end.leg_cost + problem.settings[0].finish_rate * end.begin
    return cost if route.length == 0 else cost + vehicle.opening_cost


@inlined
def boarding(problem: Problem, node: int) -> int:
    """By how many the riders grow at a node."""
    if node & 1 == 0:
        return 1
    return 0 if problem.jobs[node >> 1].shape == VISIT else -1


@inlined
def is_exclusive(problem: Problem, job: int) -> bool:
    return problem.loads[job, RIDERS] > ORDINARY_RIDER


@inlined
def _look_back(problem: Problem, plan: Plan, index: int) -> None:
    """Fill in latest times and the cost of delay."""
    settings, rows = problem.settings[0], plan.rows[index]
    length = plan.routes[index].length
    after = rows[length + 1]
    after.latest = after.limit = problem.vehicles[index].deadline + TOLERANCE
    after.bound_by_shift = True
    after.rate = settings.finish_rate
    for position in range(length, 0, -1):
        row = rows[position]
        node = problem.nodes[row.node]
        own = node.latest + TOLERANCE
        in_time = departure(problem, after.latest, after.minutes) - row.service
        row.latest = min(own, in_time)
        row.limit = row.latest if settings.metric else own
        row.bound_by_shift = after.bound_by_shift and in_time < own
        row.rate = 0.0
        if settings.timed:
            row.rate = node.minute_rate + (node.late_rate if row.begin >= node.due else 0.0)
            # Waiting swallows a delay, and so may a change of traffic.
            if settings.steady and after.begin > after.earliest:
                row.rate += after.rate
        after = row


@inlined
def _weigh(problem: Problem, plan: Plan, index: int) -> None:
    rows, carried = plan.rows[index], plan.carried[index]
    length = plan.routes[index].length
    for dimension in range(carried.shape[1]):
        load = 0.0
        if problem.vehicles[index].riders > 0:
            for position in range(1, length + 1):
                job = rows[position].node >> 1
                if problem.jobs[job].shape == ABOARD:
                    load += problem.loads[job, dimension]
        carried[0, dimension] = load
        for position in range(1, length + 1):
            node = rows[position].node
            load += boarding(problem, node) * problem.loads[node >> 1, dimension]
            carried[position, dimension] = load


@kernel
def advance(problem: Problem, plan: Plan, drives: np.ndarray, now: float) -> None:
    """Move each vehicle to where it is free from `now` on, and refresh what that changes."""
    for index in range(len(plan.routes)):
        vehicle, drive = problem.vehicles[index], drives[index]
        if now < drive.arrive:
            if vehicle.time != now:
                _move_along(problem, index, drive, now)
                vehicle.time = now
                if not (plan.routes[index].stale or _shorten_first_leg(problem, plan, index)):
                    plan.routes[index].stale = True
        elif vehicle.time < now:
            vehicle.time = now
            plan.routes[index].stale = True
        if plan.routes[index].stale:
            refresh(problem, plan, index)


@inlined
def _shorten_first_leg(problem: Problem, plan: Plan, index: int) -> bool:
    """If a vehicle has only come nearer to its first stop, the other rows stand."""
    route, vehicle = plan.routes[index], problem.vehicles[index]
    if route.length == 0 or problem.settings[0].intricate:
        return False
    start, first = plan.rows[index, 0], plan.rows[index, 1]
    minutes, km = leg(problem, vehicle, index, first.site)
    if abs(vehicle.time + minutes - start.depart - first.minutes) > _ROUNDING:
        return False
    cost = leg_cost(problem, vehicle, minutes, km, start.loaded)
    route.cost += cost - first.leg_cost
    first.minutes, first.km, first.leg_cost = minutes, km, cost
    start.begin = start.depart = vehicle.time
    return True


@inlined
def _move_along(problem: Problem, index: int, drive: Record, now: float) -> None:
    settings, site = problem.settings[0], problem.sites[index]
    minutes = drive.km * settings.minutes_per_km * problem.vehicles[index].pace
    ahead = min(1.0, minutes_covered(problem, drive.leave, now) / minutes)
    behind = 1 - ahead
    if settings.geometry != PLANE:
        angle = drive.km / EARTH_RADIUS_KM
        ahead = math.sin(ahead * angle) / math.sin(angle)
        behind = math.sin(behind * angle) / math.sin(angle)
    site.x = behind * drive.from_x + ahead * drive.to_x
    site.y = behind * drive.from_y + ahead * drive.to_y
    site.z = behind * drive.from_z + ahead * drive.to_z
