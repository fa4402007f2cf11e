"""The ways to serve a request that are not one vehicle's: offering them, and taking one."""

from collections.abc import Callable
from typing import NamedTuple

from msgspec.structs import replace

from engine.routing.planner import Planner
from engine.routing.quote import Alternative, Quote, Via
from engine.shift.actions import carriers, transfers
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider


class Kind(NamedTuple):
    #: For the request of a quote, which the planner has in no route. It changes nothing.
    offers: Callable[[Dispatcher, Planner, Quote], list[Alternative]]
    #: Serve a request by the carrier or hub of this name, or raise `FleetdeskError`.
    take: Callable[[Dispatcher, str, str, Decider], None]
    #: A sentence for each carrier or hub that makes no offer.
    refusals: Callable[[Dispatcher, Planner, Quote], list[str]] = lambda *_: []


KINDS: dict[str, Kind] = {
    "carrier": Kind(carriers.offers, carriers.hand_over, carriers.refusals),
    "transfer": Kind(transfers.offers, transfers.accept, transfers.refusals),
}


def with_alternatives(dispatcher: Dispatcher, planner: Planner, quote: Quote) -> Quote:
    found = [each for kind in KINDS.values() for each in kind.offers(dispatcher, planner, quote)]
    found.sort(key=lambda each: each.added_cost)
    said = [each for kind in KINDS.values() for each in kind.refusals(dispatcher, planner, quote)]
    return replace(quote, alternatives=tuple(found), other_refusals=tuple(said))


def accept(dispatcher: Dispatcher, key: str, vehicle: str | None, via: Via | None) -> None:
    """The dispatcher's yes to an offer of any kind."""
    if via is None:
        dispatcher.decisions.accept(key, vehicle)
    else:
        KINDS[via.kind].take(dispatcher, key, via.name, Decider.DISPATCHER)
