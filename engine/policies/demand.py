"""The requests seen lately, from which policies learn where work arises."""

from collections import deque

from engine.model import Request

_REMEMBERED = 1000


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
