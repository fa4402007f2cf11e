"""The closest idle vehicle, as in Terelius and Johansson."""

from collections.abc import Sequence

import numpy as np

from engine.model import Place, task_of
from engine.policies.base import Policy
from engine.routing.planner import Scope


class Nearest(Policy):
    """Giving each request to the vehicle that is free first is the same as queueing them."""

    answers_at_once = True
    scope = Scope(at_end=True)

    def place(self, key: str, waiting: Sequence[str]) -> None:
        planner = self.planner
        fits = planner.verdicts(key, self.scope)["cost"] < np.inf
        if not fits.any():
            return
        free = np.where(fits, planner.free_times(), np.inf)
        vehicles, pickup = list(planner.vehicles), planner.requests[key].first.place
        first_free = [vehicles[index] for index in np.flatnonzero(free == free.min())]
        chosen = min(first_free, key=lambda vehicle: self._minutes_to(pickup, vehicle))
        length = len(planner.routes[chosen])
        planner.assign(chosen, planner.route_with(key, chosen, length, length))

    def _minutes_to(self, pickup: Place, vehicle: str) -> float:
        planner = self.planner
        if route := planner.routes[vehicle]:
            origin = task_of(planner.requests[route[-1].request], route[-1].kind).place
        else:
            origin = planner.situation(vehicle).place
        driver = planner.vehicles[vehicle]
        return planner.travel.leg(origin, pickup, driver.profile)[0] / driver.speed_factor
