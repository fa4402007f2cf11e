"""When the day goes wrong."""

from engine.model import Vehicle
from engine.shift.commands.base import Command
from engine.shift.events import Decider


class NoShow(Command, frozen=True):
    request: str
    reason: str = ""
    by: Decider = Decider.DISPATCHER


class SetReady(Command, frozen=True):
    """Its load, such as a meal, can be picked up from `at` or, with none, now."""

    request: str
    at: float | None = None


class FailDelivery(Command, frozen=True):
    """Try again from `retry_at` or, with none, take it back to where it came from."""

    request: str
    retry_at: float | None = None
    reason: str = ""
    by: Decider = Decider.DISPATCHER


class Delay(Command, frozen=True):
    """Whatever the vehicle is doing takes so much longer."""

    vehicle: str
    minutes: float
    reason: str = ""
    by: Decider = Decider.DISPATCHER


class BreakDown(Command, frozen=True):
    """Its work goes to others, who collect what is on board where it stands."""

    vehicle: str
    reason: str = ""
    by: Decider = Decider.DISPATCHER


class Repair(Command, frozen=True):
    """Put a vehicle that broke down back in service."""

    vehicle: str


class LeaveEarly(Command, frozen=True):
    """End a driver's shift `at` a time, or now. What is on board is still delivered."""

    vehicle: str
    at: float | None = None


class TakeBreak(Command, frozen=True):
    """As soon as it can stop. One that is as long as the break it is owed counts as that."""

    vehicle: str
    minutes: float


class AddVehicle(Command, frozen=True):
    vehicle: Vehicle


class EditVehicle(Command, frozen=True):
    """Change the vehicle with this id, but for its start."""

    vehicle: Vehicle
