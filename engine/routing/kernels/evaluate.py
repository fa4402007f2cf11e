"""A route timed and priced in full: the compiled twin of `Evaluator` and `Timer`.

Loads and eligibility are left to the callers, which check them exactly.
"""

import math

from engine.compiled import inlined, step
from engine.routing.kernels.layout import (
    ABOARD,
    NOWHERE,
    TRIP,
    UNORDERED,
    VISIT,
    Plan,
    Problem,
    Record,
)
from engine.routing.kernels.legs import arrival, leg, time_cost
from engine.routing.kernels.rules import FOREVER, SPARE_PASSES, TOLERANCE, Rule

#: A break is numbered by slot: `2 * call` is before the leg to that call, and the next is after it.
_NO_BREAK = -2


@step
def evaluate(problem: Problem, plan: Plan, index: int, count: int) -> tuple[Rule, float]:
    """The rule broken by, and the cost of, the nodes of the first `count` scratch calls."""
    vehicle, calls = problem.vehicles[index], plan.calls
    if count == 0 and not vehicle.must_return:
        idle_cost = problem.sites[index].remoteness
        return Rule.NONE, idle_cost + problem.settings[0].finish_rate * vehicle.time
    rule, cost = _lay_out(problem, plan, index, count)
    if rule != Rule.NONE:
        return rule, math.inf

    best = math.inf
    slot = _NO_BREAK
    # Slot -1 stands for setting off so late that no break is owed.
    while slot <= 2 * count:
        if _is_way(problem, plan, vehicle, slot):
            leave = max(vehicle.time, vehicle.rest_latest) if slot == -1 else vehicle.time
            rule, timed_cost = _settle(problem, plan, vehicle, count, leave, slot)
            if slot == _NO_BREAK:
                if rule != Rule.NONE or not _misses_break(vehicle, calls[count].begin):
                    return rule, cost + timed_cost
            elif rule == Rule.NONE:
                best = min(best, timed_cost)
                if problem.settings[0].steady and not problem.settings[0].timed:
                    break
        slot += 1
    return (Rule.BREAK if best == math.inf else Rule.NONE), cost + best


@inlined
def _misses_break(vehicle: Record, finish: float) -> bool:
    if not vehicle.on_duty and vehicle.time >= vehicle.rest_latest - TOLERANCE:
        return False
    return finish > vehicle.rest_latest + TOLERANCE


