"""The answer to "can we take this?"."""

from heapq import merge
from typing import Literal

from msgspec import Struct

from engine.model import Place, PlannedStop
from engine.model.history import Forecast, Promise
from engine.routing.kernels.rules import Rule


class Effect(Struct, frozen=True):
    """What an offer does to a request that the vehicle has already."""

    request: str
    #: Minutes by which its drop-off moves back.
    delay: float
    #: Minutes past its due time that it then is, if the offer makes that worse.
    late: float


class Offer(Struct, frozen=True):
    """One way to serve a request."""

    vehicle: str
    added_cost: float
    added_km: float
    pickup_at: float
    dropoff_at: float
    #: Minutes past the request's own due time.
    late: float
    effects: tuple[Effect, ...]
    #: Where the vehicle would turn into `plan`.
    origin: Place
    #: The vehicle's whole plan if the offer is taken.
    plan: tuple[PlannedStop, ...]
    #: The windows to tell the customer, and what look-ahead makes of it; where they are on.
    promise: Promise | None = None
    forecast: Forecast | None = None

    @property
    def makes_anyone_late(self) -> bool:
        return bool(self.late) or any(effect.late for effect in self.effects)


class Via(Struct, frozen=True):
    """Names an offer that is not one vehicle's."""

    kind: Literal["carrier", "transfer"]
    #: Of the carrier or the hub.
    name: str


class Alternative(Struct, frozen=True):
    """A way to serve a request other than by one vehicle."""

    via: Via
    added_cost: float
    #: What each of the fleet's vehicles would do for it, in order.
    legs: tuple[Offer, ...] = ()


def choice_of(offer: Offer | Alternative) -> str | Via:
    """What tells it from the other offers of its quote."""
    return offer.via if isinstance(offer, Alternative) else offer.vehicle


class Refusal(Struct, frozen=True):
    vehicle: str
    rule: Rule
    #: Follows the vehicle's name: "is full until 14:55".
    words: str


class Quote(Struct, frozen=True):
    request: str
    #: Best first.
    offers: tuple[Offer, ...] = ()
    refusals: tuple[Refusal, ...] = ()
    #: With no offer, why: "No vehicle can reach the pickup in time".
    reason: str = ""
    #: With no offer, the smallest change that gives one: "fits if the pickup may be 12 min later".
    remedy: str = ""
    #: Cheapest first. `offers`, `reason` and `remedy` speak of single vehicles alone.
    alternatives: tuple[Alternative, ...] = ()
    #: Such as "Swift has no room left".
    other_refusals: tuple[str, ...] = ()
    #: Forecasts for its offers are on their way.
    is_weighing: bool = False

    @property
    def ranked(self) -> tuple[Offer | Alternative, ...]:
        """Offers of every kind, best first; at the same cost, a single vehicle's."""
        lists: list[tuple[Offer | Alternative, ...]] = [self.offers, self.alternatives]
        return tuple(merge(*lists, key=lambda offer: offer.added_cost))
