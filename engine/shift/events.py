"""What has happened in a shift. These are stored, so a field may be added but never changed.

Every event has `at`, in minutes from the scenario's start; it never runs backwards.
"""

from enum import StrEnum

from msgspec import Struct

from engine.model import (
    Costs,
    DispatchSettings,
    Place,
    PlannedStop,
    Request,
    Scenario,
    Status,
    StopKind,
    Task,
    Vehicle,
    Zone,
)
from engine.model.settings import Positive, Share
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
    #: A report from the road, real or simulated.
    DRIVER = "driver"


class Mishaps(Struct, frozen=True):
    """The chances of what goes wrong by itself in a practice shift. The seed fixes it all."""

    seed: int = 0
    #: For each drive to a stop; the mean of a delay is `delay_minutes`.
    delay: Share = 0.1
    delay_minutes: Positive = 6.0
    breakdown: Share = 0.003
    #: For each request.
    cancellation: Share = 0.02
    no_show: Share = 0.02
    failed_delivery: Share = 0.02


class Event(Struct, frozen=True, tag=True, omit_defaults=True, gc=False):
    at: float


class ShiftOpened(Event, frozen=True):
    """The first event. Its scenario holds no requests: each has an event of its own."""

    scenario: Scenario
    mode: Mode
    #: Whether the drivers are simulated.
    practice: bool
    mishaps: Mishaps | None = None
    #: For a live shift: minute 0, in seconds from the start of 1970 in UTC.
    epoch: float | None = None


class ShiftResumed(Event, frozen=True):
    """The program has been started again on this log."""


class ShiftBranched(Event, frozen=True):
    """The events so far are a copy from another log. From here on it is a practice shift."""


class ShiftClosed(Event, frozen=True):
    """Every request has been dealt with, and every vehicle has finished; new work reopens it.

    Closed by the dispatcher it is over for good, and what is open stays open.
    """

    by: Decider = Decider.POLICY


class ModeChanged(Event, frozen=True):
    mode: Mode


class SettingsChanged(Event, frozen=True):
    dispatch: DispatchSettings


class CostsChanged(Event, frozen=True):
    """What has been counted so far stays as it is."""

    costs: Costs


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


class EngineFailed(Event, frozen=True):
    message: str
    details: str = ""


AnyEvent = (
    ShiftOpened
    | ShiftResumed
    | ShiftBranched
    | ShiftClosed
    | ModeChanged
    | SettingsChanged
    | CostsChanged
    | TrafficChanged
    | StreetsClosed
    | ZonesChanged
    | RequestReceived
    | RequestChanged
    | RequestAccepted
    | RequestRejected
    | RequestOverdue
    | RequestMoved
    | RequestUnassigned
    | RequestReleased
    | RequestCancelled
    | PickupFailed
    | DeliveryFailed
    | LoadStranded
    | Undone
    | RequestRestored
    | VehicleAdded
    | VehicleChanged
    | VehicleBrokeDown
    | VehicleRepaired
    | VehicleDelayed
    | VehicleOverdue
    | BreakOrdered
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
