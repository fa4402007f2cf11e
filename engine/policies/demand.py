"""The requests seen lately, from which policies learn where work arises."""

from collections import deque

from engine.model import Request

_REMEMBERED = 1000
#: The rate of arrivals is that of the last so many.
_TIMED = 20


class Demand:
    def __init__(self) -> None:
        self.recent: deque[Request] = deque(maxlen=_REMEMBERED)
        self.seen = 0

    def add(self, request: Request) -> None:
        self.recent.append(request)
        self.seen += 1

    def has_moved_on(self, seen_then: int) -> bool:
        """Whether enough is new since so many were seen to be worth learning from again."""
        return self.seen - seen_then > min(seen_then, _REMEMBERED) // 4

    def per_minute(self, now: float) -> float:
        """How fast requests have been arriving since the first of the last few."""
        count = min(len(self.recent), _TIMED)
        if not count:
            return 0.0
        first = self.recent[-count].received
        later = sum(self.recent[-back].received > first for back in range(1, count))
        return later / max(1.0, now - first)
