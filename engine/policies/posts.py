"""Standby posts: N idle vehicles wait best at the N-median of the pickups to come."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.model import Place
from engine.policies.demand import Demand
from engine.policies.medians import Medians
from engine.routing.planner import Planner

_MOST_CANDIDATES = 200
#: With more idle vehicles than this, they spread again only so often.
_SMALL_FLEET, _LARGE_FLEET_MINUTES = 12, 2.0
#: Stands in for the time to a place that cannot be reached.
_FAR = 1e6


class Posts:
    def __init__(self, planner: Planner, demand: Demand) -> None:
        self._planner = planner
        self._demand = demand
        self._learnt_at = 0
        self._candidates: list[Place] = []
        self._medians = Medians(np.zeros((0, 0)))
        self._last_idle: Sequence[str] = ()
        self._next_spread = 0.0
        #: Those in use, for the map.
        self.places: tuple[Place, ...] = ()

    def spread(self, list_idle: Callable[[], list[str]], leeway: float = 0.0) -> dict[str, Place]:
        """Match idle vehicles to posts by least driving, if the idle ones have changed.

        One that stands within `leeway` of its post stays; the unit is the mean time from a pickup's
        nearest post.
        """
        now = self._planner.now
        if now < self._next_spread or not self._demand.seen:
            return {}
        if (idle := list_idle()) == self._last_idle:
            return {}
        self._last_idle = idle
        if len(idle) > _SMALL_FLEET:
            self._next_spread = now + _LARGE_FLEET_MINUTES
        if not idle:
            self.places = ()
            return {}
        if self._demand.has_moved_on(self._learnt_at):
            self._learn()
        rows, radius = self._medians.best(len(idle))
        posts = [self._candidates[row] for row in rows]
        self.places = tuple(dict.fromkeys(posts))
        return self._match(idle, posts, leeway * radius)

    def give_up(self) -> None:
        self.places = self._last_idle = ()

    def _learn(self) -> None:
        pickups = [request.first.place for request in self._demand.recent]
        distinct = {place.spot: place for place in reversed(pickups)}
        self._candidates = list(distinct.values())[:_MOST_CANDIDATES]
        self._medians = Medians(self._minutes(self._candidates, pickups))
        self._learnt_at = self._demand.seen

    def _match(self, vehicles: list[str], posts: list[Place], near: float) -> dict[str, Place]:
        from scipy.optimize import linear_sum_assignment  # Slow to import, and seldom needed.

        starts = [self._planner.situation(vehicle) for vehicle in vehicles]
        minutes = self._minutes([start.place for start in starts], posts)
        # Among matchings that are equally long, the square prefers the one with even shares.
        pairs = zip(*linear_sum_assignment(minutes + 1e-6 * minutes**2), strict=True)
        return {
            vehicles[row]: posts[column]
            for row, column in pairs
            if starts[row].moving or minutes[row, column] > near
        }

    def _minutes(self, origins: list[Place], destinations: list[Place]) -> np.ndarray:
        return np.minimum(self._planner.travel.table(origins, destinations).minutes, _FAR)
