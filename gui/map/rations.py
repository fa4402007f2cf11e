"""Spacing out costly work that the clock asks for, so that the engine gets its turn."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

#: Work that takes less is done whenever it is asked for.
_CHEAP_SECONDS = 0.004


class Ration:
    def __init__(self, share: float) -> None:
        """The work is to take no more than this share of the time."""
        self._share = share
        self._due_at = 0.0

    @property
    def is_due(self) -> bool:
        return time.monotonic() >= self._due_at

    @contextmanager
    def spent(self) -> Iterator[None]:
        began = time.thread_time()
        yield
        seconds = time.thread_time() - began
        self._due_at = time.monotonic() + seconds / self._share if seconds > _CHEAP_SECONDS else 0.0
