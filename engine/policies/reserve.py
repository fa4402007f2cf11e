"""Part of the fleet is kept for priority 1, after Ghiani, Manni and Romano."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.model import Place, Route
from engine.policies.base import Policy
from engine.routing.planner import Insertion, Planner, Scope


class Reserve(Policy):
    def __init__(self, planner: Planner, seed: int) -> None:
        super().__init__(planner, seed)
        vehicles = list(planner.vehicles)
        self.reserved = set(
            vehicles[len(vehicles) - round(self.settings.reserve * len(vehicles)) :]
        )

    def place(self, key: str, waiting: Sequence[str]) -> None:
        for candidate in (key, *reversed(waiting)):
            self.take_if_it_pays(candidate, self._choose(candidate))

    def reposition(self, idle: Callable[[], list[str]]) -> dict[str, Place]:
        return self.posts.spread(lambda: [v for v in idle() if v in self.reserved])

    def _choose(self, key: str) -> Insertion | None:
        options = self._options(key)
        best = next((option for option in options if self._spares_others(option)), None)
        if best is None or self.planner.requests[key].priority == 1:
            return best
        dearest = min(self.settings.reserve_factor * max(0.0, best.cost), self.planner.prize(key))
        obeying = (o for o in options if o.vehicle not in self.reserved and o.cost <= dearest)
        return next((option for option in obeying if self._spares_others(option)), best)

    def _options(self, key: str) -> list[Insertion]:
        """Each vehicle's best insertion, and that at its end, which delays nobody; cheap first."""
        planner, options = self.planner, []
        for scope in (Scope(), Scope(at_end=True)):
            verdicts = planner.verdicts(key, scope)[["cost", "first", "last"]].tolist()
            options += [
                Insertion(vehicle, cost, planner.route_with(key, vehicle, first, last))
                for vehicle, (cost, first, last) in zip(planner.vehicles, verdicts, strict=True)
                if cost < np.inf
            ]
        return sorted(options, key=lambda option: option.cost)

    def _spares_others(self, option: Insertion) -> bool:
        limits, vehicle = self.settings.max_delay, option.vehicle
        if not limits:
            return True
        after = self._endings(vehicle, option.route)
        for key, before in self._endings(vehicle, self.planner.routes[vehicle]).items():
            priority = self.planner.requests[key].priority or len(limits)
            if after[key] - before > limits[min(max(1, priority), len(limits)) - 1] + 1e-9:
                return False
        return True

    def _endings(self, vehicle: str, route: Route) -> dict[str, float]:
        """When the last stop of each request begins."""
        plan = self.planner.schedule(vehicle, route).plan
        return {stop.request: stop.begin for stop in plan if stop.request is not None}
