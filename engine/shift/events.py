"""What has happened in a shift. These are stored, so a field may be added but never changed.

Every event has `at`, in minutes from the scenario's start; it never runs backwards.
"""

from enum import StrEnum

from msgspec import Struct

from engine.model import DispatchSettings, Place, PlannedStop, Request, Scenario, StopKind, Zone
from engine.travel import Path


class Mode(StrEnum):
    MANUAL = "manual"
    ASSISTED = "assisted"
    AUTO = "auto"


class Decider(StrEnum):
    DISPATCHER = "dispatcher"
    POLICY = "policy"
    #: The time to respond ran out in Manual.
    CLOCK = "clock"


class Event(Struct, frozen=True, tag=True, omit_defaults=True, gc=False):
    at: float


class ShiftOpened(Event, frozen=True):
    """The first event. Its scenario holds no requests: each has an event of its own."""

    scenario: Scenario
    mode: Mode
    #: Whether the drivers are simulated.
    practice: bool


class ShiftClosed(Event, frozen=True):
    """Every request has been dealt with, and every vehicle has finished."""


class ModeChanged(Event, frozen=True):
    mode: Mode


class SettingsChanged(Event, frozen=True):
    dispatch: DispatchSettings


class TrafficChanged(Event, frozen=True):
    """From now on all traffic moves at `speed` times the pace that the scenario gives it."""

    speed: float


class StreetsClosed(Event, frozen=True):
    """From now on just these stretches of street, each given by a point on it, are closed."""

    streets: tuple[Place, ...]


class ZonesChanged(Event, frozen=True):
    zones: tuple[Zone, ...]
    #: The zones that each vehicle may work in; one that is not listed may work anywhere.
    vehicle_zones: dict[str, tuple[str, ...]]


class RequestReceived(Event, frozen=True):
    request: Request
    #: When its countdown ends.
    decide_by: float


class RequestChanged(Event, frozen=True):
    """An open request has been edited, pinned or unpinned."""

    request: Request


class RequestAccepted(Event, frozen=True):
    request: str
    vehicle: str
    by: Decider


class RequestRejected(Event, frozen=True):
    request: str
    reason: str
    by: Decider


class RequestOverdue(Event, frozen=True):
    """Its countdown has ended in Manual, and it is still pending."""

    request: str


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


class StopBegan(Event, frozen=True):
    """A vehicle has begun the first stop of its plan."""

    vehicle: str
    kind: StopKind
    request: str | None = None


class StopFinished(Event, frozen=True):
    vehicle: str


class EngineFailed(Event, frozen=True):
    message: str
    details: str = ""


AnyEvent = (
    ShiftOpened
    | ShiftClosed
    | ModeChanged
    | SettingsChanged
    | TrafficChanged
    | StreetsClosed
    | ZonesChanged
    | RequestReceived
    | RequestChanged
    | RequestAccepted
    | RequestRejected
    | RequestOverdue
    | RoutePlanned
    | PlanImproved
    | PostsChanged
    | VehicleDeparted
    | VehicleDiverted
    | VehicleArrived
    | StopBegan
    | StopFinished
    | EngineFailed
)
