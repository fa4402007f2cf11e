"""What carriers ask for one request, and the cheapest way to share several out among them."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from engine.model import Carrier, Request
from engine.routing.planner import Planner

_ROUNDING = 1e-9


class Lot(NamedTuple):
    """A request that need not be in a route, as carriers see it."""

    load: float
    #: By each carrier that would take it.
    fares: dict[str, float]
    #: What it costs if nobody takes it: its revenue, and infinity if it has none or is accepted.
    forfeit: float
    #: It is in a route now and may leave that only for a carrier.
    is_owed: bool = False


class Allocation(NamedTuple):
    """What becomes of the requests that are in no route."""

    #: The carrier of each that has one.
    handed: dict[str, str]
    #: Of the others, those that are owed, and all that have no price.
    dropped: int
    unserved: int
    #: Added to the carriers' bills, with the revenues forfeited.
    cost: float


class Market:
    """A scenario's carriers, with the loads that they have been given so far."""

    def __init__(
        self,
        carriers: Sequence[Carrier],
        loads: Mapping[str, float],
        is_kept: Callable[[str], bool],
    ) -> None:
        """`is_kept` tells the requests that no search may hand over."""
        self.is_kept = is_kept
        self.carriers = {carrier.id: carrier for carrier in carriers}
        self.loads = {name: loads.get(name, 0.0) for name in self.carriers}

    def refusal(self, planner: Planner, request: Request, name: str) -> str:
        """Why a carrier does not take a request, in words that follow its name; or nothing."""
        carrier, eligibility = self.carriers[name], planner.evaluator.eligibility
        needs = eligibility.needs(request)
        wanted = (*request.skills, *(kind for kind, size in request.named_loads if size))
        if missing := [skill for skill in wanted if skill not in carrier.skills]:
            return f"does not handle {', '.join(missing)}"
        if not eligibility.in_service_area(needs):
            return "does not work outside the service area"
        if carrier.zone is not None and not (
            needs.zones and all(carrier.zone in zones for zones in needs.zones)
        ):
            return f"works only in {carrier.zone}"
        if not carrier.has_room(self.loads[name] + request.load):
            room = max(0.0, (carrier.capacity or 0.0) - self.loads[name])
            return f"has room for only {room:g}" if room else "has no room left"
        if carrier.per_km and math.isinf(_km(planner, request)):
            return "has no way there"
        return ""

    def lot(self, planner: Planner, request: Request) -> Lot:
        takers = [c for c in self.carriers.values() if not self.refusal(planner, request, c.id)]
        km = _km(planner, request) if any(carrier.per_km for carrier in takers) else 0.0
        fares = {each.id: each.fare(km if each.per_km else 0.0) for each in takers}
        is_open = request.id in planner.undecided and request.revenue is not None
        return Lot(request.load, fares, (request.revenue or 0.0) if is_open else math.inf)

    def price(self, lot: Lot, name: str, besides: float = 0.0) -> float:
        """What a lot adds to a carrier's bill, if that gets so much load `besides`."""
        carrier, before = self.carriers[name], self.loads[name] + besides
        if not carrier.has_room(before + lot.load):
            return math.inf
        return lot.fares[name] + carrier.charge(before + lot.load) - carrier.charge(before)

    def priced(self, lots: Mapping[str, Lot], handed: Mapping[str, str]) -> Allocation:
        cost = sum(lots[key].fares[name] for key, name in handed.items())
        for name, load in added_loads(lots, handed).items():
            carrier, before = self.carriers[name], self.loads[name]
            cost += carrier.charge(before + load) - carrier.charge(before)
        left = [lot for key, lot in lots.items() if key not in handed]
        return Allocation(
            dict(handed),
            sum(lot.is_owed for lot in left),
            sum(math.isinf(lot.forfeit) for lot in left),
            cost + sum(lot.forfeit for lot in left if math.isfinite(lot.forfeit)),
        )

    def has_room(self, lots: Mapping[str, Lot], handed: Mapping[str, str]) -> bool:
        added = added_loads(lots, handed).items()
        return all(self.carriers[name].has_room(self.loads[name] + load) for name, load in added)

    def allocate(self, lots: Mapping[str, Lot]) -> Allocation:
        """A discount may be reached only by many at once, so each carrier is tried with all."""
        order = sorted(lots, key=lambda key: _claim(lots[key]))
        tries = [self._settled(lots, order, name) for name in (None, *self.carriers)]
        return min((self.priced(lots, handed) for handed in tries), key=lambda each: each[1:])

    def _settled(
        self, lots: Mapping[str, Lot], order: Collection[str], favourite: str | None
    ) -> dict[str, str]:
        """Begin with all that fits with one carrier, and move one lot at a time while that pays."""
        handed: dict[str, str] = {}
        added = dict.fromkeys(self.carriers, 0.0)
        for key in order:
            lot = lots[key]
            if favourite in lot.fares and self.price(lot, favourite, added[favourite]) < math.inf:
                handed[key] = favourite
                added[favourite] += lot.load
        has_moved = True
        while has_moved:
            has_moved = False
            for key in order:
                lot = lots[key]
                if (was := handed.pop(key, None)) is not None:
                    added[was] -= lot.load
                prices: dict[str | None, float] = {None: lot.forfeit}
                prices.update((name, self.price(lot, name, added[name])) for name in lot.fares)
                best = min(prices, key=prices.__getitem__)
                taker = best if prices[best] < prices[was] - _ROUNDING else was
                has_moved |= taker != was
                if taker is not None:
                    handed[key] = taker
                    added[taker] += lot.load
        return handed


def added_loads(lots: Mapping[str, Lot], handed: Mapping[str, str]) -> Mapping[str, float]:
    """By carrier; 0 for one that gets nothing."""
    loads = defaultdict[str, float](float)
    for key, name in handed.items():
        loads[name] += lots[key].load
    return loads


def _claim(lot: Lot) -> tuple[float, ...]:
    """The lowest has the first claim on a carrier's room."""
    return not lot.is_owed, -lot.forfeit / max(lot.load, _ROUNDING), lot.load


def _km(planner: Planner, request: Request) -> float:
    return float(planner.travel.leg(request.first.place, request.last.place)[1])
