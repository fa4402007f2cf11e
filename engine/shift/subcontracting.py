"""Handing requests to carriers, and when a policy does so."""

import math
from collections.abc import Callable, Mapping
from itertools import islice
from typing import NamedTuple

from engine.model import InputError, Route, RoutingError, Subcontract
from engine.routing.carriers.market import Market
from engine.routing.placing import without
from engine.shift import events
from engine.shift.events import Decider
from engine.shift.fleet import Fleet
from engine.shift.ledger import Ledger
from engine.shift.records import RequestRecord
from engine.shift.state import ShiftState
from engine.shift.views.possible import can_hand_over, has_carriers

CHEAPER = "That costs less than the fleet"
CHEAPER_TOGETHER = "The whole plan costs less that way"
NO_VEHICLE = "No vehicle was found that could take it for less"
KEPT_FREE = "The fleet is kept for the work that is likely to come"
_ROUNDING = 1e-6
#: Of what a request adds to a route today, the share that it still costs once more work has come.
_LASTING_SHARE = 0.75
#: More requests than this in a row, each at a time of its own, make it likely that more will come.
_STREAM = 5


class _OwnCost(NamedTuple):
    vehicle: str
    route: Route
    running: float
    #: Of a vehicle that has yet to be brought in.
    fixed: float


def market_of(state: ShiftState) -> Market:
    carriers = state.scenario.carriers if has_carriers(state) else ()
    return Market(carriers, state.figures.carrier_loads, lambda key: _is_kept(state.requests[key]))


def _is_kept(record: RequestRecord) -> bool:
    """A pin, a transfer, a hold or a promise leaves it to the dispatcher alone to hand it over."""
    is_tied = record.request.vehicle is not None or record.held or record.promise is not None
    return is_tied or record.is_leg or not can_hand_over(record)


def lasting_share(state: ShiftState) -> float:
    """Later requests share a vehicle's drives, and never a carrier's fare."""
    latest = islice(reversed(state.requests.values()), _STREAM + 1)
    return _LASTING_SHARE if len({record.known_at for record in latest}) > _STREAM else 1.0


def overfull_carrier(state: ShiftState) -> str | None:
    loads = state.figures.carrier_loads
    return next((c.id for c in state.scenario.carriers if not c.has_room(loads.get(c.id, 0))), None)


