"""Refusing what makes no sense, before it can reach the planner or the log."""

import math
from collections.abc import Iterator
from typing import Any

import msgspec
from msgspec import Struct

from engine.model import InputError, Place, Request, Scenario, Vehicle
from engine.model.history import History
from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.state import ShiftState

#: No time, amount or coordinate is larger; the kernels keep larger numbers for "no limit".
_LARGEST = 1e9
_PROFILES = (None, "car", "bike", "truck")


def check_values(message: Struct) -> None:
    """Every number is finite and within the bounds of its field, as the log demands."""
    plain = msgspec.to_builtins(message, enc_hook=lambda number: number.item())
    if not all(math.isfinite(number) and abs(number) <= _LARGEST for number in _numbers(plain)):
        raise InputError("A number is infinite, too large or no number at all")
    try:
        msgspec.json.decode(msgspec.json.encode(plain), type=type(message))
    except (msgspec.ValidationError, UnicodeError) as error:
        raise InputError(f"A value is not valid: {error}") from None


def _numbers(value: Any) -> Iterator[float]:
    if isinstance(value, float | int):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _numbers(item)


def check_request(state: ShiftState, request: Request) -> None:
    _check_id(request.id, "request")
    for task in filter(None, (request.pickup, request.dropoff)):
        _check_place(state.scenario, task.place, request.id)
    amounts = [request.load, request.max_ride, request.late_cost, request.revenue]
    amounts += [request.first.service, request.last.service, *dict(request.named_loads).values()]
    if any(amount is not None and amount < 0 for amount in amounts):
        raise InputError(f"{request.id} has a negative load, duration or amount of money")
    if request.vehicle is not None and request.vehicle not in state.vehicles:
        raise InputError(f"There is no vehicle {request.vehicle}, to which {request.id} is pinned")


def check_vehicle(state: ShiftState, vehicle: Vehicle) -> None:
    _check_id(vehicle.id, "vehicle")
    for place in filter(None, (vehicle.start, vehicle.end)):
        _check_place(state.scenario, place, vehicle.id)
    amounts = [vehicle.capacity, vehicle.max_duration, vehicle.fixed_cost, vehicle.cost_factor]
    amounts += [
        vehicle.rest.minutes if vehicle.rest else None,
        *dict(vehicle.named_capacities).values(),
    ]
    if any(amount is not None and amount < 0 for amount in amounts):
        raise InputError(f"{vehicle.id} has a negative capacity, duration or cost")
    if vehicle.speed_factor <= 0:
        raise InputError(f"The speed factor of {vehicle.id} must be above 0")
    if vehicle.profile not in _PROFILES:
        raise InputError(f"The profile of {vehicle.id} must be car, bike or truck")
    check_zones(vehicle.id, vehicle.zones, {zone.name for zone in state.scenario.zones})


def check_history(scenario: Scenario, history: History) -> None:
    for request in history.demand:
        for task in (request.first, request.last):
            _check_place(scenario, task.place, "its past demand")


def check_zones(vehicle: str, zones: tuple[str, ...], known: set[str]) -> None:
    if unknown := [name for name in zones if name not in known]:
        raise InputError(f"There is no zone {unknown[0]}, which {vehicle} is to work in")


def _check_id(key: str, noun: str) -> None:
    if not key.strip() or key[0] < " ":
        raise InputError(f"A {noun} needs an id")


def _check_place(scenario: Scenario, place: Place, owner: str) -> None:
    travel = scenario.travel
    if travel.kind == "matrix":
        rows = len(travel.minutes or ())
        is_fit, needed = place.row in range(rows), f"a row of the matrix from 0 to {rows - 1}"
    elif travel.kind == "plane":
        is_fit, needed = place.x is not None and place.y is not None, "x and y"
    else:
        lat, lon, needed = place.lat, place.lon, "a latitude and a longitude on the earth"
        is_fit = lat is not None and lon is not None and abs(lat) <= 90 and abs(lon) <= 180
    if not is_fit:
        raise InputError(f"Each place of {owner} needs {needed}")


def open_request(state: ShiftState, key: str) -> RequestRecord:
    """One that still has a stop to be begun."""
    record = state.requests.get(key)
    if record is None:
        raise InputError(f"There is no request {key}")
    if not record.status.is_open:
        raise InputError(f"{key} is closed already: {record.status}")
    if record.dropped_off is not None:
        raise InputError(f"{key} is at its last stop already")
    return record


def known_vehicle(state: ShiftState, key: str) -> VehicleRecord:
    if key not in state.vehicles:
        raise InputError(f"There is no vehicle {key}")
    return state.vehicles[key]


def working_vehicle(state: ShiftState, key: str) -> VehicleRecord:
    record = known_vehicle(state, key)
    if record.broken_at is not None:
        raise InputError(f"{key} has broken down")
    return record
