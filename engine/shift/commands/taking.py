"""Taking work."""

from engine.model import Request
from engine.routing.quote import Via
from engine.shift.commands.base import Command


class Submit(Command, frozen=True):
    """New requests. One whose `received` lies ahead waits for then; a known id is updated."""

    requests: tuple[Request, ...]


class Book(Command, frozen=True):
    """Submit new requests, such as a trip and its return, and accept them: all, or none.

    `vehicle` or `via` is for the first; the others, or with neither all, get the best vehicle.
    Without `accept` they are left pending in any mode, until their countdown ends.
    """

    requests: tuple[Request, ...]
    vehicle: str | None = None
    accept: bool = True
    via: Via | None = None


class Accept(Command, frozen=True):
    """Give a pending request to `vehicle` or, with none, to the best one now."""

    request: str
    vehicle: str | None = None
    #: An offer of another kind, in place of a vehicle's.
    via: Via | None = None


class Reject(Command, frozen=True):
    request: str
    reason: str = ""


class AcceptAll(Command, frozen=True):
    """Accept those that fit, and leave the others pending. Refused only if none fits."""

    requests: tuple[str, ...]


class RejectAll(Command, frozen=True):
    """Reject those that are still pending. Refused only if none is."""

    requests: tuple[str, ...]
    reason: str = ""
