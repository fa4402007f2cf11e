"""The best sites on a line, exactly.

A trip that spans a site has no detour, and any other turns to the nearer of the two sites around
it. So the cost is a sum over neighbouring sites, which a dynamic programme minimises. That sum is
Monge: the best site before another never moves left as the other moves right. Each further site
therefore takes n log n gaps to be priced, and not n².
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.model import Place
from engine.studies.siting.dominance import DominanceSums
from engine.travel import DirectTravel, Travel
from engine.travel.direct import StraightTravel
from engine.travel.projection import EARTH_RADIUS_KM


class Line(NamedTuple):
    #: Km along it, of each place, from the first.
    positions: np.ndarray
    #: How far the farthest place lies beside it, as a share of its length.
    crookedness: float


def line_through(places: Sequence[Place], travel: Travel) -> Line | None:
    """The straight line or great circle between the outermost places; streets have none."""
    if not isinstance(travel, DirectTravel):
        return None
    points = np.array([travel.vector(place) for place in places])
    ends = [int(np.argmax(np.linalg.norm(points - points[0], axis=1)))]
    ends.append(int(np.argmax(np.linalg.norm(points - points[ends[0]], axis=1))))
    first, last = points[sorted(ends, key=lambda end: travel.xy(places[end]))]
    way = last - first
    if not way.any():
        return Line(np.zeros(len(places)), 0.0)
    if isinstance(travel, StraightTravel):
        up = first / EARTH_RADIUS_KM
        way -= (way @ up) * up
        if np.linalg.norm(way) < 1e-9:  # Opposite ends of the earth lie on every great circle.
            return None
        way /= np.linalg.norm(way)
        positions = EARTH_RADIUS_KM * np.arctan2(points @ way, points @ up)
        beside = np.abs(points @ np.cross(up, way))
    else:
        way /= np.linalg.norm(way)
        positions = (points - first) @ way
        beside = np.linalg.norm(np.cross(points - first, way), axis=1)
    if positions.min() < -0.01 * positions.max():  # They reach more than half round the earth.
        return None
    return Line(positions - positions.min(), float(beside.max() / np.ptp(positions)))


class _Gaps:
    """What the trips between two neighbouring sites pay to reach one of them."""

    def __init__(self, sites: np.ndarray, ends: np.ndarray, weights: np.ndarray) -> None:
        order = np.argsort(ends.sum(axis=0), kind="stable")
        low, high, weights = ends.min(axis=0)[order], ends.max(axis=0)[order], weights[order]
        self._sites, self._middles, count = sites, low + high, len(sites)
        # A weight and its moment travel together, as the parts of one complex number.
        sites_before = np.searchsorted(sites, low, "left")
        self._leftwards = DominanceSums(sites_before, weights * (1 + 1j * low), count)
        sites_after = count - np.searchsorted(sites, high, "right")
        self._rightwards = DominanceSums(
            sites_after[::-1], (weights * (1 + 1j * high))[::-1], count
        )
        every_site, every_trip = np.arange(count), np.full(count, len(weights))
        self.before = self._to_right(every_site, every_trip)
        self.after = self._to_left(every_site, every_trip)

    def between(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        turn_left = np.searchsorted(self._middles, self._sites[left] + self._sites[right])
        turn_right = len(self._middles) - turn_left
        return self._to_left(left, turn_left) + self._to_right(right, turn_right)

    def _to_left(self, site: np.ndarray, trips: np.ndarray) -> np.ndarray:
        sums = self._leftwards.above(site, trips)
        return sums.imag - sums.real * self._sites[site]

    def _to_right(self, site: np.ndarray, trips: np.ndarray) -> np.ndarray:
        sums = self._rightwards.above(len(self._sites) - 1 - site, trips)
        return sums.real * self._sites[site] - sums.imag


def best_on_line(
    sites: np.ndarray, opening: np.ndarray, ends: np.ndarray, weights: np.ndarray
) -> Iterator[tuple[np.ndarray, float]]:
    """The best one of `sites`, then the best two, and so on: their indices and their cost.

    `ends` has two rows of positions. A trip pays its weight for each km from it to a site.
    """
    order = np.argsort(sites, kind="stable")
    gaps, opening = _Gaps(sites[order], ends, weights), opening[order]
    # The least cost of all that lies left of each site, if that is the last so far.
    costs = gaps.before + opening
    previous: list[np.ndarray] = []
    for count in range(1, len(sites) + 1):
        if count > 1:
            costs, choices = _with_one_more(costs, gaps, count - 1)
            costs += opening
            previous.append(choices)
        chosen = [int(np.argmin(costs + gaps.after))]
        for choices in reversed(previous):
            chosen.append(choices[chosen[-1]])
        yield order[chosen[::-1]], float(np.min(costs + gaps.after))


def _with_one_more(costs: np.ndarray, gaps: _Gaps, placed: int) -> tuple[np.ndarray, np.ndarray]:
    """Divide and conquer, with all the ranges of one depth settled together."""
    size = len(costs)
    best, choices = np.full(size, np.inf), np.zeros(size, np.intp)
    # Each column: a range of sites to settle, and the range in which their neighbours lie.
    ranges = np.array([[placed], [size - 1], [placed - 1], [size - 2]])
    while ranges.size:
        first, last, least, most = ranges
        middle = (first + last) // 2
        widths = np.minimum(most, middle - 1) - least + 1
        starts = np.cumsum(widths) - widths
        owner = np.repeat(np.arange(len(middle)), widths)
        left = np.arange(len(owner)) - starts[owner] + least[owner]
        totals = costs[left] + gaps.between(left, middle[owner])
        best[middle] = np.minimum.reduceat(totals, starts)
        choice = np.minimum.reduceat(np.where(totals == best[middle][owner], left, size), starts)
        choices[middle] = choice
        ranges = np.hstack([[first, middle - 1, least, choice], [middle + 1, last, choice, most]])
        ranges = ranges[:, ranges[0] <= ranges[1]]
    return best, choices
