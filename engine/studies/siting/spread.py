"""Sites for demand that is spread over an area: the p-median model over candidates."""

import numpy as np

from engine.studies.siting.problem import Problem, Siting, Trips
from engine.studies.siting.proof import best_sites
from engine.studies.siting.swaps import Choice, swapped, with_one_more
from engine.travel import Progress

#: The model's size is bounded by these, and so is the time that it takes.
_MOST_TRIPS = 5000
_MOST_CELLS = 1_500_000
#: Rounds of trying, near each site found, the candidates that there was no room for.
_CLOSER_LOOKS = 2


def best_in_area(problem: Problem, counts: range, most: int, progress: Progress) -> Siting:
    """The best of `counts`, and good sites for every number up to `most`."""
    progress("Measuring the trips", 0.0)
    trips = problem.trips.sample(_MOST_TRIPS)
    room = max(_MOST_CELLS // len(trips.weights), 2 * most)
    points = np.array([problem.travel.xy(place) for place in problem.candidates])
    tried = _scattered(problem, points, room)
    lengths = _lengths(problem, trips, tried)
    choice, sites, by_count = _choice(problem, trips, tried, lengths), np.zeros(0, int), {}
    for count in range(1, most + 1):
        progress("Trying sites", 0.4 * count / most)
        sites = by_count[count] = swapped(choice, with_one_more(choice, sites))
    sites = min((by_count[count] for count in counts), key=choice.cost)
    by_count = {count: tried[found] for count, found in by_count.items()}

    for _ in range(_CLOSER_LOOKS):
        progress("Trying sites", 0.4)
        more = _nearby(points, tried, tried[sites], room // 6)
        if not len(more):
            break
        tried, lengths = (
            np.append(tried, more),
            np.vstack([lengths, _lengths(problem, trips, more)]),
        )
        choice = _choice(problem, trips, tried, lengths)
        sites = swapped(choice, sites)

    sites, gap = best_sites(
        choice, sites, counts, lambda share: progress("Looking for a proof", 0.4 + 0.6 * share)
    )
    by_count[len(sites)] = tried[sites]
    return Siting(by_count, len(sites), gap, len(tried), trips is not problem.trips)


def _lengths(problem: Problem, trips: Trips, candidates: np.ndarray) -> np.ndarray:
    return problem.lengths([problem.candidates[at] for at in candidates], trips)


def _choice(problem: Problem, trips: Trips, candidates: np.ndarray, lengths: np.ndarray) -> Choice:
    opening, no_way = problem.opening[candidates], np.isinf(lengths)
    costs = np.where(no_way, 0.0, lengths * trips.weights)
    # Dearer than any choice that leaves fewer trips without a way.
    costs[no_way & ~no_way.all(axis=0)] = 2 * (costs.max(axis=0).sum() + opening.sum()) + 1
    return Choice(costs, opening)


def _scattered(problem: Problem, points: np.ndarray, room: int) -> np.ndarray:
    """Candidates all over, and closer together where demand is: each is drawn by its distance."""
    if len(points) <= room:
        return np.arange(len(points))
    spots = (place.spot for place in problem.trips.places)
    demand = dict(zip(spots, problem.trips.at_places, strict=True))
    weights = np.array([demand.get(place.spot, 0.0) for place in problem.candidates])
    weights += 0.1 * weights.mean() or 1.0
    random, away = np.random.default_rng(0), np.full(len(points), np.ptp(points) + 1.0)
    chosen = []
    for _ in range(room):
        odds = weights * (away + 1e-9)
        chosen.append(random.choice(len(points), p=odds / odds.sum()))
        weights[chosen[-1]] = 0.0
        away = np.minimum(away, np.hypot(*(points - points[chosen[-1]]).T))
    return np.array(chosen)


def _nearby(points: np.ndarray, tried: np.ndarray, sites: np.ndarray, room: int) -> np.ndarray:
    others = np.setdiff1d(np.arange(len(points)), tried)
    each = max(2, room // len(sites))
    nearest = [np.argsort(np.hypot(*(points[others] - points[site]).T))[:each] for site in sites]
    return others[np.unique(nearest)]
