"""These concern the desk and not the shift, so they leave no event."""

from engine.shift.commands.base import Command


class SetPaused(Command, frozen=True):
    paused: bool


class SetSpeed(Command, frozen=True):
    """How many times as fast as the wall clock a practice shift runs."""

    speed: float


class Focus(Command, frozen=True):
    """Quote this pending request in full; the others get only their best offer."""

    request: str | None


class Optimise(Command, frozen=True):
    """Search in the background: `Snapshot.optimising` shows progress, and then `.proposal` is set.

    `with_pending` plans the pending requests too, such as the advance bookings before a shift.
    Applying the proposal accepts those that it places.
    """

    seconds: float = 5.0
    with_pending: bool = False


class StopOptimising(Command, frozen=True):
    """Propose the best found so far."""


class DiscardProposal(Command, frozen=True):
    """Also gives up a search that is running."""


class CarryOn(Command, frozen=True):
    """After `Snapshot.log_trouble`: write the whole shift to a new file, and go on there."""

    path: str
