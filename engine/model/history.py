"""What has been learnt from past shifts, and what is made of it: promises and forecasts."""

from itertools import pairwise
from typing import Annotated

from msgspec import Meta, Struct

from engine.model.calendar import Calendar
from engine.model.request import Request

DAY = 1440.0

_Minutes = Annotated[float, Meta(ge=-1e9, le=1e9)]


class Drift(Struct, frozen=True, array_like=True, gc=False):
    """How many minutes after its planned time a stop began that was planned `lead` ahead."""

    lead: _Minutes
    low: _Minutes
    mean: _Minutes
    high: _Minutes


class Band(Struct, frozen=True):
    """For requests accepted before a time of day, and since the band before."""

    until: _Minutes
    #: By rising lead.
    drifts: Annotated[tuple[Drift, ...], Meta(min_length=1)]

    def at(self, lead: float) -> Drift:
        """On the straight line between the two nearest, and level beyond the outermost."""
        if lead <= self.drifts[0].lead:
            return self.drifts[0]
        for near, far in pairwise(self.drifts):
            if lead <= far.lead:
                part = (lead - near.lead) / (far.lead - near.lead)
                ends = ((near.low, far.low), (near.mean, far.mean), (near.high, far.high))
                return Drift(lead, *(a + part * (b - a) for a, b in ends))
        return self.drifts[-1]


class History(Struct, frozen=True, omit_defaults=True):
    #: How many shifts it comes from.
    logged: Annotated[int, Meta(ge=0)] = 0
    simulated: Annotated[int, Meta(ge=0)] = 0
    #: The share of their arrivals that its windows hold.
    held: Annotated[float, Meta(ge=0, le=1)] = 0.0
    pickups: tuple[Band, ...] = ()
    #: Also for visits. Without any, no window can be given.
    dropoffs: tuple[Band, ...] = ()
    #: Past requests without ids or names, received at their times of day.
    demand: tuple[Request, ...] = ()
    #: How many days' demand that is.
    days: Annotated[float, Meta(ge=1e-6, le=1e9)] = 1.0
    #: Whether a time of day counts from midnight. Otherwise it does from the shift's start.
    by_clock: bool = False


def time_of_day(minute: float, calendar: Calendar, by_clock: bool) -> float:
    if not by_clock:
        return minute % DAY
    local = calendar.local(minute)
    return local.hour * 60 + local.minute + local.second / 60


class Window(Struct, frozen=True, array_like=True, gc=False):
    """When a customer is told that a stop will begin, and what the bare plan then said."""

    planned: float
    start: float
    expected: float
    end: float

    def holds(self, minute: float) -> bool:
        return self.start - 1e-6 <= minute <= self.end + 1e-6


class Promise(Struct, frozen=True, gc=False):
    #: `None` for a visit, and for a load that was on board already.
    pickup: Window | None
    dropoff: Window


class Forecast(Struct, frozen=True, gc=False):
    """What an offer came to in futures drawn from past demand."""

    futures: int
    #: The mean by which later work costs more with it, lost revenue included.
    later_cost: float
    #: The mean number of later requests that are turned away because of it.
    displaced: float
    #: In how many futures it is on time; `None` if it has no deadline.
    on_time: int | None = None
