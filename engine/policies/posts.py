"""Standby posts: N idle vehicles wait best at the N-median of the pickups to come."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.model import Place, Request
from engine.policies.demand import Demand
from engine.routing.planner import Planner

_MOST_CANDIDATES = 250
_MOST_POSTS = 60
#: With more idle vehicles than this, they spread again only so often.
_SMALL_FLEET, _LARGE_FLEET_MINUTES = 30, 2.0
_MOST_ROUNDS = 8
#: Stands in for the time to a place that cannot be reached.
_FAR = 1e6


class Posts:
    def __init__(self, planner: Planner, demand: Demand) -> None:
        self._planner = planner
        self._demand = demand
        self._learnt_at = 0
        self._candidates: list[Place] = []
        self._minutes = np.zeros((0, 0))
        self._by_count: dict[int, list[Place]] = {}
        self._last_idle: Sequence[str] = ()
        self._next_spread = 0.0
        #: Those in use, for the map.
        self.places: tuple[Place, ...] = ()

    def spread(self, list_idle: Callable[[], list[str]]) -> dict[str, Place]:
        """Match idle vehicles to posts by least driving, if the idle ones have changed."""
        now = self._planner.now
        if now < self._next_spread or not self._demand.seen:
            return {}
        if (idle := list_idle()) == self._last_idle:
            return {}
        self._last_idle = idle
        if len(idle) > _SMALL_FLEET:
            self._next_spread = now + _LARGE_FLEET_MINUTES
        posts = self.medians(len(idle))
        self.places = tuple(dict.fromkeys(posts))
        return match(self._planner, idle, posts)

    def medians(self, count: int) -> list[Place]:
        """Up to `count` posts. Where there are too many to be distinct, the busiest recur."""
        if self._demand.has_moved_on(self._learnt_at):
            self._learn(list(self._demand.recent))
        if count not in self._by_count:
            distinct = min(count, _MOST_POSTS, len(self._candidates))
            chosen = medians(self._minutes, distinct)
            if count > distinct == _MOST_POSTS:
                nearest = np.sort(np.argmin(self._minutes[chosen], axis=0))
                spares = np.linspace(0, len(nearest) - 1, count - distinct).astype(int)
                chosen += [chosen[post] for post in nearest[spares]]
            self._by_count[count] = [self._candidates[index] for index in chosen]
        return self._by_count[count]

    def _learn(self, requests: list[Request]) -> None:
        pickups = [request.first.place for request in requests]
        distinct = {place.spot: place for place in reversed(pickups)}
        self._candidates = list(distinct.values())[:_MOST_CANDIDATES]
        self._minutes = np.minimum(
            self._planner.travel.table(self._candidates, pickups).minutes, _FAR
        )
        self._by_count.clear()
        self._learnt_at = self._demand.seen


def medians(minutes: np.ndarray, count: int) -> list[int]:
    """The rows whose least entries, column by column, have a small sum: greedy, then centred."""
    chosen: list[int] = []
    nearest = np.full(minutes.shape[1], _FAR)
    for _ in range(count):
        totals = np.minimum(minutes, nearest).sum(axis=1)
        totals[chosen] = np.inf
        chosen.append(int(np.argmin(totals)))
        nearest = np.minimum(nearest, minutes[chosen[-1]])
    for _ in range(_MOST_ROUNDS * 4 if 0 < count < 10 else _MOST_ROUNDS if count else 0):
        members = np.argmin(minutes[chosen], axis=0)[:, np.newaxis] == np.arange(count)
        centres = np.where(members.any(axis=0), np.argmin(minutes @ members, axis=0), chosen)
        if centres.tolist() == chosen:
            break
        chosen = centres.tolist()
    return chosen


def match(planner: Planner, vehicles: Sequence[str], places: Sequence[Place]) -> dict[str, Place]:
    """Send vehicles to places, one each, with the least driving in all."""
    from scipy.optimize import linear_sum_assignment  # Slow to import, and seldom needed.

    origins = [planner.situation(vehicle).place for vehicle in vehicles]
    minutes = np.minimum(planner.travel.table(origins, places).minutes, _FAR)
    # Among matchings that are equally long, the square prefers the one with even shares.
    rows, columns = linear_sum_assignment(minutes + 1e-6 * minutes**2)
    return {vehicles[row]: places[column] for row, column in zip(rows, columns, strict=True)}
