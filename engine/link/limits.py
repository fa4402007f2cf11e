"""How much the link takes from anyone. docs/link.md states each of these."""

import time
from typing import NamedTuple

BODY_BYTES = 64 * 1024
HEAD_BYTES = 16 * 1024
NESTING = 16
CONNECTIONS = 2000
STREAMS = 32
#: Commands and questions that may be waiting for the engine.
BACKLOG = 1000
#: For a client to send a whole request, or to make room for more of a reply.
PATIENCE_SECONDS = 10.0
#: Well over the usual interval of a GPS app, so that it keeps its connection.
IDLE_SECONDS = 65


class Rate(NamedTuple):
    per_second: float
    burst: int


#: For each token. A phone that regains its signal sends all that it has kept.
ORDERS_RATE = Rate(300, 2000)
DRIVER_RATE = Rate(20, 600)
CUSTOMER_RATE = Rate(2, 60)
#: Calls with a wrong token, for each address.
STRANGER_RATE = Rate(20, 200)

_MOST_CALLERS = 10_000


class Allowances:
    """A token bucket for each caller."""

    def __init__(self) -> None:
        #: What is left and since when; the longest silent comes first.
        self._left: dict[str, tuple[float, float]] = {}

    def spend(self, caller: str, rate: Rate) -> bool:
        now = time.monotonic()
        left, since = self._left.pop(caller, (rate.burst, now))
        left = min(rate.burst, left + (now - since) * rate.per_second)
        self._left[caller] = (left - 1 if left >= 1 else left, now)
        if len(self._left) > _MOST_CALLERS:
            del self._left[next(iter(self._left))]
        return left >= 1
