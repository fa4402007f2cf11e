"""Requests that might come, drawn from past demand and from nothing else."""

import numpy as np
from msgspec.structs import replace

from engine.model import Request
from engine.model.history import DAY, History
from engine.model.retiming import retimed_request

#: In the order received.
Future = tuple[Request, ...]

#: The trips of so many minutes before and after are drawn too, so that few days give variety.
_NEARBY = 60.0
_DENSEST = 100_000
#: No id of a real request begins so.
_PREFIX = "\x01future "


class PastDemand:
    """That of one stretch of the day, which begins at `clock`, and at `start` in the shift."""

    def __init__(self, history: History, start: float, clock: float, minutes: float) -> None:
        self._requests, self._start = history.demand, start
        offsets = (np.array([request.received for request in history.demand]) - clock) % DAY
        self._offsets = offsets[offsets < minutes]
        self._nearby = np.flatnonzero((offsets < minutes + _NEARBY) | (offsets > DAY - _NEARBY))
        #: The mean number of requests in the stretch.
        self.expected = len(self._offsets) / history.days

    def draw(self, chance: np.random.Generator, share: float, most: int) -> Future:
        """With `share` of the usual demand, and cut off after `most` requests."""
        count = chance.poisson(min(share * self.expected, _DENSEST))
        if not count:
            return ()
        times = self._start + np.sort(chance.choice(self._offsets, count))[:most]
        trips = chance.choice(self._nearby, len(times))
        return tuple(
            received_at(self._requests[trip], time, f"{_PREFIX}{number}")
            for number, (trip, time) in enumerate(zip(trips, times.tolist(), strict=True))
        )


def received_at(request: Request, minute: float, key: str) -> Request:
    """The same request, with all its times moved along."""
    moved = retimed_request(request, lambda time: time - request.received + minute)
    return replace(moved, id=key, received=minute)