@inlined
def _is_way(problem: Problem, plan: Plan, vehicle: Record, slot: int) -> bool:
    if slot < 0:
        return slot == _NO_BREAK or not vehicle.on_duty
    call = plan.calls[slot // 2]
    if slot % 2 and call.minutes == 0:
        return False
    return problem.settings[0].break_loaded or not call.loaded


@inlined
def _lay_out(problem: Problem, plan: Plan, index: int, count: int) -> tuple[Rule, float]:
    """Fill in the calls, with one more for the end; return what does not depend on time."""
    vehicle, calls = problem.vehicles[index], plan.calls
    site, riders = index, vehicle.riders
    highest = UNORDERED
    cost = vehicle.opening_cost
    for position in range(count):
        call = calls[position]
        node, job = problem.nodes[call.node], problem.jobs[call.node >> 1]
        if node.order != UNORDERED:
            if node.order < highest:
                return Rule.ORDER, cost
            highest = node.order
        call.minutes, call.km = leg(problem, vehicle, site, node.site)
        call.loaded = riders > 0
        call.earliest, call.latest, call.service = node.earliest, node.latest, node.service
        if call.node & 1 == 0 or job.shape == VISIT:
            call.latest = min(call.latest, vehicle.last_start)
        call.pickup = NOWHERE
        if call.node & 1 == 0:
            riders += 1
        elif job.shape == TRIP or job.shape == ABOARD:
            riders -= 1
            if job.shape == TRIP and job.max_ride < FOREVER:
                call.pickup = position - 1
                while calls[call.pickup].node != call.node - 1:
                    call.pickup -= 1
        cost += call.km * (vehicle.km_loaded if call.loaded else vehicle.km_empty)
        site = node.site
    if problem.settings[0].bundles and not _gather(plan, vehicle, count):
        return Rule.BUNDLE, cost
    if problem.settings[0].shared_service:
        _share_service(plan, vehicle, count)
    end = calls[count]
    end.minutes, end.km = leg(problem, vehicle, site, vehicle.end)
    end.node = end.pickup = NOWHERE
    end.loaded = False
    end.earliest, end.latest, end.service = 0.0, vehicle.deadline, 0.0
    return Rule.NONE, cost + end.km * vehicle.km_empty + problem.sites[site].remoteness


@inlined
def _gather(plan: Plan, vehicle: Record, count: int) -> bool:
    """Make each bundle's pickups begin together. False if a load is added to one under way."""
    calls, loading, first = plan.calls, vehicle.loading, 0
    for position in range(count):
        call = calls[position]
        if call.node & 1:
            loading, first = False, position + 1
            continue
        if call.loaded and not (loading and call.minutes == 0):
            return False
        loading = True
        if position > first:
            before = calls[position - 1]
            call.service, before.service = max(call.service, before.service), 0.0
            calls[first].earliest = max(calls[first].earliest, call.earliest)
    return True


@inlined
def _share_service(plan: Plan, vehicle: Record, count: int) -> None:
    longest = vehicle.served_here
    for position in range(count):
        call = plan.calls[position]
        longest = 0.0 if call.minutes > 0 else longest
        call.service, longest = max(0.0, call.service - longest), max(longest, call.service)


@inlined
def _settle(
    problem: Problem, plan: Plan, vehicle: Record, count: int, leave: float, slot: int
) -> tuple[Rule, float]:
    calls = plan.calls
    passes = SPARE_PASSES
    for position in range(count + 1):
        calls[position].floor = calls[position].earliest
        passes += calls[position].pickup != NOWHERE
    unsettled = Rule.NONE
    for _ in range(passes):
        rule, cost = _drive(problem, plan, vehicle, count, leave, slot)
        if rule != Rule.NONE:
            return rule, math.inf
        unsettled = Rule.NONE
        for position in range(count):
            dropoff = calls[position]
            if dropoff.pickup == NOWHERE:
                continue
            pickup = calls[dropoff.pickup]
            ride = dropoff.begin - pickup.begin - pickup.service
            excess = ride - problem.jobs[dropoff.node >> 1].max_ride
            if excess > TOLERANCE:
                unsettled = Rule.RIDE_TIME
                if excess > dropoff.waited - pickup.waited + TOLERANCE:
                    return unsettled, math.inf
                pickup.floor = pickup.begin + excess
        excess = calls[count].begin - leave - vehicle.max_duration
        if excess > TOLERANCE:
            unsettled = Rule.DUTY
            if excess > calls[count].waited + TOLERANCE:
                return unsettled, math.inf
            leave += excess
        if unsettled == Rule.NONE:
            return unsettled, cost
    return unsettled, math.inf


@inlined
def _drive(
    problem: Problem, plan: Plan, vehicle: Record, count: int, time: float, slot: int
) -> tuple[Rule, float]:
    """One pass from start to end; returns the costs that depend on time."""
    cost = waited = 0.0
    for position in range(count + 1):
        call = plan.calls[position]
        rests_here = slot >> 1 == position
        rests_first = rests_here and slot & 1 == 0
        if rests_first:
            time, waited = _rest(vehicle, time, waited)
        arrive = arrival(problem, time, call.minutes)
        cost += (arrive - time) * vehicle.driving_minute
        if rests_here and not rests_first:
            arrive, waited = _rest(vehicle, arrive, waited)
        call.begin = max(arrive, call.floor)
        if call.begin > call.latest + TOLERANCE:
            if rests_here or call.minutes == math.inf:
                return (Rule.BREAK if rests_here else Rule.UNREACHABLE), math.inf
            is_off = position == count or call.latest == vehicle.last_start
            return (Rule.SHIFT_END if is_off else Rule.OTHERS_LATE), math.inf
        waited += call.begin - arrive
        call.waited = waited
        time = call.begin + call.service
        if position < count:
            cost += time_cost(problem.nodes[call.node], call.begin)
    return Rule.NONE, cost + problem.settings[0].finish_rate * time


@inlined
def _rest(vehicle: Record, time: float, waited: float) -> tuple[float, float]:
    """When a break that could begin at `time` is over; never, if that is too late for it."""
    begin = max(time, vehicle.rest_earliest)
    if begin > vehicle.rest_latest + TOLERANCE:
        return math.inf, waited
    return begin + vehicle.rest_minutes, waited + begin - time
