"""OPTUN in Yang, Jaillet and Mahmassani (2004)."""

from collections.abc import Sequence

from engine.policies.outlook import Prospects, Weights
from engine.policies.reoptimize import Reoptimize
from engine.routing.planner import Planner

_WEIGHTS = Weights(position=0.12, ending=0.10, revenue=1.06)


class Opportunity(Reoptimize):
    def __init__(self, planner: Planner, seed: int) -> None:
        super().__init__(planner, seed)
        self._prospects = Prospects(planner, self.demand, _WEIGHTS)

    def place(self, key: str, waiting: Sequence[str]) -> None:
        self._prospects.renew()
        super().place(key, waiting)
