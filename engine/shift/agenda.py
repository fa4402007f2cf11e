"""What the dispatcher has to do next, by the clock."""

import heapq
import itertools
import math
from collections.abc import Callable
from enum import IntEnum
from typing import Any


class Turn(IntEnum):
    """The order among things due at one time: all is known before any vehicle sets off."""

    VEHICLE_FREE = 0
    REQUEST = 1
    COUNTDOWN = 2
    REVIEW = 3
    VEHICLE_BOUND = 4


class Agenda:
    def __init__(self) -> None:
        self._heap: list[tuple[float, Turn, int, Callable[[Any], None], Any]] = []
        self._numbers = itertools.count()

    def add(self, time: float, turn: Turn, action: Callable[[Any], None], subject: Any) -> None:
        heapq.heappush(self._heap, (time, turn, next(self._numbers), action, subject))

    @property
    def next_time(self) -> float:
        return self._heap[0][0] if self._heap else math.inf

    def do_next(self) -> None:
        _, _, _, action, subject = heapq.heappop(self._heap)
        action(subject)
