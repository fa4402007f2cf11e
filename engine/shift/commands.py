"""What the engine can be asked to do. One that cannot be done raises `FleetdeskError`."""

from msgspec import Struct

from engine.model import Costs, DispatchSettings, Place, Request, StopKind, Vehicle, Zone
from engine.model.experience import Experience
from engine.routing.quote import Via
from engine.shift.events import Decider, Mode


class Command(Struct, frozen=True):
    pass


# Taking work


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


# Overruling the engine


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


# When the day goes wrong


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


# Reports from the road, in a live shift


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


# The shift


class EndShift(Command, frozen=True):
    """For good. `engine.shift.handover.tomorrow` carries over what is unfinished."""


class SetCosts(Command, frozen=True):
    costs: Costs


class SetHistory(Command, frozen=True):
    history: Experience


class SetMode(Command, frozen=True):
    mode: Mode


class SetDispatch(Command, frozen=True):
    """Change the policy or its settings."""

    dispatch: DispatchSettings


class SetTraffic(Command, frozen=True):
    """0.5 halves all speeds from now on, and 1 restores them."""

    speed: float


class CloseStreets(Command, frozen=True):
    """Close just these stretches of street, each given by a point on it, and open all others."""

    streets: tuple[Place, ...]


class SetZones(Command, frozen=True):
    zones: tuple[Zone, ...]
    vehicle_zones: dict[str, tuple[str, ...]]


class ApplyProposal(Command, frozen=True):
    """Adopt as much of `Snapshot.proposal` as the fleet has not overtaken; refused if none."""


# These concern the desk and not the shift, so they leave no event.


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
