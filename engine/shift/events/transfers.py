"""Events of a load that changes vehicle at a hub."""

from typing import Literal

from engine.model.handover import Handover
from engine.shift.events.base import Decider, Event


class TransferPlanned(Event, frozen=True):
    """From here on, plans and stops name the two legs of an accepted request in its place."""

    request: str
    handover: Handover
    by: Decider
    #: Those that the legs are first given to, and what that adds to the cost with the fee.
    vehicles: tuple[str, ...] = ()
    added_cost: float | None = None


class HandoverMoved(Event, frozen=True):
    request: str
    handover: Handover
    #: The first leg is `late`, `sooner` than feared or without a `vehicle`; the load is
    #: `collected` late; the hub is `full` until then; or it is an `undo`.
    cause: Literal["late", "sooner", "vehicle", "collected", "full", "undo"]


class TransferDropped(Event, frozen=True):
    """Before the hub is reached: the request takes the place of its first leg, all the way."""

    request: str
    hub: str
    #: By the engine: the hub has no room in prospect, or the vehicles can find no time to meet.
    forced: bool = False
