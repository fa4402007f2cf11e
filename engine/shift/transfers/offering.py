"""Offering a request a change of vehicle, and booking one."""

from collections.abc import Callable
from itertools import islice

from engine.model import Hub, Request
from engine.model.handover import leg_keys, may_change_vehicle
from engine.routing.relays import Relay, Room, best_relay
from engine.shift import events
from engine.shift.events import Decider
from engine.shift.fleet import Fleet
from engine.shift.ledger import Ledger
from engine.shift.subcontracting import Subcontracting
from engine.shift.transfers.stays import rooms

#: The hubs with the least detour are tried, each at the first times when it has room.
_MOST_HUBS, _MOST_ROOMS = 3, 3
#: A handover ties two routes down. Unless hubs are being served anyway, a policy pays for that
#: at most this share of what one vehicle would cost.
_WORTH_IT = 0.5
_ROUNDING = 1e-6


class Transfers:
    def __init__(
        self, ledger: Ledger, fleet: Callable[[], Fleet], carriers: Subcontracting
    ) -> None:
        self._ledger = ledger
        self._state = ledger.state
        self._fleet = fleet
        self._carriers = carriers

    @property
    def are_on(self) -> bool:
        scenario = self._state.scenario
        return bool(scenario.hubs) and scenario.dispatch.transfers

    def relays(self, request: Request, name: str | None = None) -> list[Relay]:
        """The best by each hub or by the one named, cheapest first."""
        if not self.are_on or not may_change_vehicle(request) or self._is_taken(request.id):
            return []
        planner, found = self._fleet().planner, []
        for hub in self._hubs(request, name):
            ahead = (r for r in rooms(self._state, hub, request.load) if r[1] > planner.now)
            tries = (
                best_relay(planner, request, hub, Room(*r)) for r in islice(ahead, _MOST_ROOMS)
            )
            if relays := list(filter(None, tries)):
                found.append(min(relays, key=_cost))
        return sorted(found, key=_cost)

    def take_if_best(
        self, key: str, by: Decider, is_fit: Callable[[Request, Relay], bool] = lambda *_: True
    ) -> bool:
        """For a request in no route: if that is cheaper than any other way, and fit."""
        if not self.are_on or self._state.requests[key].vehicle is not None:
            return False
        planner = self._fleet().planner
        request = planner.requests[key]
        if not (relays := self.relays(request)) or not is_fit(request, relays[0]):
            return False
        if by is Decider.POLICY and self._carriers.undercuts(key, relays[0].cost):
            return False
        if (alone := planner.cheapest(key, self._fleet().policy.scope)) is not None:
            before, after = (planner.schedule(alone.vehicle, r) for r in (None, alone.route))
            share = _WORTH_IT if by is Decider.POLICY and not self._state.passing else 1.0
            if (
                not after.breach
                and share * (after.cost - before.cost) <= relays[0].cost + _ROUNDING
            ):
                return False
        self.book(relays[0], by)
        return True

    def book(self, relay: Relay, by: Decider) -> None:
        ledger, fleet, handover = self._ledger, self._fleet(), relay.handover
        key, (first, second) = handover.request, relay.offers
        if key in self._state.pending:
            promised = round(first.pickup_at, 2), round(second.dropoff_at, 2)
            ledger.emit(events.RequestAccepted(ledger.now, key, first.vehicle, by, promised))
        vehicles, cost = (first.vehicle, second.vehicle), round(relay.cost, 2)
        ledger.emit(events.TransferPlanned(ledger.now, key, handover, by, vehicles, cost))
        fleet.planner.remove(key)
        for leg, vehicle, route in zip(handover.legs, vehicles, relay.routes, strict=True):
            fleet.put(leg)
            fleet.planner.assign(vehicle, route)
        if not fleet.commit():
            raise AssertionError("The legs of a transfer do not fit the routes found for them")

    def _is_taken(self, key: str) -> bool:
        """Whether it is in legs or is one, or a customer has used the name of one as an id."""
        records = self._state.requests
        if key in records and records[key].handover is not None:
            return True
        return any(leg in records and not records[leg].is_leg for leg in leg_keys(key))

    def _hubs(self, request: Request, name: str | None) -> list[Hub]:
        travel, ends = self._fleet().travel, (request.first.place, request.last.place)

        def minutes(hub: Hub) -> float:
            return travel.leg(ends[0], hub.place)[0] + travel.leg(hub.place, ends[1])[0]

        hubs = [hub for hub in self._state.scenario.hubs if name in (None, hub.id)]
        apart = [hub for hub in hubs if all(hub.place.spot != end.spot for end in ends)]
        return sorted(apart, key=minutes)[:_MOST_HUBS]


def pays(request: Request, relay: Relay) -> bool:
    return request.revenue is None or relay.cost < request.revenue


def is_clear(request: Request, relay: Relay) -> bool:
    """Nobody is made late, and it makes a profit."""
    return not any(leg.makes_anyone_late for leg in relay.offers) and pays(request, relay)


def _cost(relay: Relay) -> float:
    return relay.cost
