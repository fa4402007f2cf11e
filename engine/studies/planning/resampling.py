"""Other days like a given one: the same trips and the same rush, in another order."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from engine.formats.demand.streams import stream
from engine.model import Request, Vehicle
from engine.model.retiming import retimed_request

#: Requests swap times with those ready up to about this many minutes away.
_NEIGHBOURHOOD = 60.0
#: A time is drawn from the gap up to the next request, but from no more of it than this.
_LONGEST_GAP = 15.0


def resampled(
    requests: Sequence[Request], seed: int, factor: float = 1.0, *, keep_times: bool = False
) -> tuple[Request, ...]:
    """`factor` times as many. Those of a smaller factor are all among those of a larger one.

    With `keep_times`, the first copy of each request is the request itself.
    """
    drawn: list[Request] = []
    taken = {request.id for request in requests}
    for copy in range(math.ceil(factor)):
        random = stream(seed, f"copy {copy}")
        count = round(min(factor - copy, 1.0) * len(requests))
        is_drawn = random.permutation(len(requests)) < count
        moved = requests if keep_times and not copy else _shuffled(requests, random)
        for request, wanted in zip(moved, is_drawn, strict=True):
            if wanted:
                drawn.append(_copy_of(request, copy, taken) if copy else request)
    return tuple(sorted(drawn, key=lambda request: request.received))


def _copy_of(request: Request, copy: int, taken: set[str]) -> Request:
    key = f"{request.id} ({copy + 1})"
    while key in taken:
        key += "'"
    return replace(request.unpinned(), id=key)


def _shuffled(requests: Sequence[Request], random: np.random.Generator) -> Iterator[Request]:
    """Each keeps its notice and its windows. What is ready from the outset stays so."""
    ready = np.array([request.ready for request in requests])
    timed = np.flatnonzero(ready > 0)
    times = np.sort(ready[timed])
    gaps = np.minimum(np.diff(times, append=times[-1:]), _LONGEST_GAP)
    order = np.argsort(ready[timed] + _NEIGHBOURHOOD * random.random(len(timed)), kind="stable")
    drawn = ready.copy()
    drawn[timed[order]] = times + gaps * random.random(len(timed))
    for request, minutes in zip(requests, (drawn - ready).tolist(), strict=True):
        yield _moved(request, minutes) if minutes else request


def _moved(request: Request, minutes: float) -> Request:
    return retimed_request(request, lambda minute: minute + minutes)


def fleet_like(
    vehicles: Sequence[Vehicle], count: int, requests: Sequence[Request], seed: int
) -> tuple[Vehicle, ...]:
    """Copies of the vehicles in turn, placed as demand is. A larger fleet includes a smaller one.

    One that must finish at a depot, or stay in a zone, keeps its own start.
    """
    places = stream(seed, "fleet").random(count) * len(requests)
    fleet = []
    for number, at in enumerate(places):
        start = requests[int(at)].first.place
        model = vehicles[number % len(vehicles)] if vehicles else Vehicle("", start)
        start = start if model.end is None and not model.zones else model.start
        fleet.append(replace(model, id=f"Vehicle {number + 1}", start=start, driver="", phone=""))
    return tuple(fleet)
