"""SE in Yang, Jaillet and Mahmassani (2004)."""

from collections.abc import Sequence

from engine.model import Route
from engine.policies.base import Policy
from engine.policies.reoptimize import EXACT_SECONDS
from engine.policies.reordering import starting_routes
from engine.routing.orderings import reordered
from engine.routing.planner import Insertion

#: Of a longer queue, only the last are put in order.
_MOST_JOBS = 10


class Resequence(Policy):
    def place(self, key: str, waiting: Sequence[str]) -> None:
        for candidate in (key, *reversed(waiting)):
            self.take_if_it_pays(candidate, self._cheapest(candidate))

    def _cheapest(self, key: str) -> Insertion | None:
        planner, options = self.planner, []
        before = planner.route_costs()
        for vehicle, route in starting_routes(planner, key, planner.verdicts(key)):
            if (best := self._best_order(key, vehicle, route)) is not None:
                options.append(best._replace(cost=best.cost - before[planner.index(vehicle)]))
        return min(options, key=lambda option: option.cost, default=None)

    def _best_order(self, key: str, vehicle: str, route: Route) -> Insertion | None:
        planner = self.planner
        tentative = {
            other
            for _, other in planner.routes[vehicle]
            if other in planner.undecided and planner.requests[other].revenue is not None
        }
        if self.settings.exact:
            return self._solved(key, vehicle)
        first_free = [stop.request for stop in route].index(key)
        fixed = min(first_free, max(0, len(route) - 2 * _MOST_JOBS))
        return reordered(planner, vehicle, route, tentative, fixed)

    def _solved(self, key: str, vehicle: str) -> Insertion | None:
        from engine.routing.exact import best_routes  # Slow to import.

        planner = self.planner
        solved = best_routes(
            planner,
            [key],
            seconds=EXACT_SECONDS,
            most_jobs=_MOST_JOBS,
            vehicles=[vehicle],
            repeatable=True,
        )
        route = solved.changes.get(vehicle, ())
        served = {stop.request for stop in route}
        priced = reordered(planner, vehicle, route, fixed=len(route)) if key in served else None
        if priced is None:
            return None
        dropped = {other for _, other in planner.routes[vehicle]} - served
        return priced._replace(cost=priced.cost + sum(map(planner.prize, dropped)))
