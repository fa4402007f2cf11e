"""What the window draws."""

from collections.abc import Mapping

from msgspec import Struct

from engine.routing.quote import Quote
from engine.shift.advice import Action, Alert, Proposal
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
    #: Why the log takes no more. The shift stands still at what was saved, until `CarryOn`.
    log_trouble: str = ""
    #: The gravest first; the same object until one changes. Empty in a replay.
    alerts: tuple[Alert, ...] = ()
    #: The share done of the search that `Optimise` began, while it runs.
    optimising: float | None = None
    proposal: Proposal | None = None
    #: What `Undo` would take back, and `Redo` do again.
    undo: Action | None = None
    redo: Action | None = None
    #: Has the id of every request that is still to come, so that a new one can avoid them.
    reserved_ids: frozenset[str] = frozenset()
