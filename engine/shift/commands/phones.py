"""The commands that come from phones, and those that deal with their alerts."""

from msgspec import Struct

from engine.shift.commands.base import Command
from engine.shift.events import Tap


class TakeTap(Command, frozen=True):
    """Each counts once. One that does not fit the plan is not refused, but raises an alert."""

    vehicle: str
    tap: Tap


class DismissTaps(Command, frozen=True):
    """End the alert that the taps with these ids raised."""

    vehicle: str
    taps: tuple[str, ...]


class HonourTaps(Command, frozen=True):
    """Give their request back to the vehicle after all, and apply them with their own times."""

    vehicle: str
    taps: tuple[str, ...]


class GpsFix(Struct, frozen=True, gc=False):
    vehicle: str
    when: float
    lat: float
    lon: float
    #: In metres; 0 if it is not known.
    accuracy: float = 0.0


class Locate(Command, frozen=True):
    """Fixes in any order. Those that cannot be believed are passed over."""

    fixes: tuple[GpsFix, ...]
