"""Moving the times of a value to another calendar. An `earliest` of 0 stays no limit."""

from collections.abc import Callable

from msgspec.structs import replace

from engine.model.request import Request, Task
from engine.model.vehicle import Vehicle

Convert = Callable[[float], float]


def retimed_request(request: Request, convert: Convert) -> Request:
    def task(end: Task | None) -> Task | None:
        return end and replace(
            end, earliest=_opening(end.earliest, convert), latest=_limit(end.latest, convert)
        )

    return replace(
        request,
        pickup=task(request.pickup),
        dropoff=task(request.dropoff),
        received=_opening(request.received, convert),
        respond_by=_limit(request.respond_by, convert),
        due=_limit(request.due, convert),
    )


def retimed_vehicle(vehicle: Vehicle, convert: Convert) -> Vehicle:
    rest = vehicle.rest and replace(
        vehicle.rest,
        earliest=_opening(vehicle.rest.earliest, convert),
        latest=_limit(vehicle.rest.latest, convert),
    )
    return replace(
        vehicle,
        shift_start=_opening(vehicle.shift_start, convert),
        shift_end=_limit(vehicle.shift_end, convert),
        rest=rest,
    )


def _opening(minute: float, convert: Convert) -> float:
    return max(0.0, convert(minute)) if minute else 0.0


def _limit(minute: float | None, convert: Convert) -> float | None:
    return None if minute is None else convert(minute)
