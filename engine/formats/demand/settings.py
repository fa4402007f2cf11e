"""The `[demand]` and `[fleet]` tables."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from engine.formats.sheets.delimited import MAX_ROWS

Amount = Annotated[float, Meta(ge=0, le=10**9)]
Size = Annotated[float, Meta(gt=0, le=10**9)]
Count = Annotated[int, Meta(ge=0, le=MAX_ROWS)]
Latitude = Annotated[float, Meta(ge=-90, le=90)]
Longitude = Annotated[float, Meta(ge=-180, le=180)]
#: One value for all requests, or the ends of a range from which each draws evenly.
#: Bounds are checked on use: msgspec 0.23 crashes on a bounded number in a union with a pair.
Spread = float | tuple[float, float]


class Town(Struct, frozen=True):
    km: Amount
    weight: Size = 1.0
    name: str = ""


class HotSpot(Struct, frozen=True):
    lat: Latitude
    lon: Longitude
    #: Of all places; what the hot spots leave is spread evenly along the streets.
    share: Annotated[float, Meta(gt=0, le=1)]
    radius_km: Size = 0.3


class PriorityClass(Struct, frozen=True):
    """The first is priority 1. What it leaves out comes from `[demand]`."""

    share: Size
    due_after: Spread | None = None
    late_cost: Spread | None = None
    revenue: Spread | None = None


class Demand(Struct, frozen=True):
    kind: Literal["square", "disc", "corridor", "streets"]
    #: The side of a square, or the length of a corridor.
    size_km: Size | None = None
    radius_km: Size | None = None
    towns: tuple[Town, ...] = ()
    hot_spots: tuple[HotSpot, ...] = ()
    trips: Literal["two-places", "zero-length", "visits"] = "two-places"

    per_hour: Size | None = None
    count: Count | None = None
    minutes: Size | None = None
    #: Weights for equal parts of the day, from midnight.
    daily_curve: tuple[Amount, ...] = ()

    notice: Spread | None = None
    response: Spread | None = None
    max_wait: Spread | None = None
    slack: Spread | None = None
    due_after: Spread | None = None
    service: Spread = 0.0
    load: Spread = 1.0
    revenue: Spread | None = None
    revenue_per_km: Amount | None = None
    late_cost: Spread | None = None
    late_cost_per_km: Amount | None = None
    classes: tuple[PriorityClass, ...] = ()


class Fleet(Struct, frozen=True):
    """Like vehicles. With no starting place, they are spread as demand is."""

    count: Annotated[int, Meta(ge=0, le=100_000)]
    name: str = "Van"
    start_x: float | None = None
    start_y: float | None = None
    start_lat: Latitude | None = None
    start_lon: Longitude | None = None
    start_place: Count | None = None
    #: Whether each must finish where it started.
    returns: bool = False
    capacity: Amount | None = None
    shift_start: Amount = 0.0
    shift_end: Amount | None = None
    fixed_cost: Amount = 0.0
