"""The clock of a practice shift."""

import time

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

    def advance(self, minute: float) -> float:
        """The time that the shift should now reach, having got to `minute`."""
        before, self._read_at = self._read_at, time.monotonic()
        seconds = min(self._read_at - before, _LONGEST_GAP_SECONDS)
        return minute if self.paused else minute + seconds * self.speed / 60
