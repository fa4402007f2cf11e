"""Legs and their times: the compiled twins of `Travel.leg` and `Traffic`."""

import math

import numpy as np

from engine.compiled import inlined, step
from engine.routing.kernels.layout import PLANE, TABLE, Problem, Record
from engine.travel.projection import EARTH_RADIUS_KM

_DIAMETER = 2 * EARTH_RADIUS_KM
#: Below this, a short series gives the arc sine to the last digit.
_SMALL_SINE = 0.01


@inlined
def leg(problem: Problem, vehicle: Record, origin: int, destination: int) -> tuple[float, float]:
    """Usual minutes and km. A destination below 0 is an open end."""
    if destination < 0:
        return 0.0, 0.0
    settings = problem.settings[0]
    if settings.geometry == TABLE:
        entry = problem.legs[np.uint64(vehicle.profile), np.uint64(origin), np.uint64(destination)]
        return entry.minutes * vehicle.pace, entry.km
    a, b = problem.sites[np.uint64(origin)], problem.sites[np.uint64(destination)]
    dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
    km = math.sqrt(dx * dx + dy * dy + dz * dz)
    if settings.geometry != PLANE:
        km = _arc(km)
    return km * (settings.minutes_per_km * vehicle.pace), km


@inlined
def _arc(chord: float) -> float:
    sine = chord * (1 / _DIAMETER)
    if sine > _SMALL_SINE:
        return _DIAMETER * math.asin(min(1.0, sine))
    square = sine * sine
    return chord * (1 + square * (1 / 6 + square * (3 / 40)))


@inlined
def leg_cost(problem: Problem, vehicle: Record, minutes: float, km: float, loaded: bool) -> float:
    """Exact in steady traffic, and else a lower bound."""
    minute_rate = vehicle.driving_minute * problem.settings[0].least_slowness
    return km * (vehicle.km_loaded if loaded else vehicle.km_empty) + minutes * minute_rate


@inlined
def time_cost(node: Record, begin: float) -> float:
    return node.minute_rate * (begin - node.ready) + node.late_rate * max(0.0, begin - node.due)


@inlined
def arrival(problem: Problem, leave: float, minutes: float) -> float:
    if problem.settings[0].steady:
        return leave + minutes
    return _arrival_in_traffic(problem.edges, problem.speeds, leave, minutes)


@inlined
def departure(problem: Problem, arrive: float, minutes: float) -> float:
    if problem.settings[0].steady:
        return arrive - minutes
    return _departure_in_traffic(problem.edges, problem.speeds, arrive, minutes)


@step
def _arrival_in_traffic(
    edges: np.ndarray, speeds: np.ndarray, leave: float, minutes: float
) -> float:
    for period in range(len(speeds) - 1):
        if edges[period + 1] > leave:
            covered = (edges[period + 1] - leave) * speeds[period]
            if covered >= minutes:
                return leave + minutes / speeds[period]
            minutes -= covered
            leave = edges[period + 1]
    return leave + minutes / speeds[-1]


@step
def _departure_in_traffic(
    edges: np.ndarray, speeds: np.ndarray, arrive: float, minutes: float
) -> float:
    for period in range(len(speeds) - 1, 0, -1):
        if edges[period] < arrive:
            covered = (arrive - edges[period]) * speeds[period]
            if covered >= minutes:
                return arrive - minutes / speeds[period]
            minutes -= covered
            arrive = edges[period]
    return arrive - minutes / speeds[0]


@inlined
def minutes_covered(problem: Problem, leave: float, until: float) -> float:
    covered = 0.0
    for period in range(len(problem.speeds)):
        overlap = min(until, problem.edges[period + 1]) - max(leave, problem.edges[period])
        covered += max(0.0, overlap) * problem.speeds[period]
    return covered
