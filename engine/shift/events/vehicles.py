"""Events of the vehicles and their plans."""

from msgspec import Struct

from engine.model import (
    Place,
    PlannedStop,
    StopKind,
    Vehicle,
)
from engine.shift.events.base import Decider, Event
from engine.travel import Path


class VehicleAdded(Event, frozen=True):
    vehicle: Vehicle


class VehicleChanged(Event, frozen=True):
    """Its hours, its driver or what it can take."""

    vehicle: Vehicle


class VehicleBrokeDown(Event, frozen=True):
    vehicle: str
    reason: str
    by: Decider


class VehicleRepaired(Event, frozen=True):
    vehicle: str


class VehicleDelayed(Event, frozen=True):
    """Its leg, its service or else its standing still now lasts `until` then."""

    vehicle: str
    until: float
    minutes: float
    reason: str
    by: Decider


class VehicleOverdue(Event, frozen=True):
    """A stop has not been marked in time, so what the vehicle is doing is taken to last longer."""

    vehicle: str
    until: float


class BreakOrdered(Event, frozen=True):
    """The vehicle is to rest as soon as it can stop."""

    vehicle: str
    minutes: float


class RoutePlanned(Event, frozen=True):
    """Replaces what a vehicle has yet to begin."""

    vehicle: str
    plan: tuple[PlannedStop, ...]


class Move(Struct, frozen=True):
    request: str
    from_vehicle: str
    to_vehicle: str


class PlanImproved(Event, frozen=True):
    """Re-optimisation has changed the routes of `vehicles`; with no moves, only their order."""

    vehicles: tuple[str, ...]
    moves: tuple[Move, ...]
    saved: float
    #: The new request that the change made room for, if that was its purpose.
    for_request: str | None = None
    #: The dispatcher, for a proposal that was applied.
    by: Decider = Decider.POLICY


class PostsChanged(Event, frozen=True):
    posts: tuple[Place, ...]


class VehicleDeparted(Event, frozen=True):
    vehicle: str
    to: Place
    arrive: float
    km: float
    path: Path | None = None


class VehicleDiverted(Event, frozen=True):
    """The leg being driven now ends sooner, at `to`; `km` is its new length."""

    vehicle: str
    to: Place
    arrive: float
    km: float
    path: Path | None = None


class VehicleArrived(Event, frozen=True):
    """Left out where service begins on arrival."""

    vehicle: str
    #: Here and below: the time that was reported, if that is before `at`.
    when: float | None = None


class StopBegan(Event, frozen=True):
    """A vehicle has begun the first stop of its plan."""

    vehicle: str
    kind: StopKind
    request: str | None = None
    when: float | None = None


class StopFinished(Event, frozen=True):
    vehicle: str
    when: float | None = None
    #: Who took the delivery.
    receiver: str = ""


class StopReopened(Event, frozen=True):
    """The vehicle's last stop was marked done by mistake. It is on its way there again."""

    vehicle: str
    request: str
    kind: StopKind
