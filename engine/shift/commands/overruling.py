"""Overruling the engine."""

from engine.model import Request
from engine.shift.commands.base import Command


class Move(Command, frozen=True):
    """Give an open request to a vehicle, accepting it if it is pending, and pin it there.

    `positions` say before which of the vehicle's other pickups and drop-offs, counted from 0, the
    request's first and last stop go; `None` is wherever is best. Giving either pins the order of
    the route. A move that breaks a rule is refused unless it is forced.
    """

    request: str
    vehicle: str
    positions: tuple[int | None, int | None] = (None, None)
    force: bool = False
    pin: bool = True


class Unassign(Command, frozen=True):
    """Take an accepted request off its vehicle, and keep it off until it is moved or assigned."""

    request: str


class Assign(Command, frozen=True):
    """Hand an unassigned request back to the engine, which places it as soon as it can."""

    request: str


class HandOver(Command, frozen=True):
    """Give a carrier a request that has not been picked up."""

    request: str
    carrier: str


class TakeBack(Command, frozen=True):
    """From its carrier. It is then as if it had been unassigned."""

    request: str


class Edit(Command, frozen=True):
    """Change the open or upcoming request with this id. If it no longer fits, it is moved or late.

    Once it is on board, its pickup and its vehicle stay as they are.
    """

    request: Request


class Cancel(Command, frozen=True):
    """For a request that has not been picked up."""

    request: str
    reason: str = ""


class Undo(Command, frozen=True):
    """Take back the last decision on requests; `Snapshot.undo` says which."""


class Redo(Command, frozen=True):
    pass


class Pin(Command, frozen=True):
    """Keep an accepted request on its vehicle."""

    request: str


class Unpin(Command, frozen=True):
    request: str


class PinRoute(Command, frozen=True):
    """Keep all that a vehicle has on that vehicle, in the present order."""

    vehicle: str


class UnpinRoute(Command, frozen=True):
    vehicle: str
