"""A vehicle with its driver. Times are minutes from the scenario's start; `None` is no limit."""

from msgspec import Struct

from engine.model.place import Place


class Break(Struct, frozen=True, omit_defaults=True, gc=False):
    """A rest that begins from `earliest` to `latest`, owed if the duty spans `latest`."""

    minutes: float
    earliest: float = 0.0
    latest: float | None = None


class Vehicle(Struct, frozen=True, omit_defaults=True, gc=False):
    id: str
    start: Place
    end: Place | None = None
    shift_start: float = 0.0
    shift_end: float | None = None
    max_duration: float | None = None
    capacity: float | None = None
    #: Further dimensions; one that is not named here has no room.
    named_capacities: tuple[tuple[str, float], ...] = ()
    skills: tuple[str, ...] = ()
    fixed_cost: float = 0.0
    #: 2 drives twice as fast as the scenario's travel says.
    speed_factor: float = 1.0
    #: Scales what its kilometres and driving minutes cost.
    cost_factor: float = 1.0
    #: On roads; `None` is the scenario's profile.
    profile: str | None = None
    #: The zones that it may work in; empty is anywhere.
    zones: tuple[str, ...] = ()
    rest: Break | None = None
    driver: str = ""
    phone: str = ""
