"""What the window draws."""

from collections.abc import Mapping

from msgspec import Struct

from engine.routing.quote import Quote
from engine.shift.state import ShiftState


class Snapshot(Struct, frozen=True):
    """A shift at one moment. Nothing in it changes once it is published."""

    #: The same object for as long as no event happens, so `is` tells whether to redraw a list.
    state: ShiftState
    #: At or after the state's last event; vehicles are drawn where their legs have them now.
    now: float
    #: For pending requests, and likewise the same object until one changes. Empty in a replay.
    quotes: Mapping[str, Quote] = {}
    paused: bool = True
    speed: float = 1.0
    #: Until the engine is ready: what it is doing, and the share done.
    preparing: tuple[str, float] | None = None
    #: Why the engine has stopped. Set even if the log could not take the news.
    failure: str = ""
