"""Transfers among the offers that the dispatcher chooses from."""

from engine.model import InputError, RoutingError
from engine.model.handover import may_change_vehicle
from engine.routing.planner import Planner
from engine.routing.quote import Alternative, Quote, Via
from engine.shift.actions.checks import open_request
from engine.shift.actions.moves import take_off
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider
from engine.shift.transfers.stays import fits

#: A transfer that costs so many times as much as one vehicle is not worth the reading.
_FAR_DEARER = 3.0


def offers(dispatcher: Dispatcher, planner: Planner, quote: Quote) -> list[Alternative]:
    """A hub that is dearer than another is listed only if the load arrives sooner by it."""
    found: list[Alternative] = []
    for relay in dispatcher.decisions.transfers.relays(planner.requests[quote.request]):
        if quote.offers and relay.cost > _FAR_DEARER * quote.offers[0].added_cost:
            break
        if all(relay.offers[1].dropoff_at < other.legs[1].dropoff_at for other in found):
            found.append(Alternative(Via("transfer", relay.handover.hub), relay.cost, relay.offers))
    return found


def refusals(dispatcher: Dispatcher, planner: Planner, quote: Quote) -> list[str]:
    """Only where no one vehicle can take it, as hubs are of little interest otherwise."""
    transfers, request = dispatcher.decisions.transfers, planner.requests[quote.request]
    if quote.offers or not transfers.are_on or request.is_visit:
        return []
    if not may_change_vehicle(request):
        why = "a limit on its ride" if request.vehicle is None else "its pin"
        return [f"It cannot change vehicle at a hub, for {why}"]
    if not any(fits(hub, request.load) for hub in dispatcher.state.scenario.hubs):
        return ["No hub can store so large a load"]
    return [] if transfers.relays(request) else ["No two vehicles can relay it by a hub with room"]


def accept(dispatcher: Dispatcher, key: str, hub: str, by: Decider) -> None:
    """The offer is made again, because the fleet has moved."""
    state, transfers = dispatcher.state, dispatcher.decisions.transfers
    record = open_request(state, key)
    if key not in state.pending and key not in state.unassigned:
        raise InputError(f"{key} is {record.status} already")
    if not transfers.are_on or all(each.id != hub for each in state.scenario.hubs):
        raise InputError(f"There is no hub {hub} in use")
    if record.vehicle is not None:
        take_off(dispatcher, key, record.vehicle)
    if not (relays := transfers.relays(record.request, hub)):
        raise RoutingError(f"{key} cannot be accepted: no two vehicles can relay it by {hub}")
    transfers.book(relays[0], by)
