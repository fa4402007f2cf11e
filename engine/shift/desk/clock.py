"""The clocks of a practice shift and of a live one."""

import time
from collections.abc import Callable

from engine.model import InputError

#: A longer gap between two readings is a sleeping computer, or an engine that was busy.
_LONGEST_GAP_SECONDS = 0.25
_FASTEST = 100_000


class PracticeClock:
    def __init__(self, speed: float, paused: bool) -> None:
        self.speed = speed
        self.paused = paused
        self._read_at = time.monotonic()

    def set_speed(self, speed: float) -> None:
        if not 0 < speed <= _FASTEST:
            raise InputError(f"The speed must be above 0 and at most {_FASTEST:,}")
        self.speed = speed

    def set_paused(self, paused: bool) -> None:
        self.paused = paused

    def advance(self, minute: float) -> float:
        """The time that the shift should now reach, having got to `minute`."""
        before, self._read_at = self._read_at, time.monotonic()
        seconds = min(self._read_at - before, _LONGEST_GAP_SECONDS)
        return minute if self.paused else minute + seconds * self.speed / 60


class WallClock:
    """A live shift's clock. It counts elapsed time, so midnight and summer time pass unseen."""

    speed = 1.0
    paused = False

    def __init__(self, epoch: float, wall_time: Callable[[], float]) -> None:
        self._epoch = epoch
        self._wall_time = wall_time

    def set_speed(self, speed: float) -> None:
        if speed != 1:
            raise InputError("A live shift runs on the wall clock")

    def set_paused(self, paused: bool) -> None:
        if paused:
            raise InputError("A live shift cannot be paused")

    def advance(self, minute: float) -> float:
        """If the computer's clock is put back, the shift waits for it."""
        return max(minute, (self._wall_time() - self._epoch) / 60)