class Subcontracting:
    def __init__(
        self,
        ledger: Ledger,
        fleet: Callable[[], Fleet],
        offers_of: Callable[[str], tuple[events.Option, ...]],
    ) -> None:
        """`offers_of` gives up the fleet's offers that were kept for a request's story."""
        self._ledger = ledger
        self._state = ledger.state
        self._fleet = fleet
        self._offers_of = offers_of

    def record(self, key: str, name: str, by: Decider, why: str = "", premium: float = 0.0) -> None:
        """Hand over a request that is in no route, or raise the carrier's refusal."""
        planner, market, now = self._fleet().planner, market_of(self._state), self._ledger.now
        if name not in market.carriers:
            raise InputError(f"There is no carrier {name} in use")
        request = self._state.requests[key].request
        if refusal := market.refusal(planner, request, name):
            raise RoutingError(f"{key} cannot be handed over: {name} {refusal}")
        lot = market.lot(planner, request)
        terms = Subcontract(name, now, lot.fares[name], market.price(lot, name), premium)
        planner.remove(key)
        self._ledger.emit(
            events.RequestSubcontracted(now, key, terms, by, why, self._offers_of(key))
        )

    def draft_group(self, handed: Mapping[str, str]) -> float | None:
        """Draft the routes without these requests, and return what their carriers would ask.

        `None`, with nothing drafted, if any of them can no longer go.
        """
        fleet, market, records = self._fleet(), market_of(self._state), self._state.requests
        planner = fleet.planner
        if not all(self._is_free(key) for key in handed):
            return None
        lots = {key: market.lot(planner, records[key].request) for key in handed}
        if any(name not in lots[key].fares for key, name in handed.items()):
            return None
        if not market.has_room(lots, handed):
            return None
        for key in handed:
            if (holder := records[key].vehicle) is not None:
                fleet.take_out(key, holder)
        return market.priced(lots, handed).cost

    def record_group(self, handed: Mapping[str, str], by: Decider) -> None:
        for key, name in handed.items():
            self.record(key, name, by, CHEAPER_TOGETHER)

    def undercuts(self, key: str, cost: float) -> bool:
        return (best := self._best(key)) is not None and best[0] < cost - _ROUNDING

    def take_if_cheaper(self, key: str) -> bool:
        """Where a vehicle has room for a pending request, but at a higher cost."""
        if (best := self._best(key)) is None or (own := self._own_cost(key)) is None:
            return False
        price = best[0]
        if price >= lasting_share(self._state) * own.running + own.fixed - _ROUNDING:
            return False
        premium = max(0.0, price - own.running)
        if premium and self._has_earned(own.fixed, premium):
            # The policy would set the fixed cost against this one request's revenue.
            self._fleet().planner.assign(own.vehicle, own.route)
            self._fleet().commit()
            return False
        return self.take(key, CHEAPER, premium)

    def take(self, key: str, why: str, premium: float = 0.0) -> bool:
        """Give a request to the cheapest carrier, if there is one that pays."""
        if (best := self._best(key)) is None:
            return False
        if (holder := self._state.requests[key].vehicle) is not None:
            self._fleet().take_out(key, holder)
            if not self._fleet().commit():
                return False
        self.record(key, best[1], Decider.POLICY, why, premium)
        return True

    def _best(self, key: str) -> tuple[float, str] | None:
        """The cheapest, if the engine may choose it."""
        return self.cheapest(key) if has_carriers(self._state) and self._is_free(key) else None

    def cheapest(self, key: str) -> tuple[float, str] | None:
        """The lowest price and who asks it, unless rejecting the request would lose less."""
        if not has_carriers(self._state) or not can_hand_over(self._state.requests[key]):
            return None
        market = market_of(self._state)
        lot = market.lot(self._fleet().planner, self._state.requests[key].request)
        best = min(((market.price(lot, name), name) for name in lot.fares), default=(math.inf, ""))
        return best if best[0] < lot.forfeit else None

    def _is_free(self, key: str) -> bool:
        """It is not kept, and no vehicle is bound to drive to it."""
        record, planner = self._state.requests[key], self._fleet().planner
        if _is_kept(record):
            return False
        if record.vehicle is None or not planner.situation(record.vehicle).locked:
            return True
        return planner.routes[record.vehicle][0].request != key

    def _own_cost(self, key: str) -> _OwnCost | None:
        """In the route that has it, or suits it best."""
        planner = self._fleet().planner
        if (vehicle := self._state.requests[key].vehicle) is not None:
            route = planner.routes[vehicle]
        elif (insertion := planner.cheapest(key)) is not None:
            vehicle, route = insertion.vehicle, insertion.route
        else:
            return None
        rest = without(route, key)
        cost = planner.schedule(vehicle, route).cost - planner.schedule(vehicle, rest).cost
        is_in_service = rest or planner.situation(vehicle).used
        fixed = 0.0 if is_in_service else planner.vehicles[vehicle].fixed_cost
        return _OwnCost(vehicle, route, cost - fixed, fixed)

    def _has_earned(self, fixed: float, premium: float) -> bool:
        """Rent or buy: a vehicle is brought in once doing without has cost as much as it does.

        One request seldom pays a fixed cost, so by its price alone no vehicle would ever start.
        """
        state = self._state
        terms = (record.subcontract for record in state.requests.values())
        premiums = premium + sum(each.premium for each in terms if each is not None)
        paid = sum(r.vehicle.fixed_cost for r in state.vehicles.values() if r.used or r.plan)
        return premiums >= paid + fixed
