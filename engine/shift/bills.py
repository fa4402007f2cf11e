"""What each carrier is owed, request by request."""

from typing import NamedTuple

from engine.model import Carrier, Request, Subcontract
from engine.shift.state import ShiftState


class Item(NamedTuple):
    request: Request
    terms: Subcontract
    #: On top of the items before it. It differs from the price then if one of those has gone.
    amount: float


class Bill(NamedTuple):
    carrier: Carrier
    #: In the order in which they were handed over.
    items: list[Item]

    @property
    def load(self) -> float:
        return sum(item.request.load for item in self.items)

    @property
    def owed(self) -> float:
        return sum(item.amount for item in self.items)


def bills_of(state: ShiftState) -> list[Bill]:
    bills = {carrier.id: Bill(carrier, []) for carrier in state.scenario.carriers}
    loads = dict.fromkeys(bills, 0.0)
    given = [(r.request, r.subcontract) for r in state.requests.values() if r.subcontract]
    for request, terms in sorted(given, key=lambda pair: pair[1].at):
        (carrier, items), before = bills[terms.carrier], loads[terms.carrier]
        loads[carrier.id] += request.load
        charge = carrier.charge(loads[carrier.id]) - carrier.charge(before)
        items.append(Item(request, terms, terms.fare + charge))
    return list(bills.values())
