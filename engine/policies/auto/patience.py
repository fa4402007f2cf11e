"""Putting off a long empty drive, as a better chain of jobs may appear meanwhile."""

import math

from engine.model import task_of
from engine.policies.demand import Demand
from engine.routing.planner import Planner
from engine.routing.schedule import Schedule

#: As a share of the typical empty leg. A shorter one is as good as any that may appear.
_LONG_LEG = 0.25
#: Time is kept in hand before a deadline, measured in typical legs. The margin is none where a
#: minute late costs at most this share of a minute of driving, and grows from there to its widest.
_CHEAP_LATENESS, _MARGIN_GROWTH, _WIDEST_MARGIN = 0.2, 2.0, 3.0
#: Nothing is gained unless so many requests are likely to arrive meanwhile.
_FEWEST_ARRIVALS = 1.0


def patient_start(
    planner: Planner, demand: Demand, schedule: Schedule, typical_leg: float
) -> float:
    """When an empty vehicle should set off. `typical_leg` is a cost."""
    costs, first = planner.scenario.costs, schedule.plan[0]
    minutes = first.arrive - first.leave
    cost = first.km * costs.km_empty + minutes * costs.driving_minute
    if minutes <= 0 or not 0 < _LONG_LEG * typical_leg < cost:
        return planner.now
    driving_rate = cost / minutes
    slack = _slack(planner, schedule, driving_rate, typical_leg / driving_rate)
    if slack * demand.per_minute(planner.now) < _FEWEST_ARRIVALS:
        return planner.now
    return first.leave + slack


def _slack(planner: Planner, schedule: Schedule, driving_rate: float, leg_minutes: float) -> float:
    """How much later it could all begin. A route has none unless all its lateness has a price."""
    usual_rate = planner.scenario.costs.late_minute
    slack, waited, free = math.inf, 0.0, schedule.plan[0].leave
    for stop in schedule.plan:
        waited += stop.leave - free + stop.begin - stop.arrive
        free = stop.finish
        if stop.request is None:
            continue
        request = planner.requests[stop.request]
        late_rate = usual_rate if request.late_cost is None else request.late_cost
        if request.due is None or not late_rate:
            return 0.0
        task = task_of(request, stop.kind)
        if task is request.last:
            dearness = max(0.0, late_rate / driving_rate - _CHEAP_LATENESS)
            margin = leg_minutes * min(_WIDEST_MARGIN, _MARGIN_GROWTH * dearness)
            slack = min(slack, waited + max(0.0, request.due - margin - stop.begin))
        if task.latest is not None:
            margin = leg_minutes * _WIDEST_MARGIN
            slack = min(slack, waited + max(0.0, task.latest - margin - stop.begin))
    return slack if slack < math.inf else 0.0
