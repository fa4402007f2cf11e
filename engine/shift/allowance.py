"""A share of the time for work that is welcome but must not hold up the desk."""

import time
from collections.abc import Iterator
from contextlib import contextmanager


class Allowance:
    """Time that is not used is saved up, to at most `reserve` seconds."""

    def __init__(self, share: float, reserve: float = 0.0) -> None:
        self._share = share
        self._reserve = reserve
        #: When all that has been spent will have been earned.
        self._earned_at = -float("inf")

    @property
    def is_left(self) -> bool:
        return time.monotonic() >= self._earned_at

    def charge(self, seconds: float) -> None:
        fullest = time.monotonic() - self._reserve / self._share
        self._earned_at = max(self._earned_at, fullest) + seconds / self._share

    @contextmanager
    def spent(self) -> Iterator[None]:
        """Charges this thread's own time, so that a busy machine does not count."""
        began = time.thread_time()
        yield
        self.charge(time.thread_time() - began)
