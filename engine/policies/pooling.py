"""The candidate routes of Hyytiä, Häme, Penttinen and Sulonen (2010)."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from engine.policies.base import Policy
from engine.policies.reordering import starting_routes
from engine.routing.orderings import reordered
from engine.routing.planner import Insertion, Planner, Scope

#: Every order is tried for so many vehicles: those whose best insertions are cheapest.
_MOST_REORDERED = 8


class Pooling(Policy):
    """Gives each request, at once and for good, to the route that is best by its objective."""

    answers_at_once = True

    def __init__(self, planner: Planner, seed: int) -> None:
        super().__init__(planner, seed)
        self.scope = Scope(alone=self.settings.routes == "taxi")

    def offsets(self) -> np.ndarray | None:
        """What counts for each vehicle on top of the change in its route's cost."""
        return None

    def place(self, key: str, waiting: Sequence[str]) -> None:
        if self.settings.routes == "all":
            best = self._in_any_order(key)
        else:
            best = self.planner.cheapest(key, self.scope._replace(offsets=self.offsets()))
        if best is not None:
            self.planner.assign(best.vehicle, best.route)

    def _in_any_order(self, key: str) -> Insertion | None:
        planner, options = self.planner, []
        verdicts, base = planner.verdicts(key), -planner.route_costs()
        if (offsets := self.offsets()) is not None:
            verdicts["cost"] += offsets
            base += offsets
        for vehicle, route in islice(starting_routes(planner, key, verdicts), _MOST_REORDERED):
            if (best := reordered(planner, vehicle, route)) is not None:
                options.append(best._replace(cost=best.cost + base[planner.index(vehicle)]))
        return min(options, key=lambda option: option.cost, default=None)
