"""Sampled days of traffic, in which neighbouring areas and periods are slow together."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from engine.studies.stress.plans import Plan, Tour

#: Areas are squares of at least this many km, and at most so many lie side by side.
_SMALLEST_AREA = 2.0
_MOST_ACROSS = 8
#: Periods are hours, unless there would be more than so many.
_MOST_PERIODS = 96
#: Minutes that are sampled beyond the end of the plans; the last period then lasts.
_BEYOND = 180.0


class Grid(NamedTuple):
    west: float
    south: float
    #: The side of an area, in km.
    side: float
    columns: int
    rows: int
    #: When each period but the first begins.
    changes: np.ndarray

    @classmethod
    def around(cls, plans: Sequence[Plan]) -> "Grid":
        tours = [tour for plan in plans for tour in plan.tours]
        stops = [step.point for tour in tours for step in tour.steps]
        points = np.array([*stops, *(tour.point for tour in tours)])
        west, south = points.min(axis=0).tolist()
        side = max(_SMALLEST_AREA, np.ptp(points, axis=0).max() / _MOST_ACROSS)
        columns, rows = np.ceil(np.ptp(points, axis=0) / side - 1e-9).clip(1).astype(int).tolist()
        begin, end = min(tour.free for tour in tours), max(map(_finish, tours)) + _BEYOND
        length = 60.0 * math.ceil((end - begin) / 60 / _MOST_PERIODS)
        changes = np.arange(begin // length + 1, end / length) * length
        return cls(west, south, float(side), columns, rows, changes)

    def crossed(self, a: Sequence[float], b: Sequence[float]) -> Iterator[tuple[int, float]]:
        """Each area on the straight way between two points, with its share of the way."""
        pieces = max(1, math.ceil(4 * math.dist(a, b) / self.side))
        shares = ((piece + 0.5) / pieces for piece in range(pieces))
        areas = (self._area(a[0] + (b[0] - a[0]) * s, a[1] + (b[1] - a[1]) * s) for s in shares)
        for area, run in groupby(areas):
            yield area, len(list(run)) / pieces

    def _area(self, x: float, y: float) -> int:
        column = min(int((x - self.west) / self.side), self.columns - 1)
        return column * self.rows + min(int((y - self.south) / self.side), self.rows - 1)


def _finish(tour: Tour) -> float:
    """At the usual pace."""
    time = tour.free
    for step in tour.steps:
        time = max(max(time, step.leave) + step.minutes, step.earliest) + step.service
    return time


class Days(NamedTuple):
    grid: Grid
    #: By area, period and day: the minutes that a usual minute of driving takes.
    slowness: np.ndarray


def sample_days(grid: Grid, count: int, spread: float, correlation: float, seed: int) -> Days:
    """Slowness is log-normal, with a mean of 1 and a standard deviation of `spread`.

    `correlation` is that of its logarithm between neighbours, and fades with each further step.
    """
    shape = (grid.columns, grid.rows, len(grid.changes) + 1, count)
    field = np.random.default_rng(seed).standard_normal(shape, np.float32)
    own_part = math.sqrt(1 - correlation**2)
    for axis in range(3):
        layers = np.moveaxis(field, axis, 0)
        for at in range(1, len(layers)):
            layers[at] = correlation * layers[at - 1] + own_part * layers[at]
    variance = math.log1p(spread**2)
    slowness = np.exp(math.sqrt(variance) * field - variance / 2)
    return Days(grid, slowness.reshape(-1, *shape[2:]))
