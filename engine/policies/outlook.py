"""Opportunity costs, after Yang, Jaillet and Mahmassani (2004).

With I(p) the mean cost of driving empty from p to a request, they add to an empty leg
`position · (I(pickup) − I(p)) + ending · (I(drop-off) − mean I)`. Along a route the first terms
cancel, but for `position · I` at its last place and a constant for each request.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.model import Place, Request
from engine.policies.demand import Demand
from engine.routing.planner import Planner

_SAMPLED_REQUESTS = 100
_MOST_REMEMBERED = 5000


class Weights(NamedTuple):
    position: float
    ending: float
    #: Scales revenue, as a job will often be served for less than it costs to insert now.
    revenue: float


class Prospects:
    """An `Outlook` learnt from the requests seen."""

    def __init__(self, planner: Planner, demand: Demand, weights: Weights) -> None:
        self._planner = planner
        self._demand = demand
        self._weights = weights
        self._learnt_at = 0
        self._sample: list[Place] = []
        self._known: dict[Place, float] = {}
        #: The mean cost of an empty leg between two places where requests arise.
        self.typical_leg = 0.0

    def renew(self) -> None:
        """Have the planner price everything by what has been seen up to now."""
        if self._demand.has_moved_on(self._learnt_at):
            requests = list(self._demand.recent)[-_SAMPLED_REQUESTS:]
            self._sample = [task.place for r in requests for task in (r.first, r.last)]
            self._learnt_at = self._demand.seen
            self._known.clear()
            self.typical_leg = float(self._mean_legs(self._sample).mean())
        self._planner.look_ahead(self)

    def remoteness(self, places: Sequence[Place]) -> np.ndarray:
        return self._weights.position * self._mean_legs(places)

    def worth(self, request: Request) -> float:
        assert request.revenue is not None
        position, ending, revenue = self._weights
        first, last = self._mean_legs([request.first.place, request.last.place])
        surcharge = position * (first - last) + ending * (last - self.typical_leg)
        return revenue * request.revenue - surcharge

    def _mean_legs(self, places: Sequence[Place]) -> np.ndarray:
        known, costs = self._known, self._planner.scenario.costs
        if len(known) > _MOST_REMEMBERED:
            known.clear()
        if new := [place for place in places if place not in known]:
            minutes, km = self._planner.travel.table(new, self._sample)
            exists = np.isfinite(minutes)
            totals = costs.km_empty * km.sum(axis=1, where=exists)
            totals += costs.driving_minute * minutes.sum(axis=1, where=exists)
            means = totals / np.maximum(1, exists.sum(axis=1))
            known.update(zip(new, means.tolist(), strict=True))
        return np.array([known[place] for place in places])
