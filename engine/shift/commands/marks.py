"""What the desk hears from the road, in a live shift."""

from engine.model import StopKind
from engine.shift.commands.base import Command
from engine.shift.events import Decider


class MarkArrived(Command, frozen=True):
    """The vehicle is at one of its stops, be it the next or not, since `when` or now.

    Saying so again changes nothing. Refused if the stop is no longer this vehicle's.
    """

    vehicle: str
    request: str
    kind: StopKind
    when: float | None = None
    by: Decider = Decider.DISPATCHER


class MarkDone(Command, frozen=True):
    """Likewise for a stop that has been served. It need not have been marked as reached."""

    vehicle: str
    request: str
    kind: StopKind
    when: float | None = None
    receiver: str = ""
    by: Decider = Decider.DISPATCHER


class Reopen(Command, frozen=True):
    """Take back a `MarkDone`, until the vehicle has got anywhere else."""

    vehicle: str
    request: str
    kind: StopKind
