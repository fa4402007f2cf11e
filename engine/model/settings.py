"""The tables of `scenario.toml`, as values."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from engine.model.place import Place

Positive = Annotated[float, Meta(gt=0)]
NotNegative = Annotated[float, Meta(ge=0)]
Share = Annotated[float, Meta(ge=0, le=1)]
#: Up to a day.
Minutes = Annotated[float, Meta(ge=0, le=1440)]

#: Square; the row is where a leg starts, and `None` is unreachable.
Matrix = tuple[tuple[float | None, ...], ...]


class RushHour(Struct, frozen=True):
    """From `start` to `end`, in minutes, all traffic moves at `speed` times its usual pace."""

    start: float
    end: float
    speed: Positive


class TravelSettings(Struct, frozen=True):
    kind: Literal["plane", "straight", "matrix", "roads"]
    speed_kmh: Positive = 60.0
    minutes: Matrix | None = None
    km: Matrix | None = None
    #: The full path of an OpenStreetMap extract.
    map: str | None = None
    profile: Literal["car", "bike", "truck"] = "car"
    rush_hours: tuple[RushHour, ...] = ()
    #: On a plane or straight: each leg's usual time is rounded up to a whole minute.
    whole_minutes: bool = False


class Costs(Struct, frozen=True):
    km_empty: NotNegative = 1.0
    km_loaded: NotNegative = 1.0
    driving_minute: NotNegative = 0.0
    customer_minute: NotNegative = 0.0
    late_minute: NotNegative = 0.0


class DispatchSettings(Struct, frozen=True):
    policy: str = "auto"
    divert: bool = True
    #: `None` leaves it to the policy: `auto` decides for itself, and the others use no posts.
    standby: bool | None = None
    routes: Literal["taxi", "insertion", "all"] = "insertion"
    weight: Share = 0.4
    #: Minutes that a dispatcher gets for a request that has no `respond_by`.
    countdown: Positive = 5.0
    #: A live plan changes only if that saves this share of the cost of the routes it touches.
    min_gain: Share = 0.01
    #: Consecutive stops at one place take as long as the longest of them.
    shared_service: bool = False
    #: Breaks may be taken with goods on board.
    break_loaded: bool = False
    #: The fleet-wide truckload policies solve with CP-SAT in place of the search.
    exact: bool = False
    #: The share of the fleet that `reserve` keeps for priority 1.
    reserve: Share = 0.2
    #: Others may use the reserve where any other vehicle would cost this many times as much.
    reserve_factor: Annotated[float, Meta(ge=1)] = 1.5
    #: By priority: the most minutes by which `reserve` lets one insertion delay a drop-off.
    max_delay: tuple[NotNegative, ...] = ()
    #: Whether the scenario's carriers are offered and used.
    carriers: bool = True
    #: Whether a load may change vehicle at the scenario's hubs.
    transfers: bool = True
    #: A vehicle loads at one place, all at once, and delivers it all before it loads again.
    bundles: bool = False
    #: Minutes past its shift's end in which a vehicle may finish work, but begin none.
    overtime: Minutes = 0.0
    #: Plans price lateness as if every request were due this many minutes sooner.
    buffer: Minutes = 0.0
    #: For this long after it is received, a request that is not a next stop may change vehicle.
    hold: Minutes = 0.0
    #: In practice: the standard deviation of true ready times about the stated ones.
    ready_spread: Minutes = 0.0
    #: Between the rounds of `batch`, and how far ahead a round looks for orders and vehicles.
    batch_minutes: Annotated[float, Meta(ge=0.1, le=1440)] = 5.0
    batch_horizon: Minutes = 10.0
    #: An accepted request is given windows from the history, and their ends are held.
    promises: bool = False
    #: Forecasts are shown beside offers and, with "act", may overrule the policy.
    look_ahead: Literal["off", "advise", "act"] = "off"


class Zone(Struct, frozen=True):
    """A named area. A service area bounds all work; any other, the vehicles that name it."""

    name: str
    #: Each polygon is its outline followed by its holes.
    polygons: tuple[tuple[tuple[Place, ...], ...], ...]
    service_area: bool = False
