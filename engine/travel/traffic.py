"""Rush hours: speed steps by period and changes during a leg, so leaving later never pays."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from engine.model import RushHour


class Traffic:
    """How fast all vehicles move at each time, as a share of their usual pace."""

    def __init__(self, rush_hours: Sequence[RushHour] = ()) -> None:
        """Where periods overlap, their speeds multiply."""
        edges = sorted({edge for hour in rush_hours for edge in (hour.start, hour.end)})
        #: `speeds[i]` holds from `edges[i]` to `edges[i + 1]`.
        self.edges = [-math.inf, *(edge for edge in edges if edge < math.inf), math.inf]
        self.speeds = [
            math.prod((hour.speed for hour in rush_hours if hour.start <= at < hour.end), start=1.0)
            for at in self.edges[:-1]
        ]
        self.is_steady = not rush_hours

    def arrival(self, leave: float, minutes: float) -> float:
        """When a leg of so many usual minutes ends."""
        if self.is_steady or math.isinf(leave + minutes):
            return leave + minutes
        period = bisect_right(self.edges, leave) - 1
        while (covered := (self.edges[period + 1] - leave) * self.speeds[period]) < minutes:
            minutes -= covered
            period += 1
            leave = self.edges[period]
        return leave + minutes / self.speeds[period]

    def departure(self, arrive: float, minutes: float) -> float:
        """When to leave on a leg of so many usual minutes, to arrive just in time."""
        if self.is_steady or math.isinf(arrive) or math.isinf(minutes):
            return arrive - minutes
        period = bisect_left(self.edges, arrive) - 1
        while (covered := (arrive - self.edges[period]) * self.speeds[period]) < minutes:
            minutes -= covered
            arrive = self.edges[period]
            period -= 1
        return arrive - minutes / self.speeds[period]

    def covered(self, leave: float, until: float) -> float:
        """The usual minutes of driving that get done between two times."""
        if self.is_steady:
            return until - leave
        periods = zip(self.edges, self.edges[1:], self.speeds, strict=False)
        return sum(
            max(0.0, min(until, end) - max(leave, start)) * speed for start, end, speed in periods
        )
