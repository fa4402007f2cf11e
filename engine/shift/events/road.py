"""What is heard from the road in a live shift: marks, taps and positions."""

from enum import StrEnum

from msgspec import Struct

from engine.model import Place, StopKind
from engine.shift.events.base import Decider, Event


class Button(StrEnum):
    """Those of a driver's page."""

    ARRIVED = "arrived"
    DONE = "done"
    NO_SHOW = "no-show"
    PROBLEM = "problem"


class Tap(Struct, frozen=True, omit_defaults=True, gc=False):
    #: Made by the phone, so that a tap which is sent twice counts once.
    id: str
    button: Button
    when: float
    #: A problem need not be about a stop.
    request: str | None = None
    kind: StopKind | None = None
    #: How many deliveries of the request had failed, which tells a second try from the first.
    attempt: int = 0
    receiver: str = ""
    reason: str = ""


class StopMarked(Event, frozen=True):
    """Who said that a vehicle has reached a stop, or `done` it. Other events move the vehicle."""

    vehicle: str
    request: str
    kind: StopKind
    done: bool
    by: Decider
    when: float | None = None
    receiver: str = ""


class TapTaken(Event, frozen=True):
    vehicle: str
    tap: str


class TapRaised(Event, frozen=True):
    """A tap that is an alert until it is dismissed."""

    vehicle: str
    tap: Tap
    request: str | None = None
    #: It could not be applied, as the stop is no longer this vehicle's.
    stray: bool = False


class TapsDismissed(Event, frozen=True):
    vehicle: str
    taps: tuple[str, ...]
    request: str | None = None


class Sighting(Struct, frozen=True, array_like=True, gc=False):
    """A position that is believed."""

    vehicle: str
    when: float
    lat: float
    lon: float
    #: Compass degrees; `None` while it stands.
    heading: int | None = None


class VehiclesSighted(Event, frozen=True):
    sightings: tuple[Sighting, ...]


class LegRetimed(Event, frozen=True):
    """The vehicle is as far along as if it had left `lag` minutes later than it did."""

    vehicle: str
    arrive: float
    lag: float


class VehicleRelocated(Event, frozen=True):
    """It is not where its plan has it. A leg now runs from `place`, with `km` behind it."""

    vehicle: str
    place: Place
    km: float = 0.0
