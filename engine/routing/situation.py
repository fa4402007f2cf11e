"""Where a vehicle's plan starts from."""

from typing import NamedTuple

from msgspec import Struct

from engine.model import Place, Vehicle


class Drive(NamedTuple):
    """A leg under way that the vehicle may be turned away from."""

    origin: Place
    leave: float


class Situation(Struct, frozen=True, gc=False):
    """A vehicle is free to follow a new plan from `place` at `time`."""

    place: Place
    time: float
    #: Each request on board, with the time that its pickup ended.
    aboard: dict[str, float] = {}
    duty_start: float | None = None
    rested: bool = False
    used: bool = False
    #: It is still on its way to `place`.
    moving: bool = False
    #: It may not be turned away from the first stop of its route.
    locked: bool = False
    #: It has reached its end place, and done nothing since.
    home: bool = False
    #: The longest service that it has just given at `place`.
    served_here: float = 0.0
    #: If given, it can turn away at any time before it gets to `place`.
    drive: Drive | None = None
    #: It has not left the place where it took on its load, so it may add to that bundle.
    loading: bool = False

    @classmethod
    def fresh(cls, vehicle: Vehicle, now: float = 0.0) -> "Situation":
        return cls(vehicle.start, max(now, vehicle.shift_start))
