"""The steps of a route."""

from enum import StrEnum
from typing import NamedTuple

from msgspec import Struct

from engine.model.place import Place
from engine.model.request import Request, Task


class StopKind(StrEnum):
    START = "start"
    PICKUP = "pickup"
    DROPOFF = "dropoff"
    BREAK = "break"
    WAYPOINT = "waypoint"
    END = "end"


class Stop(NamedTuple):
    """A pickup or a drop-off in a route, before it has times."""

    kind: StopKind
    request: str


class PlannedStop(Struct, frozen=True, array_like=True, omit_defaults=True, gc=False):
    """A stop with its times, and the leg that leads to it."""

    kind: StopKind
    request: str | None
    #: When the vehicle sets off for this stop.
    leave: float
    arrive: float
    begin: float
    finish: float
    km: float
    #: Given only for a stop that has no request.
    place: Place | None = None


#: A vehicle's pickups and drop-offs, in order.
Route = tuple[Stop, ...]


def stops_of(request: Request) -> Route:
    if request.dropoff is None:
        return (Stop(StopKind.PICKUP, request.id),)
    if request.pickup is None:
        return (Stop(StopKind.DROPOFF, request.id),)
    return (Stop(StopKind.PICKUP, request.id), Stop(StopKind.DROPOFF, request.id))


def task_of(request: Request, kind: StopKind) -> Task:
    return request.first if kind is StopKind.PICKUP else request.last
