"""What the routes answer with. A field may be added, but never changed."""

from typing import Annotated, Any

import msgspec
from fastapi import Response
from msgspec import Meta, Struct

from engine.model import Status, StopKind

Time = Annotated[str, Meta(extra_json_schema={"format": "date-time"})]
Cursor = Annotated[str, Meta(description="The id of the last event that this answer reflects")]


class Error(Struct):
    """Why a call was refused, and the field at fault if there is one."""

    error: str
    field: str | None


class Window(Struct):
    """When a stop is promised to begin. Plans keep to its end."""

    start: Time
    expected: Time
    end: Time


class Promise(Struct):
    """Given where the shift promises times and has a history. A visit has only `dropoff`."""

    pickup: Window | None
    dropoff: Window


class Order(Struct):
    """A request as it stands. The times are planned until they have happened."""

    id: str
    status: Status
    #: Why it is not served.
    reason: str
    vehicle: str | None
    pickup_at: Time | None
    dropoff_at: Time | None
    promise: Promise | None
    late_minutes: float
    receiver: str
    request: Annotated[dict[str, Any], Meta(description="Its fields, as they could be sent")]


class Orders(Struct):
    """A page of requests, in the order received."""

    requests: list[Order]
    next: Annotated[int | None, Meta(description="The `start` of the next page, if there is one")]
    event: Cursor


class Offer(Struct):
    """One way to serve a request: a vehicle, a transfer at a hub, or a carrier."""

    kind: Annotated[str, Meta(description="vehicle, transfer or carrier")]
    name: Annotated[str, Meta(description="Of the vehicle, the hub or the carrier")]
    added_cost: float
    added_km: float
    pickup_at: Time | None
    dropoff_at: Time | None
    promise: Promise | None
    late_minutes: float


class Quote(Struct):
    """The offers for a request, best first. With none, the reason and perhaps a remedy."""

    fits: bool
    price: Annotated[float | None, Meta(description="Its `revenue` or else the tariff's price")]
    offers: list[Offer]
    reason: str
    remedy: str


class Place(Struct, omit_defaults=True):
    """With `lat` and `lon`, or `x` and `y`, or the `place` in a matrix."""

    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None
    place: int | None = None
    address: str = ""


class Stop(Struct):
    """A stop that is being served, or is planned."""

    kind: StopKind
    request: str | None
    place: Place
    arrive: Time
    begin: Time
    finish: Time


class Position(Struct):
    """The last GPS position that was believed."""

    lat: float
    lon: float
    at: Time
    stale: bool


class Vehicle(Struct):
    """A vehicle as it stands, without its plan."""

    id: str
    driver: str
    activity: Annotated[str, Meta(description="idle, waiting, driving, serving or broken down")]
    place: Annotated[Place, Meta(description="Where it stands or, while driving, last stood")]
    position: Position | None
    aboard: list[str]
    serving: Stop | None
    next_stop: Stop | None


class PlannedVehicle(Vehicle):
    """A vehicle with all the stops that it has yet to begin."""

    plan: list[Stop]


class Vehicles(Struct):
    """The whole fleet."""

    vehicles: list[Vehicle]
    event: Cursor


class Shift(Struct):
    """The shift that the link belongs to."""

    name: str
    start: Annotated[Time, Meta(description="Minute 0, from which events count their times")]
    now: Time
    practice: bool
    mode: str
    ended: bool
    trouble: Annotated[str, Meta(description="Why no order can be taken now, if so")]
    event: Cursor


class Holder(Struct, forbid_unknown_fields=True):
    """Whom a link is for: give one of the two."""

    vehicle: str | None = None
    request: str | None = None


class Link(Struct):
    """A driver's or a customer's page. The token is never shown again."""

    url: str
    token: str


class Revoked(Struct):
    """How many links have stopped working."""

    revoked: int


_encode = msgspec.json.Encoder(enc_hook=lambda number: number.item()).encode


def reply(content: Struct, status: int = 200) -> Response:
    return Response(_encode(content), status, media_type="application/json")
