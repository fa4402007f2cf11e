"""Where a search through all orders of a vehicle's stops begins."""

from collections.abc import Iterator

import numpy as np

from engine.model import Route
from engine.routing.planner import Planner


def starting_routes(
    planner: Planner, key: str, verdicts: np.ndarray
) -> Iterator[tuple[str, Route]]:
    """Each vehicle that may serve a request, cheapest verdict first, with a route that holds it.

    That is its best insertion or, where none fits, its route with the request at the end.
    """
    eligibility, vehicles = planner.evaluator.eligibility, list(planner.vehicles.values())
    needs = eligibility.needs(planner.requests[key])
    for index in np.argsort(verdicts["cost"], kind="stable"):
        verdict, vehicle = verdicts[index], vehicles[index]
        length = len(planner.routes[vehicle.id])
        if verdict["cost"] < np.inf:
            yield vehicle.id, planner.route_with(key, vehicle.id, verdict["first"], verdict["last"])
        elif length and not eligibility.rule(needs, vehicle):
            yield vehicle.id, planner.route_with(key, vehicle.id, length, length)
