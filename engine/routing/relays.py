"""The cheapest way for two vehicles to carry a request, by one hub. Nothing is changed."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from engine.model import Hub, Request, Route, StopKind
from engine.model.handover import MOMENT, Handover, leg_keys, legs_of, turnaround
from engine.routing.kernels.rules import FOREVER
from engine.routing.planner import Planner, Scope
from engine.routing.quote import Offer
from engine.routing.quoting import offer_of
from engine.routing.schedule import Schedule

#: How often the time allowed for the first leg is halved, in search of a cheaper second one.
_HALVINGS = 5
#: The slack that a handover is given where it is free, as shares of the trip's driving time.
_SLACK_SHARES = (0.5, 0.25, 0.125)
#: Minutes of slack that are worth the customers' time, lest the least delay move a handover.
MARGIN = 5.0
_ROUNDING = 1e-6


class Room(NamedTuple):
    """A time throughout which a hub can store a load."""

    opens: float = 0.0
    closes: float = math.inf


class Relay(NamedTuple):
    handover: Handover
    #: The fee included.
    cost: float
    offers: tuple[Offer, Offer]
    routes: tuple[Route, Route]


class _Leg(NamedTuple):
    vehicle: str
    route: Route
    cost: float
    #: When its stop at the hub begins.
    at_hub: float


def best_relay(planner: Planner, request: Request, hub: Hub, room: Room) -> Relay | None:
    return _Search(planner, request, hub, room).best()


class _Search:
    """The later the handover, the cheaper the first leg can be, and the dearer the second."""

    def __init__(self, planner: Planner, request: Request, hub: Hub, room: Room) -> None:
        self._planner, self._request, self._hub, self._room = planner, request, hub, room
        self._turnaround = turnaround(request, hub)
        closes = None if math.isinf(room.closes) else room.closes
        keys = leg_keys(request.id)
        self._handover = Handover(request.id, hub.id, keys, 0.0, 0.0, room.opens, closes)

    def best(self) -> Relay | None:
        request = self._request
        soonest = max(self._planner.now, request.ready, self._room.opens) + request.first.service
        if (least := self._leg(1, soonest + self._turnaround)) is None:
            return None
        pairs = list(self._pairs(soonest, least.cost))
        if not pairs:  # The first leg may have taken the one vehicle that can drive the second.
            pairs = list(self._pairs(soonest, least.cost, least.vehicle))
        return self._settled(*min(pairs, key=self._cost)) if pairs else None

    def _pairs(
        self, soonest: float, least: float, barred: str | None = None
    ) -> Iterator[tuple[_Leg, _Leg]]:
        """`soonest` bounds the time of unloading, and `least` the cost of the second leg."""
        latest = self._request.last.latest
        by = min(self._room.closes, FOREVER / 2 if latest is None else latest)
        first, best = self._leg(0, by, barred), math.inf
        if first is None:
            return
        unloads = first.at_hub
        for _ in range(_HALVINGS + 1):
            if first is not None:
                if first.cost + least >= best - _ROUNDING:
                    return
                unloads = first.at_hub
                if second := self._leg(1, unloads + self._turnaround, first.vehicle):
                    best = min(best, first.cost + second.cost)
                    yield first, second
                    if second.cost <= least + _ROUNDING:
                        return
            halfway = (soonest + unloads) / 2
            if (first := self._leg(0, halfway + self._turnaround, barred)) is None:
                soonest = halfway

    def _leg(self, index: int, at: float, barred: str | None = None) -> _Leg | None:
        """The cheapest insertion of one leg, for a handover at this time."""
        planner, offsets = self._planner, np.zeros(len(self._planner.vehicles))
        terms = legs_of(self._request, self._hub, replace(self._handover, at=at))[index]
        if barred is not None:
            offsets[planner.index(barred)] = np.inf
        planner.put(terms, accepted=True)
        try:
            if (found := planner.cheapest(terms.id, Scope(offsets=offsets))) is None:
                return None
            after = planner.schedule(found.vehicle, found.route)
        finally:
            planner.remove(terms.id)
        if after.breach is not None:
            return None
        cost = after.cost - planner.schedule(found.vehicle).cost
        kind = StopKind.PICKUP if index else StopKind.DROPOFF
        begins = (s.begin for s in after.plan if (s.kind, s.request) == (kind, terms.id))
        return _Leg(found.vehicle, found.route, cost, next(begins))

    def _cost(self, pair: tuple[_Leg, _Leg]) -> tuple[float, float]:
        first, second = pair
        return round(first.cost + second.cost, 6), second.at_hub

    def _settled(self, first: _Leg, second: _Leg) -> Relay | None:
        """Fix the handover, and work out both offers by it."""
        planner, room, (at, slack) = self._planner, self._room, self._time(first, second)
        handover = replace(self._handover, at=at, agreed=at)
        if self._hub.storage is not None:
            opens, closes = max(room.opens, first.at_hub - MOMENT), min(room.closes, at + slack)
            handover = replace(handover, opens=opens, closes=closes)
        offers = []
        legs = legs_of(self._request, self._hub, handover)
        for leg, terms in zip((first, second), legs, strict=True):
            planner.put(terms, accepted=True)
            try:
                before, after = (planner.schedule(leg.vehicle, r) for r in (None, leg.route))
                if after.breach is not None:
                    return None
                offers.append(offer_of(planner, terms.id, leg.vehicle, before, after))
            finally:
                planner.remove(terms.id)
        to_hub, from_hub = offers
        # Neither leg counts the customer's wait between them.
        waiting = planner.scenario.costs.customer_minute * (at - to_hub.dropoff_at)
        cost = to_hub.added_cost + from_hub.added_cost + waiting + self._hub.fee
        return Relay(handover, cost, (to_hub, from_hub), (first.route, second.route))

    def _time(self, first: _Leg, second: _Leg) -> tuple[float, float]:
        """The handover's time, and the slack of each leg, in which it can take on other work."""
        request, ready = self._request, first.at_hub + self._turnaround
        trip, _ = self._planner.travel.leg(request.first.place, request.last.place)
        tight = self._second_from(second, second.at_hub).cost
        rate = self._planner.scenario.costs.customer_minute * len(second.route)
        wide = [(trip * share, 0.0) for share in _SLACK_SHARES if trip < math.inf]
        for slack, price in (*(each for each in wide if each[0] > MARGIN), (MARGIN, rate)):
            at = max(second.at_hub, ready + slack)
            last = self._second_from(second, at + slack)
            if last.breach is None and last.cost <= tight + 2 * slack * price + _ROUNDING:
                return at, slack
        return second.at_hub, 0.0

    def _second_from(self, second: _Leg, at: float) -> Schedule:
        planner, vehicle = self._planner, second.vehicle
        terms = {key: planner.requests[key] for _, key in planner.routes[vehicle]}
        _, leg = legs_of(self._request, self._hub, replace(self._handover, at=at))
        evaluator = planner.evaluator.judging(terms | {leg.id: leg})
        return evaluator.schedule(
            planner.vehicles[vehicle], planner.situation(vehicle), second.route
        )
