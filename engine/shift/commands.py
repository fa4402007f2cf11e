"""What the engine can be asked to do. One that cannot be done raises `FleetdeskError`."""

from msgspec import Struct

from engine.model import DispatchSettings, Place, Request, Zone
from engine.shift.events import Mode


class Command(Struct, frozen=True):
    pass


class Submit(Command, frozen=True):
    """New requests. One whose `received` lies ahead waits for then; a known id is updated."""

    requests: tuple[Request, ...]


class Accept(Command, frozen=True):
    """Give a pending request to `vehicle` or, with none, to the best one now."""

    request: str
    vehicle: str | None = None


class Reject(Command, frozen=True):
    request: str
    reason: str = ""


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


# These concern the desk and not the shift, so they leave no event.


class SetPaused(Command, frozen=True):
    paused: bool


class SetSpeed(Command, frozen=True):
    """How many times as fast as the wall clock a practice shift runs."""

    speed: float


class Focus(Command, frozen=True):
    """Quote this pending request in full; the others get only their best offer."""

    request: str | None
