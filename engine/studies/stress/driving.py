"""A plan driven through all the sampled days at once. Nobody plans again on the way."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.model import StopKind
from engine.studies.stress.plans import Plan, Tour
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


def drive(plan: Plan, days: Days, report: Callable[[float], None] = lambda share: None) -> Outcome:
    roads, count = _Roads(days, Traffic(plan.rush_hours)), days.slowness.shape[2]
    risks, late_stops, overtime = [], np.zeros(count), np.zeros(count)

    def judge(
        tour: Tour, kind: StopKind, key: str | None, at: np.ndarray, limit: np.ndarray | float
    ) -> np.ndarray:
        over = np.where(at - limit > _ON_TIME, at - limit, 0.0)
        figures = at.mean(), np.mean(limit), np.count_nonzero(over) / count, over.mean()
        risks.append(Risk(tour.vehicle, kind, key, *map(float, figures), worst_mean(over)))
        return over

    for done, tour in enumerate(plan.tours):
        time, point, picked_up = np.full(count, float(tour.free)), tour.point, {}
        for number, step in enumerate(tour.steps):
            if number % 100 == 0:
                report((done + number / len(tour.steps)) / len(plan.tours))
            time = np.maximum(time, step.leave)
            for area, share in days.grid.crossed(point, step.point) if step.minutes else ():
                time = roads.arrivals(time, step.minutes * share, area)
            begin, point = np.maximum(time, step.earliest), step.point
            time, limit = begin + step.service, np.inf if step.limit is None else step.limit
            if step.kind is StopKind.PICKUP:
                picked_up[step.request] = time
            elif (since := picked_up.pop(step.request, None)) is not None and step.max_ride:
                limit = np.minimum(limit, since + step.max_ride)
            if np.isfinite(limit).all():
                late_stops += judge(tour, step.kind, step.request, begin, limit) > 0
        if tour.limit is not None:
            overtime += judge(tour, StopKind.END, None, time, tour.limit)
    return Outcome(risks, late_stops, overtime)
