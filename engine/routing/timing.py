"""When each call of a route begins. This is the plain definition that the kernels must match.

Every cost grows with time, so the best times are the earliest that keep all limits. A ride or duty
limit can push an earlier call back; passes are repeated until nothing moves.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from msgspec import Struct

from engine.model import Place, StopKind
from engine.routing.kernels.rules import FOREVER, SPARE_PASSES, TOLERANCE, Rule
from engine.travel import Traffic


class Call(Struct, gc=False):
    """A stop, a break or the end of a route, with the leg that leads to it."""

    kind: StopKind
    request: str | None
    place: Place
    #: Usual minutes, for this vehicle.
    minutes: float
    km: float
    #: Whether anything is on board during the leg.
    loaded: bool
    earliest: float
    latest: float
    service: float
    #: The rule that passing `latest` breaks.
    limit: Rule
    #: Beginning later than this costs money.
    free_until: float = FOREVER
    #: For a drop-off with a ride limit whose pickup is in the route.
    pickup: "Call | None" = None
    max_ride: float = FOREVER
    # The rest is worked out by `Timer`.
    floor: float = 0.0
    begin: float = 0.0
    driving: float = 0.0
    #: All waiting from the start of the route to here.
    waited: float = 0.0


class Breach(NamedTuple):
    rule: Rule
    request: str | None = None


class Timer:
    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic

    def time(self, calls: list[Call], leave: float, max_duration: float) -> Breach | None:
        """Give each call its earliest time, leaving no sooner than `leave`.

        `max_duration` is for a vehicle that has yet to set off. After a breach the calls still
        have times, at which they can be driven.
        """
        rides = [call for call in calls if call.pickup is not None]
        for call in calls:
            call.floor = call.earliest
        unsettled = None
        for _ in range(len(rides) + SPARE_PASSES):
            if breach := self._drive(calls, leave):
                return breach
            unsettled = None
            for dropoff in rides:
                pickup = dropoff.pickup
                assert pickup is not None
                excess = dropoff.begin - pickup.begin - pickup.service - dropoff.max_ride
                if excess > TOLERANCE:
                    unsettled = Breach(Rule.RIDE_TIME, dropoff.request)
                    if excess > dropoff.waited - pickup.waited + TOLERANCE:
                        return unsettled
                    pickup.floor = pickup.begin + excess
            excess = finish_of(calls) - leave - max_duration
            if excess > TOLERANCE:
                unsettled = Breach(Rule.DUTY)
                if excess > calls[-1].waited + TOLERANCE:
                    return unsettled
                leave += excess
            if unsettled is None:
                break
        return unsettled

    def _drive(self, calls: list[Call], time: float) -> Breach | None:
        breach = None
        waited = 0.0
        arrival = self._traffic.arrival
        for call in calls:
            arrive = arrival(time, call.minutes)
            call.driving = arrive - time
            call.begin = arrive if arrive > call.floor else call.floor
            call.waited = waited = waited + call.begin - arrive
            if call.begin > call.latest + TOLERANCE and breach is None:
                rule = Rule.UNREACHABLE if math.isinf(arrive) else call.limit
                breach = Breach(rule, call.request)
            time = call.begin + call.service
        return breach

    def wait_empty(self, calls: list[Call], leave: float, max_duration: float) -> None:
        """Put off each pickup of an empty vehicle as far as that spares its riders a wait."""
        pairs = list(pairwise(calls))
        if not any(after.loaded and after.waited > call.waited for call, after in pairs):
            return
        for call in calls:
            call.earliest = call.begin
        latest = self._latest_begins(calls)
        for call, after in pairs:
            if after.loaded and not call.loaded:
                call.earliest = max(call.begin, latest[id(call)])
        self.time(calls, leave, max_duration)

    def _latest_begins(self, calls: list[Call]) -> dict[int, float]:
        """By `id` of call: the latest begins that cost nothing and empty the vehicle no later."""
        latest = {id(call): call.begin for call in calls}
        pairs = list(pairwise(calls))
        for call, after in pairs:
            if after.loaded:
                latest[id(call)] = min(call.latest, max(call.begin, call.free_until))
        rides = [(call.pickup, call) for call in calls if call.pickup is not None]
        for _ in range(len(rides) + 1):
            for call, after in reversed(pairs):
                in_time = self._traffic.departure(latest[id(after)], after.minutes) - call.service
                latest[id(call)] = min(latest[id(call)], in_time)
            for pickup, dropoff in rides:
                ride_ends = latest[id(pickup)] + pickup.service + dropoff.max_ride
                latest[id(dropoff)] = min(latest[id(dropoff)], ride_ends)
        return latest


def finish_of(calls: list[Call]) -> float:
    return calls[-1].begin + calls[-1].service
