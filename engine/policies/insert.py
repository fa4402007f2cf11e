"""NS in Yang, Jaillet and Mahmassani (2004)."""

from collections.abc import Sequence

from engine.policies.base import Policy


class Insert(Policy):
    def place(self, key: str, waiting: Sequence[str]) -> None:
        for candidate in (key, *reversed(waiting)):
            self.take_if_it_pays(candidate, self.planner.cheapest(candidate))
