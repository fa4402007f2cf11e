"""When to bring out a vehicle whose fixed cost no single request can pay."""

from engine.routing.planner import Insertion, Planner


class Opening:
    """As in ski rental, a fixed cost is paid once as much profit has been lost for want of it.

    That needs no forecast, and waiting loses at most the fixed cost for each vehicle.
    """

    def __init__(self, planner: Planner) -> None:
        self._planner = planner
        self._lost: dict[str, float] = {}

    def place_if_due(self, key: str) -> None:
        """For a request that does not pay, and would be rejected."""
        planner, revenue = self._planner, self._planner.requests[key].revenue
        if revenue is not None and planner.unplaced([key]):
            cheapest = planner.cheapest(key)
            if cheapest is not None and self._is_due(key, revenue, cheapest):
                planner.assign(cheapest.vehicle, cheapest.route)

    def _is_due(self, key: str, revenue: float, cheapest: Insertion) -> bool:
        planner = self._planner
        fixed_cost = planner.vehicles[cheapest.vehicle].fixed_cost
        is_out = planner.routes[cheapest.vehicle] or planner.situation(cheapest.vehicle).used
        profit = revenue - (cheapest.cost - fixed_cost)
        if is_out or not fixed_cost or profit <= 0:
            return False
        self._lost[key] = profit
        if sum(self._lost.values()) < fixed_cost:
            return False
        self._lost.clear()
        return True
