"""Commands from another program, which may send one twice. None of them can be undone."""

from msgspec import Struct

from engine.model import InputError, Request
from engine.shift.commands.base import Command


class Grouped(Struct, frozen=True):
    """Any command, as `Session.send_grouped` posts it."""

    command: Command


class Order(Command, frozen=True):
    """A new request. Unlike `Submit`, it never changes one that is known."""

    request: Request


class ChangeOrder(Command, frozen=True):
    """An edit, if the request still is as it `was`."""

    request: Request
    was: Request


class CancelOrder(Command, frozen=True):
    request: str
    reason: str = ""


class RepeatedError(InputError):
    """This very order has been taken already."""


class IdTakenError(InputError):
    """Another request has this order's id."""


class OvertakenError(InputError):
    """The request has been changed since it was read."""
