"""Another firm that takes requests for a price. It has no route and keeps no times."""

import math

from msgspec import Struct

from engine.model.settings import NotNegative, Positive

_LOAD_TOLERANCE = 1e-9


class Band(Struct, frozen=True, gc=False):
    """A piece of a tariff: the price of each unit of load, from where the piece before it ends."""

    rate: NotNegative
    #: The total load at which it ends. The last has no end.
    up_to: Positive | None = None


class Carrier(Struct, frozen=True, omit_defaults=True, gc=False):
    """It is owed a fare for each request, and its tariff on their total load in the shift."""

    #: Its name.
    id: str
    per_job: NotNegative = 0.0
    #: Of the direct trip.
    per_km: NotNegative = 0.0
    tariff: tuple[Band, ...] = ()
    #: Both ends of a request must lie in it.
    zone: str | None = None
    #: The most load that it takes in a shift.
    capacity: NotNegative | None = None
    #: Also the names of the further dimensions of load that it takes.
    skills: tuple[str, ...] = ()
    phone: str = ""

    def fare(self, km: float) -> float:
        return self.per_job + self.per_km * km

    def charge(self, load: float) -> float:
        """By the tariff, for a total load."""
        total = start = 0.0
        for band in self.tariff:
            end = min(load, band.up_to or math.inf)
            total += band.rate * (end - start)
            start = end
        return total

    def has_room(self, load: float) -> bool:
        return self.capacity is None or load <= self.capacity + _LOAD_TOLERANCE


class Subcontract(Struct, frozen=True, omit_defaults=True, gc=False):
    """The terms on which a request went to a carrier."""

    carrier: str
    at: float
    #: The part of the price that does not depend on what else the carrier has.
    fare: float
    #: What it then added to the carrier's bill.
    price: float
    #: How much of that was paid only to spare a vehicle's fixed cost.
    premium: float = 0.0
