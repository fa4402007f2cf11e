"""Events of the shift as a whole."""

from msgspec import Struct

from engine.model import (
    Costs,
    DispatchSettings,
    Place,
    Scenario,
    Zone,
)
from engine.model.settings import Positive, Share
from engine.shift.events.base import Decider, Event, Mode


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


class EngineFailed(Event, frozen=True):
    message: str
    details: str = ""
