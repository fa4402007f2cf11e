"""Where events go."""

from collections.abc import Sequence
from typing import Protocol

from engine.model import Request
from engine.shift.events import Event


class EventSink(Protocol):
    def append(self, events: Sequence[Event]) -> None:
        """Return once all are stored, or raise `StorageError` with none stored."""

    def keep_upcoming(self, requests: Sequence[Request]) -> None:
        """Likewise for requests whose time has yet to come, as they leave no event until then."""

    def carry_on_in(self, path: str) -> None:
        """Go on in a new file that holds all that was stored, or raise `StorageError`."""
