"""What has happened in a shift. These are stored, so a field may be added but never changed.

Every event has `at`, in minutes from the scenario's start; it never runs backwards.
"""

from engine.shift.events.base import Decider, Event, Mode
from engine.shift.events.foresight import HistoryLearnt, LookedAhead, TimesPromised
from engine.shift.events.meals import ReadyTimeChanged, RoundHeld
from engine.shift.events.requests import (
    DeliveryFailed,
    LoadStranded,
    Option,
    PickupFailed,
    RequestAccepted,
    RequestCancelled,
    RequestChanged,
    RequestMoved,
    RequestOverdue,
    RequestReceived,
    RequestRejected,
    RequestReleased,
    RequestRestored,
    RequestSubcontracted,
    RequestTakenBack,
    RequestUnassigned,
    Undone,
)
from engine.shift.events.road import (
    Button,
    LegRetimed,
    Sighting,
    StopMarked,
    Tap,
    TapRaised,
    TapsDismissed,
    TapTaken,
    VehicleRelocated,
    VehiclesSighted,
)
from engine.shift.events.shift import (
    CostsChanged,
    EngineFailed,
    Mishaps,
    ModeChanged,
    SettingsChanged,
    ShiftBranched,
    ShiftClosed,
    ShiftOpened,
    ShiftResumed,
    StreetsClosed,
    TrafficChanged,
    ZonesChanged,
)
from engine.shift.events.transfers import HandoverMoved, TransferDropped, TransferPlanned
from engine.shift.events.vehicles import (
    BreakOrdered,
    Move,
    PlanImproved,
    PostsChanged,
    RoutePlanned,
    StopBegan,
    StopFinished,
    StopReopened,
    VehicleAdded,
    VehicleArrived,
    VehicleBrokeDown,
    VehicleChanged,
    VehicleDelayed,
    VehicleDeparted,
    VehicleDiverted,
    VehicleOverdue,
    VehicleRepaired,
)

__all__ = [
    "AnyEvent",
    "BreakOrdered",
    "Button",
    "CostsChanged",
    "Decider",
    "DeliveryFailed",
    "EngineFailed",
    "Event",
    "HandoverMoved",
    "HistoryLearnt",
    "LegRetimed",
    "LoadStranded",
    "LookedAhead",
    "Mishaps",
    "Mode",
    "ModeChanged",
    "Move",
    "Option",
    "PickupFailed",
    "PlanImproved",
    "PostsChanged",
    "ReadyTimeChanged",
    "RequestAccepted",
    "RequestCancelled",
    "RequestChanged",
    "RequestMoved",
    "RequestOverdue",
    "RequestReceived",
    "RequestRejected",
    "RequestReleased",
    "RequestRestored",
    "RequestSubcontracted",
    "RequestTakenBack",
    "RequestUnassigned",
    "RoundHeld",
    "RoutePlanned",
    "SettingsChanged",
    "ShiftBranched",
    "ShiftClosed",
    "ShiftOpened",
    "ShiftResumed",
    "Sighting",
    "StopBegan",
    "StopFinished",
    "StopMarked",
    "StopReopened",
    "StreetsClosed",
    "Tap",
    "TapRaised",
    "TapTaken",
    "TapsDismissed",
    "TimesPromised",
    "TrafficChanged",
    "TransferDropped",
    "TransferPlanned",
    "Undone",
    "VehicleAdded",
    "VehicleArrived",
    "VehicleBrokeDown",
    "VehicleChanged",
    "VehicleDelayed",
    "VehicleDeparted",
    "VehicleDiverted",
    "VehicleOverdue",
    "VehicleRelocated",
    "VehicleRepaired",
    "VehiclesSighted",
    "ZonesChanged",
]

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
    | RequestSubcontracted
    | RequestTakenBack
    | RequestOverdue
    | RequestMoved
    | RequestUnassigned
    | RequestReleased
    | RequestCancelled
    | PickupFailed
    | DeliveryFailed
    | LoadStranded
    | TransferPlanned
    | HandoverMoved
    | TransferDropped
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
    | StopReopened
    | HistoryLearnt
    | TimesPromised
    | LookedAhead
    | LegRetimed
    | StopMarked
    | TapRaised
    | TapTaken
    | TapsDismissed
    | VehicleRelocated
    | VehiclesSighted
    | EngineFailed
    | ReadyTimeChanged
    | RoundHeld
)
