"""MYOPT in Yang, Jaillet and Mahmassani (2004)."""

from collections.abc import Sequence

from engine.model import Route
from engine.policies.base import Policy
from engine.routing.search import Search

#: The study's limits on its exact model.
EXACT_SECONDS, _MOST_JOBS = 20.0, 20
_ITERATIONS_A_JOB, _MOST_ITERATIONS = 20, 300


class Reoptimize(Policy):
    def place(self, key: str, waiting: Sequence[str]) -> None:
        solve = self._solved if self.settings.exact else self._searched
        for vehicle, route in solve([key, *waiting]).items():
            self.planner.assign(vehicle, route)

    def _searched(self, offered: list[str]) -> dict[str, Route]:
        search = Search(self.planner, offered, seed=self.random.getrandbits(48))
        search.fill()
        search.anneal(min(_MOST_ITERATIONS, _ITERATIONS_A_JOB * search.jobs), hot=0.5, cold=0.05)
        return search.changes()

    def _solved(self, offered: list[str]) -> dict[str, Route]:
        from engine.routing.exact import best_routes  # Slow to import.

        solved = best_routes(self.planner, offered, seconds=EXACT_SECONDS, most_jobs=_MOST_JOBS)
        return solved.changes
