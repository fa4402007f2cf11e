"""The dispatcher's dealings with carriers."""

from engine.model import InputError, Status
from engine.routing.planner import Planner
from engine.routing.quote import Alternative, Quote, Via
from engine.shift import events
from engine.shift.actions.checks import open_request
from engine.shift.actions.moves import take_off
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider
from engine.shift.subcontracting import market_of
from engine.shift.transfers.overruling import undivided
from engine.shift.views.possible import can_hand_over, has_carriers


def offers(dispatcher: Dispatcher, planner: Planner, quote: Quote) -> list[Alternative]:
    if not has_carriers(dispatcher.state):
        return []
    market = market_of(dispatcher.state)
    lot = market.lot(planner, planner.requests[quote.request])
    return [Alternative(Via("carrier", name), market.price(lot, name)) for name in lot.fares]


def refusals(dispatcher: Dispatcher, planner: Planner, quote: Quote) -> list[str]:
    market, request = market_of(dispatcher.state), planner.requests[quote.request]
    said = ((name, market.refusal(planner, request, name)) for name in market.carriers)
    return [f"{name} {words}" for name, words in said if words]


def hand_over(
    dispatcher: Dispatcher, key: str, carrier: str, by: Decider = Decider.DISPATCHER
) -> None:
    record = open_request(dispatcher.state, key := undivided(dispatcher, key))
    if not can_hand_over(record):
        raise InputError(f"{key} is under way or goes by a hub, so no carrier can have it")
    if record.status is Status.PENDING:
        dispatcher.decisions.note_offers(key)
    if record.vehicle is not None:
        take_off(dispatcher, key, record.vehicle)
    dispatcher.decisions.carriers.record(key, carrier, by)


def take_back(dispatcher: Dispatcher, key: str) -> None:
    record = dispatcher.state.requests.get(key)
    if record is None or record.subcontract is None:
        raise InputError(f"{key} is not with a carrier")
    ledger = dispatcher.ledger
    ledger.emit(events.RequestTakenBack(ledger.now, key, record.subcontract.carrier))
    dispatcher.fleet.put(key)
