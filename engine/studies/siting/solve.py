"""The best sites, by whichever method the demand allows, and whom each of them serves."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from engine.model import Place
from engine.studies.siting.line import Line, best_on_line, line_through
from engine.studies.siting.problem import Problem, Siting
from engine.studies.siting.spread import best_in_area
from engine.travel import Progress

#: As a share of its length, how far places may lie beside a line: by rounding, and at all.
_ROUNDING = 1e-4
_NEARLY_STRAIGHT = 0.02
_SAME = 1e-9
_BATCH_CELLS = 500_000


class Service(NamedTuple):
    """How a set of sites serves the trips."""

    #: Each trip's length, and its site; where several are as good, that nearest to its pickup.
    lengths: np.ndarray
    owners: np.ndarray


def serve(problem: Problem, sites: Sequence[Place]) -> Service:
    trips = problem.trips
    least, nearest = np.full((2, len(trips.weights)), np.inf)
    owners = np.zeros(len(least), int)
    from_places = problem.travel.table(trips.places, sites).minutes
    for site, lengths in enumerate(chain.from_iterable(_in_batches(problem, sites))):
        approach = from_places[:, site].take(trips.pickups)
        is_as_good = lengths <= least * (1 + _SAME)
        wins = (lengths < least * (1 - _SAME)) | (is_as_good & (approach < nearest))
        owners[wins], nearest[wins], least = site, approach[wins], np.minimum(least, lengths)
    return Service(least, owners)


def total_length(problem: Problem, sites: np.ndarray) -> float:
    """Of all the trips together, by way of these candidates."""
    least = np.full(len(problem.trips.weights), np.inf)
    for lengths in _in_batches(problem, [problem.candidates[site] for site in sites]):
        least = np.minimum(least, lengths.min(axis=0))
    return float((least * problem.trips.weights).sum())


def _in_batches(problem: Problem, sites: Sequence[Place]) -> Iterator[np.ndarray]:
    """The trips' lengths by way of a few sites at a time, as there may be millions of trips."""
    size = max(1, _BATCH_CELLS // len(problem.trips.weights))
    for first in range(0, len(sites), size):
        yield problem.lengths(sites[first : first + size], problem.trips)


def find_sites(
    problem: Problem, counts: range, most: int, progress: Progress
) -> tuple[Siting, Line | None]:
    """The best of `counts`, with sites for every number up to `most`.

    The line is given if the demand lies on one. Its positions begin with the candidates'.
    """
    line = line_through([*problem.candidates, *problem.trips.places], problem.travel)
    if line is not None and line.crookedness <= _ROUNDING:
        return _on_line(problem, line, counts, most, progress), line
    siting = best_in_area(problem, counts, most, progress)
    is_straight = line is not None and line.crookedness <= _NEARLY_STRAIGHT
    if line is not None and is_straight and not siting.is_proven(problem):
        straightened = _on_line(problem, line, counts, most, progress).by_count[siting.count]
        ways = (siting.by_count[siting.count], straightened)
        siting.by_count[siting.count] = min(ways, key=lambda sites: _cost(problem, sites))
    return siting, None


def _cost(problem: Problem, sites: np.ndarray) -> float:
    return total_length(problem, sites) + problem.opening[sites].sum()


def _on_line(problem: Problem, line: Line, counts: range, most: int, progress: Progress) -> Siting:
    trips, size = problem.trips, len(problem.candidates)
    sites, places = line.positions[:size], line.positions[size:]
    if trips.dropoffs is None:
        ends, weights = places[np.array([trips.pickups] * 2)], trips.weights
    else:
        # Which way a trip goes makes no difference, and a detour is driven there and back.
        ends = np.array([trips.pickups, trips.dropoffs])
        pairs, which = np.unique(ends.min(0) * len(places) + ends.max(0), return_inverse=True)
        ends = places[np.array(np.divmod(pairs, len(places)))]
        weights = 2 * np.bincount(which, trips.weights)
    by_count, costs = {}, {}
    found = best_on_line(sites, problem.opening, ends, weights)
    for count, (chosen, cost) in zip(range(1, most + 1), found, strict=False):
        progress("Siting along the line", count / most)
        by_count[count], costs[count] = chosen, cost
    cheapest = min(costs[count] for count in counts)
    count = next(count for count in counts if costs[count] <= cheapest + _SAME * abs(cheapest))
    detours = {n: costs[n] - problem.opening[chosen].sum() for n, chosen in by_count.items()}
    return Siting(by_count, count, 0.0, size, detours=detours)
