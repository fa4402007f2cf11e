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
        offered = [key, *waiting]
        search = Search(self.planner, offered, seed=self.random.getrandbits(48))
        search.fill()
        iterations = min(_MOST_ITERATIONS, _ITERATIONS_A_JOB * max(1, search.jobs))
        search.anneal(iterations, hot=0.5, cold=0.05)
        self._draft(search.changes())
        if self.settings.exact:
            placed_before = [stop.request for was in self.planner.drafts.values() for stop in was]
            self._solve(self.planner.unplaced(dict.fromkeys(offered + placed_before)))

    def _solve(self, offered: list[str]) -> None:
        """The search's routes are the solver's start, and stand if it runs out of time."""
        from engine.routing.exact import best_routes  # Slow to import.

        solved = best_routes(
            self.planner, offered, seconds=EXACT_SECONDS, most_jobs=_MOST_JOBS, repeatable=True
        )
        self._draft(solved.changes)

    def _draft(self, changes: dict[str, Route]) -> None:
        for vehicle, route in changes.items():
            self.planner.assign(vehicle, route)
