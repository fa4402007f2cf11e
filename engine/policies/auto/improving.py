"""Searches whose effort is counted in iterations, so that a seed fixes their result."""

import random
from collections import deque
from collections.abc import Sequence

from engine.model import Route
from engine.policies.base import Review
from engine.routing.planner import Planner
from engine.routing.search import Search

#: Iterations for each request. The dispatcher waits for the first kind, and not for the second.
_ROOM_ITERATIONS, _REVIEW_ITERATIONS = 120, 200
#: An iteration takes longer with more vehicles and requests, so beyond this many there are fewer.
_USUAL_SIZE, _FEWEST_ITERATIONS = 100, 20
_ITERATIONS_A_JOB = 20
_MOST_FOCUSES = 60
_NODES_REMOVED = 6.0
#: The starting temperature rises with the iterations that there are to cool it in.
_HEAT_AN_ITERATION = 0.0015


class Improver:
    def __init__(self, planner: Planner, chance: random.Random) -> None:
        self._planner = planner
        self._chance = chance
        self._arrivals: deque[str] = deque(maxlen=_MOST_FOCUSES)

    def note_arrival(self, key: str) -> None:
        self._arrivals.append(key)

    def make_room(self, key: str, waiting: Sequence[str]) -> None:
        """Draft such moves of other requests as let one fit, or pay."""
        planner = self._planner
        search = self._search([key, *waiting], detached=False)
        _anneal(search, self._iterations(_ROOM_ITERATIONS, search), key)
        for vehicle, route in _moves_for(planner, search.changes(), {key, *waiting}).items():
            planner.assign(vehicle, route)

    def review(self) -> Review | None:
        """Search around each request that is new since the last review, or else anywhere."""
        fresh = [key for key in self._arrivals if key in self._planner.requests]
        self._arrivals.clear()
        if not self._planner.requests:
            return None
        search = self._search([], detached=True)
        # A review may move a tentative request, but it is not its place to drop one.
        search.problem.jobs["accepted"] = True
        iterations = self._iterations(_REVIEW_ITERATIONS, search)
        focuses: list[str | None] = [*fresh] or [None]

        def run() -> dict[str, Route]:
            for focus in focuses:
                _anneal(search, iterations, focus)
            return search.changes()

        return run if search.jobs else None

    def _search(self, offered: Sequence[str], detached: bool) -> Search:
        seed = self._chance.getrandbits(48)
        search = Search(self._planner, offered, seed=seed, detached=detached)
        search.tuning["mean_removed"] = _NODES_REMOVED
        return search

    def _iterations(self, usual: int, search: Search) -> int:
        size = max(_USUAL_SIZE, len(self._planner.vehicles) + len(self._planner.requests))
        affordable = max(_FEWEST_ITERATIONS, usual * _USUAL_SIZE // size)
        return min(affordable, _ITERATIONS_A_JOB * search.jobs)


def _anneal(search: Search, iterations: int, focus: str | None) -> None:
    hot = _HEAT_AN_ITERATION * iterations
    search.anneal(iterations, hot, hot / 10, focus)


def _moves_for(planner: Planner, found: dict[str, Route], offered: set[str]) -> dict[str, Route]:
    """The routes that take an offered request, and those that trade requests with them."""
    involved = {
        vehicle: {stop.request for stop in (*route, *planner.routes[vehicle])}
        for vehicle, route in found.items()
    }
    needed: dict[str, Route] = {}
    while linked := [vehicle for vehicle, keys in involved.items() if keys & offered]:
        for vehicle in linked:
            offered = offered | involved.pop(vehicle)
            needed[vehicle] = found[vehicle]
    return needed
