"""Orders wait in a pool, and every few minutes they are bundled and matched to couriers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.model import Place, Request, StopKind
from engine.policies.base import Policy
from engine.policies.batch.bundling import Bundle, bundles_of, route_of, target_size
from engine.policies.batch.matching import Trip, match_by_urgency
from engine.routing.calls import limit
from engine.routing.planner import Planner

#: What each minute that food waits takes off a trip's worth, which is in orders a minute.
_DELAY_PENALTY = 0.1
#: A bundle is offered to so many of the couriers that could be there soonest.
_MOST_COURIERS = 12
#: An order leaves the pool when it has been ready so long, or is so near to a hard limit.
_LONGEST_WAIT, _LAST_CALL = 30.0, 20.0
_SHORTEST_TRIP = 0.01


class _Courier(NamedTuple):
    vehicle: str
    #: Where and when its present work ends.
    place: Place
    free: float
    #: It has nothing to finish by the next round.
    can_set_off: bool


class Batch(Policy):
    pools = True

    def __init__(self, planner: Planner, seed: int) -> None:
        super().__init__(planner, seed)
        self._closing = max((limit(v.shift_end) for v in planner.vehicles.values()), default=0.0)

    def pooled_until(self, request: Request) -> float:
        first, last = request.first, request.last
        direct = first.service + self.planner.travel.leg(first.place, last.place)[0]
        last_start = min(limit(first.latest), min(limit(last.latest), self._closing) - direct)
        return min(request.ready + _LONGEST_WAIT, last_start - _LAST_CALL)

    def place(self, key: str, waiting: Sequence[str]) -> None:
        """It can wait for no further round."""
        if (best := self.planner.cheapest(key)) is not None:
            self.planner.assign(best.vehicle, best.route)

    def play_round(self, pool: Sequence[str]) -> list[str]:
        planner = self.planner
        next_round = planner.now + self.settings.batch_minutes
        horizon = max(next_round, planner.now + self.settings.batch_horizon)
        orders = [planner.requests[key] for key in pool if planner.requests[key].ready <= horizon]
        couriers = self._couriers(next_round, horizon) if orders else {}
        size = target_size(len(orders), len(couriers))
        if not couriers:
            return []
        bundles, options = bundles_of(orders, size, planner.travel), []
        for number, bundle in enumerate(bundles):
            options.append(self._trips(number, bundle, list(couriers.values())))
            if not options[-1] and len(bundle) > 1:  # Too much for anyone: try it piece by piece.
                bundles += [bundle[: len(bundle) // 2], bundle[len(bundle) // 2 :]]
        final = []
        for trip in match_by_urgency(options):
            is_final = trip.loaded <= next_round
            if is_final or couriers[trip.vehicle].can_set_off:
                planner.assign(trip.vehicle, trip.route)
            if is_final:
                final += [order.id for order in bundles[trip.bundle]]
        return final

    def _couriers(self, next_round: float, horizon: float) -> dict[str, _Courier]:
        """Those that are nearly free. One on its way to wait somewhere is free already."""
        planner, couriers = self.planner, {}
        for (key, vehicle), soonest in zip(
            planner.vehicles.items(), planner.free_times(), strict=True
        ):
            route = planner.routes[key]
            if limit(vehicle.shift_end) < planner.now or (route and soonest > horizon):
                continue
            start = planner.situation(key)
            place, free = start.place, start.time
            if route:
                stops = [stop for stop in planner.schedule(key).plan if stop.request]
                place, free = planner.requests[route[-1].request].last.place, stops[-1].finish
            is_idle = not route and start.moving
            if is_idle or free <= horizon:
                couriers[key] = _Courier(key, place, free, is_idle or free <= next_round)
        return couriers

    def _trips(self, number: int, bundle: Bundle, couriers: list[_Courier]) -> list[Trip]:
        places = [courier.place for courier in couriers]
        approach = self.planner.travel.table(places, [bundle[0].first.place]).minutes[:, 0]
        arrivals = approach + [courier.free for courier in couriers]
        trips = []
        for index in np.argsort(arrivals, kind="stable"):
            if trip := self._trip(number, bundle, couriers[index]):
                trips.append(trip)
                if len(trips) == _MOST_COURIERS:
                    break
        return trips

    def _trip(self, number: int, bundle: Bundle, courier: _Courier) -> Trip | None:
        planner, vehicle = self.planner, courier.vehicle
        eligibility = planner.evaluator.eligibility
        if any(eligibility.rule(eligibility.needs(o), planner.vehicles[vehicle]) for o in bundle):
            return None
        added = route_of(bundle)
        route = (*planner.routes[vehicle], *added)
        schedule = planner.schedule(vehicle, route)
        if schedule.breach is not None:
            return None
        stops = [stop for stop in schedule.plan if stop.request][-len(added) :]
        pickups = [stop.begin for stop in stops if stop.kind is StopKind.PICKUP]
        loaded = max(pickups, default=stops[0].begin)
        delay = loaded - max(order.ready for order in bundle)
        ends = zip(bundle, stops[-len(bundle) :], strict=True)
        is_late = any(stop.begin > limit(order.due) - self.settings.buffer for order, stop in ends)
        pace = len(bundle) / max(_SHORTEST_TRIP, stops[-1].finish - courier.free)
        return Trip(number, vehicle, route, loaded, delay, is_late, pace - _DELAY_PENALTY * delay)
