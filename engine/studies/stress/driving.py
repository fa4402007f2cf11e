"""A plan driven through all the sampled days at once. Nobody plans again on the way."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from engine.model import StopKind
from engine.studies.stress.plans import Plan, Step, Tour
from engine.studies.stress.speeds import Days
from engine.travel import Traffic

#: The worst days are 5% of all.
_WORST_ONE_IN = 20
#: Minutes of lateness that are rounding.
_ON_TIME = 1e-3


class Risk(NamedTuple):
    """Of a stop with a limit, or of the end of a shift."""

    vehicle: str
    kind: StopKind
    request: str | None
    #: When it begins and must begin, on average.
    expected: float
    limit: float
    chance: float
    mean_minutes: float
    #: Their mean over its own worst days.
    worst_minutes: float


class Outcome(NamedTuple):
    risks: list[Risk]
    #: For each day.
    late_stops: np.ndarray
    overtime: np.ndarray


def worst_mean(values: np.ndarray) -> float:
    count = math.ceil(len(values) / _WORST_ONE_IN)
    return float(np.partition(values, -count)[-count:].mean())


class _Roads:
    """The sampled days on top of the rush hours. Speed changes during a leg."""

    def __init__(self, days: Days, traffic: Traffic) -> None:
        changes = np.union1d(days.grid.changes, traffic.edges[1:-1])
        begins = np.append(-np.inf, changes)
        self._ends, self._slowness = np.append(changes, np.inf), days.slowness
        self._sampled = np.searchsorted(days.grid.changes, begins, "right")
        self._rush = np.take(traffic.speeds, np.searchsorted(traffic.edges, begins, "right") - 1)
        self._days = np.arange(days.slowness.shape[2])

    def arrivals(self, leave: np.ndarray, minutes: float, area: int) -> np.ndarray:
        time, left = leave, np.full(len(leave), minutes)
        period = np.searchsorted(self._ends, leave, "right")
        while True:
            slowness = self._slowness[area][self._sampled[period], self._days] / self._rush[period]
            arrive, end = time + left * slowness, self._ends[period]
            goes_on = arrive > end
            if not goes_on.any():
                return arrive
            until = np.minimum(arrive, end)
            time, left = until, np.where(goes_on, left - (until - time) / slowness, 0.0)
            period = period + goes_on


class _Driving:
    def __init__(self, plan: Plan, days: Days) -> None:
        self._grid, self._count = days.grid, days.slowness.shape[2]
        self._roads = _Roads(days, Traffic(plan.rush_hours))
        self.outcome = Outcome([], np.zeros(self._count), np.zeros(self._count))
        steps = [step for tour in plan.tours for step in tour.steps]
        awaited = {step.awaits for step in steps if step.awaits}
        #: The first legs that have yet to be unloaded at their hub, and when the others were.
        self.on_the_way = awaited & {step.request for step in steps}
        self._unloaded: dict[str | None, np.ndarray] = {}

    def follow(self, tour: Tour) -> Iterator[bool]:
        """Says of each stop that it has been served, or that it has to wait for another vehicle."""
        time, point, picked_up = np.full(self._count, float(tour.free)), tour.point, {}
        for step in tour.steps:
            while step.awaits in self.on_the_way:
                yield False
            time = np.maximum(time, step.leave)
            for area, share in self._grid.crossed(point, step.point) if step.minutes else ():
                time = self._roads.arrivals(time, step.minutes * share, area)
            begin, point = np.maximum(time, step.earliest), step.point
            if step.awaits in self._unloaded:
                begin = np.maximum(begin, self._unloaded.pop(step.awaits) + step.handling)
            time = begin + step.service
            limit = np.full(self._count, np.inf if step.limit is None else step.limit)
            if step.kind is StopKind.PICKUP:
                picked_up[step.request] = time
            elif (since := picked_up.pop(step.request, None)) is not None and step.max_ride:
                limit = np.minimum(limit, since + step.max_ride)
            if step.kind is StopKind.DROPOFF and step.request in self.on_the_way:
                self.on_the_way.remove(step.request)
                self._unloaded[step.request] = time
            if np.isfinite(limit[0]):
                self.outcome.late_stops[:] += self._judge(tour, step, begin, limit) > 0
            yield True
        if tour.limit is not None:
            end = Step(StopKind.END, None, point, 0.0)
            self.outcome.overtime[:] += self._judge(tour, end, time, np.array([tour.limit]))

    def _judge(self, tour: Tour, step: Step, at: np.ndarray, limit: np.ndarray) -> np.ndarray:
        over = np.where(at - limit > _ON_TIME, at - limit, 0.0)
        expected, chance = float(at.mean()), np.count_nonzero(over) / len(over)
        figures = expected, float(limit.mean()), float(chance), float(over.mean()), worst_mean(over)
        self.outcome.risks.append(Risk(tour.vehicle, step.kind, step.request, *figures))
        return over


def drive(plan: Plan, days: Days, report: Callable[[float], None] = lambda share: None) -> Outcome:
    driving, steps = _Driving(plan, days), sum(len(tour.steps) for tour in plan.tours)
    tours, done, waiting = deque(map(driving.follow, plan.tours)), 0, 0
    while tours:
        tour = tours.popleft()
        for is_served in tour:
            if not is_served:
                tours.append(tour)
                waiting += 1
                break
            if done % 100 == 0:
                report(done / steps)
            done, waiting = done + 1, 0
        if waiting > len(tours):  # A forced plan can have vehicles wait for one another.
            driving.on_the_way.clear()
    return driving.outcome
