"""The default policy."""

from collections.abc import Callable, Sequence

from engine.model import Place, Request
from engine.policies.base import Policy, Review
from engine.policies.posts import match
from engine.routing.planner import Planner
from engine.routing.search import Search


class Auto(Policy):
    leaves_at_once = False
    review_minutes = 1.0

    def __init__(self, planner: Planner, seed: int) -> None:
        super().__init__(planner, seed)
        self.repositions = self.settings.standby is not False
        self._missed: list[Place] = []

    def missed(self, request: Request) -> None:
        self._missed.append(request.first.place)

    def place(self, key: str, waiting: Sequence[str]) -> None:
        for candidate in (key, *reversed(waiting)):
            self.take_if_it_pays(candidate, self.planner.cheapest(candidate))

    def reposition(self, idle: Callable[[], list[str]]) -> dict[str, Place]:
        if self.settings.standby:
            return super().reposition(idle)
        missed, self._missed = self._missed, []
        standing = [
            vehicle
            for vehicle in (idle() if missed else ())
            if not self.planner.situation(vehicle).moving
        ]
        return match(self.planner, standing, missed) if standing else {}

    def review(self) -> Review | None:
        search = Search(self.planner, seed=self.random.getrandbits(48), detached=True)

        def run() -> dict:
            search.anneal(min(300, 20 * search.jobs + 1), hot=0.1, cold=0.01)
            return search.changes()

        return run if search.jobs else None
