"""Running a search against the clock."""

import threading
import time
from collections.abc import Callable

import numpy as np

from engine.routing.search import Score, Search, Sequences

#: How often a search looks at the clock.
_SLICE_SECONDS = 0.02
#: The fewest steps in which the temperature falls.
_STEPS = 12


class Best:
    """The best routes so far, shared by all threads."""

    def __init__(self, search: Search) -> None:
        self.score: Score = search.score
        self.routes: Sequences = search.best()
        self._lock = threading.Lock()

    def consider(self, search: Search) -> None:
        with self._lock:
            if search.score < self.score:
                self.score, self.routes = search.score, search.best()


class Pacer:
    """Runs a search in slices, so that it keeps to a deadline and can be stopped."""

    def __init__(self, search: Search, stop: threading.Event) -> None:
        self.search = search
        self._stop = stop
        #: Iterations a second, as last measured.
        self.speed = 1000.0

    def has_time(self, deadline: float) -> bool:
        return time.monotonic() < deadline and not self._stop.is_set()

    def cool(self, hot: float, cold: float, iterations: float, deadline: float) -> None:
        """Cool in so many iterations, or faster if the deadline comes first."""
        began, done, share = time.monotonic(), 0, 0.0

        def anneal(count: int) -> None:
            heat = hot * (cold / hot) ** share
            self.search.anneal(count, heat, heat)

        while share < 1 and self.has_time(deadline):
            done += self._slice(anneal, iterations / _STEPS)
            share = max(done / iterations, (time.monotonic() - began) / (deadline - began))

    def squeeze(self, iterations: float, deadline: float) -> bool:
        """Try to do with one vehicle fewer, and return whether that has worked."""
        search, used = self.search, np.count_nonzero(self.search.routes["length"])
        while iterations > 0 and self.has_time(deadline):
            iterations -= self._slice(search.squeeze, iterations)
            if not search.absent:
                return bool(np.count_nonzero(search.routes["length"]) < used)
        return False

    def _slice(self, run: Callable[[int], object], most: float) -> int:
        began, before = time.perf_counter(), self.search.iterations
        run(max(1, int(min(most, self.speed * _SLICE_SECONDS))))
        done = max(1, self.search.iterations - before)
        self.speed = (self.speed + done / (time.perf_counter() - began)) / 2
        return done
