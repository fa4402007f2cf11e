"""Where events go."""

from collections.abc import Sequence
from typing import Protocol

from engine.shift.events import Event


class EventSink(Protocol):
    def append(self, events: Sequence[Event]) -> None:
        """Return once all are stored, or raise `StorageError` with none stored."""
