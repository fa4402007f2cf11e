"""BENCH in Yang, Jaillet and Mahmassani (2004)."""

from collections.abc import Sequence

from engine.policies.base import Policy
from engine.routing.planner import Scope


class Append(Policy):
    answers_at_once = True
    scope = Scope(at_end=True)

    def place(self, key: str, waiting: Sequence[str]) -> None:
        self.take_if_it_pays(key, self.planner.cheapest(key, self.scope))
