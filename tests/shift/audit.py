"""Checks what was driven against the scenario, sharing no scheduling code with the engine."""

import math
from itertools import pairwise

import pytest

from engine.model import Status, StopKind
from engine.travel import open_travel

SLACK = 1e-4


def _limit(value):
    return math.inf if value is None else value


def _usual_minutes(rush_hours, leave, arrive):
    """How much driving fits between two times."""
    edges = {edge for hour in rush_hours for edge in (hour.start, hour.end)}
    moments = [leave, *sorted(edge for edge in edges if leave < edge < arrive), arrive]
    return sum(
        (end - start) * math.prod(h.speed for h in rush_hours if h.start <= start < h.end)
        for start, end in pairwise(moments)
    )


class _Journey:
    """One vehicle's day."""

    def __init__(self, scenario, travel, vehicle, live):
        self.scenario, self.travel, self.vehicle, self.live = scenario, travel, vehicle, live
        self.requests = {request.id: request for request in scenario.requests}
        self.aboard, self.served = {}, []
        self.cost = self.longest_service = 0.0
        self.order = -math.inf

    def check(self, halts):
        vehicle = self.vehicle
        assert (halts[0].kind, halts[0].place) == (StopKind.START, vehicle.start)
        for before, halt in pairwise(halts):
            self._check_leg(before, halt)
            if halt.request is not None:
                self._check_service(halt)
            elif halt.kind is StopKind.BREAK:
                self._check_break(halt)
        assert not self.aboard
        if len(halts) > 1:
            assert halts[1].leave >= vehicle.shift_start - SLACK
        if self.served:
            self.cost += vehicle.fixed_cost
            self._check_hours(halts)

    def _check_leg(self, before, halt):
        vehicle, costs = self.vehicle, self.scenario.costs
        minutes, km = self.travel.leg(before.place, halt.place, vehicle.profile)
        driven = _usual_minutes(self.scenario.travel.rush_hours, halt.leave, halt.arrive)
        assert driven == pytest.approx(minutes / vehicle.speed_factor, abs=SLACK)
        assert halt.km == pytest.approx(km, abs=SLACK)
        assert before.finish - SLACK <= halt.leave <= halt.arrive <= halt.begin <= halt.finish
        rate = costs.km_loaded if self.aboard else costs.km_empty
        driving = km * rate + (halt.arrive - halt.leave) * costs.driving_minute
        self.cost += driving * vehicle.cost_factor
        if minutes > 0 or not self.scenario.dispatch.shared_service:
            self.longest_service = 0.0

    def _check_service(self, halt):
        request, vehicle = self.requests[halt.request], self.vehicle
        task = request.pickup if halt.kind is StopKind.PICKUP else request.dropoff
        assert halt.place.spot == task.place.spot
        assert max(task.earliest, request.ready) - SLACK <= halt.begin
        assert halt.begin <= _limit(task.latest) + SLACK
        owed = max(0.0, task.service - self.longest_service)
        assert halt.finish - halt.begin == pytest.approx(owed, abs=SLACK)
        self.longest_service += owed
        assert request.vehicle in (None, vehicle.id)
        assert set(request.skills) <= set(vehicle.skills)
        if request.id in self.aboard:
            assert halt.begin - self.aboard.pop(request.id) <= _limit(request.max_ride) + SLACK
        else:
            self._check_start(request, halt)
        if task.order is not None and not self.live:
            assert task.order >= self.order
            self.order = task.order
        if request.id not in self.aboard:
            self._count_served(request, halt.begin)

    def _check_start(self, request, halt):
        assert not self.live or halt.leave >= request.received - SLACK
        riders = [request, *(self.requests[key] for key in self.aboard)]
        assert len(riders) == 1 or not any(rider.exclusive for rider in riders)
        if request.is_visit:
            return
        assert halt.kind is StopKind.PICKUP
        self.aboard[request.id] = halt.finish
        assert sum(rider.load for rider in riders) <= _limit(self.vehicle.capacity)
        for name, _ in request.named_loads:
            load = sum(dict(rider.named_loads).get(name, 0) for rider in riders)
            assert load <= dict(self.vehicle.named_capacities).get(name, 0)

    def _count_served(self, request, at):
        costs = self.scenario.costs
        late_cost = costs.late_minute if request.late_cost is None else request.late_cost
        self.cost += costs.customer_minute * (at - request.ready)
        self.cost += late_cost * max(0.0, at - _limit(request.due))
        self.served.append(request.id)

    def _check_break(self, halt):
        rest = self.vehicle.rest
        assert not self.aboard or self.scenario.dispatch.break_loaded
        assert rest.earliest - SLACK <= halt.begin <= rest.latest + SLACK
        assert halt.finish - halt.begin == pytest.approx(rest.minutes)

    def _check_hours(self, halts):
        vehicle, left = self.vehicle, halts[1].leave
        ended = max(h.finish for h in halts if h.request is not None or h.kind is StopKind.END)
        if vehicle.end is not None:
            assert (halts[-1].kind, halts[-1].place) == (StopKind.END, vehicle.end)
        assert ended <= _limit(vehicle.shift_end) + SLACK
        assert ended - left <= _limit(vehicle.max_duration) + SLACK
        breaks = sum(halt.kind is StopKind.BREAK for halt in halts)
        assert breaks <= 1
        if vehicle.rest is not None and left + SLACK < vehicle.rest.latest < ended - SLACK:
            assert breaks == 1


def audit(scenario, state, live=True):
    """Fails unless every rule was kept, every request dealt with, and the cost is right."""
    travel, served, cost = open_travel(scenario), [], 0.0
    for vehicle in scenario.vehicles:
        journey = _Journey(scenario, travel, vehicle, live)
        journey.check(state.past[vehicle.id])
        served += journey.served
        cost += journey.cost
    assert len(served) == len(set(served)) == state.figures.served
    for request in scenario.requests:
        record = state.requests[request.id]
        if request.id in served:
            assert record.status is Status.SERVED
        else:
            assert record.status is Status.REJECTED
            assert record.reason
            cost += request.revenue or 0.0
    assert state.figures.cost == pytest.approx(cost, abs=1e-3)
