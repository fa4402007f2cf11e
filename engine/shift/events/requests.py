"""Events in the life of a request."""

from msgspec import Struct

from engine.model import (
    Place,
    Request,
    Status,
    Subcontract,
    Task,
)
from engine.shift.events.base import Decider, Event


class RequestReceived(Event, frozen=True):
    request: Request
    #: When its countdown ends.
    decide_by: float


class RequestChanged(Event, frozen=True):
    """An open request has been edited, pinned or unpinned."""

    request: Request
    #: Whether more than its pins has changed.
    edited: bool = False


class Option(Struct, frozen=True, array_like=True, gc=False):
    """An offer, as much of it as a request's story needs."""

    vehicle: str
    added_cost: float
    pickup_at: float
    dropoff_at: float


class RequestAccepted(Event, frozen=True):
    request: str
    vehicle: str
    by: Decider
    #: When its first and its last stop were then planned to begin.
    promised: tuple[float, float] | None = None
    #: The best three at the time. A simulation keeps none.
    offers: tuple[Option, ...] = ()


class RequestRejected(Event, frozen=True):
    request: str
    reason: str
    by: Decider
    offers: tuple[Option, ...] = ()


class RequestSubcontracted(Event, frozen=True):
    """A pending or an accepted request has gone to a carrier. It is in no route by then."""

    request: str
    terms: Subcontract
    by: Decider
    reason: str = ""
    offers: tuple[Option, ...] = ()


class RequestTakenBack(Event, frozen=True):
    """From a carrier, who is owed nothing for it. It is accepted, and kept off every vehicle."""

    request: str
    carrier: str


class RequestOverdue(Event, frozen=True):
    """Its countdown has ended in Manual, and it is still pending."""

    request: str


class RequestMoved(Event, frozen=True):
    """An accepted request has been given a vehicle, or another place in its route."""

    request: str
    vehicle: str
    from_vehicle: str | None
    by: Decider
    #: The rules that it was forced against, in words.
    breaches: tuple[str, ...] = ()


class RequestUnassigned(Event, frozen=True):
    """It stays accepted. Unless the dispatcher did this, the engine keeps trying to place it."""

    request: str
    vehicle: str
    by: Decider


class RequestReleased(Event, frozen=True):
    """The dispatcher lets the engine place an unassigned request again."""

    request: str


class RequestCancelled(Event, frozen=True):
    request: str
    reason: str
    by: Decider
    #: Its vehicle was on the way to it already.
    late: bool = False


class PickupFailed(Event, frozen=True):
    """A no-show: nobody or nothing was there."""

    request: str
    vehicle: str
    reason: str
    by: Decider


class DeliveryFailed(Event, frozen=True):
    """It stays on board for `dropoff`, a second try or its return, with no limit on the ride."""

    request: str
    vehicle: str
    reason: str
    by: Decider
    dropoff: Task
    #: It is then due no more, and ends as failed.
    returning: bool = False


class LoadStranded(Event, frozen=True):
    """No longer on board but accepted and unpinned, with its pickup at `place`."""

    request: str
    vehicle: str
    place: Place


class Undone(Event, frozen=True):
    """The dispatcher has taken back an action or, with `redo`, an undo. What changes follows."""

    #: The name of the command, and the requests that it was about.
    action: str
    requests: tuple[str, ...]
    redo: bool = False


class RequestRestored(Event, frozen=True):
    """An undo or a redo has put a request back as it was."""

    request: Request
    status: Status
    decide_by: float
    reason: str = ""
    by: Decider | None = None
    held: bool = False
    breaches: tuple[str, ...] = ()
    subcontract: Subcontract | None = None
