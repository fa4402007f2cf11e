"""Pinning requests to their vehicle, and to their order of stops."""

from msgspec.structs import replace

from engine.model import InputError, Request, Status, StopKind
from engine.shift.state import ShiftState


def pinned(state: ShiftState, key: str) -> Request:
    record = state.requests.get(key)
    if record is None or record.status not in (Status.ACCEPTED, Status.ON_BOARD):
        raise InputError(f"Only a request that a vehicle has can be pinned, and {key} is not one")
    return replace(record.request, vehicle=record.vehicle)


def unpinned(state: ShiftState, key: str) -> Request:
    record = state.requests.get(key)
    if record is None or not record.status.is_open:
        raise InputError(f"There is no open request {key}")
    return record.request.unpinned()


def pinned_route(state: ShiftState, vehicle: str) -> list[Request]:
    requests = {key: unpinned(state, key) for key in accepted_by(state, vehicle)}
    for order, stop in enumerate(state.vehicles[vehicle].plan):
        if stop.request in requests:
            request = replace(requests[stop.request], vehicle=vehicle)
            if stop.kind is StopKind.PICKUP:
                request = replace(request, pickup=replace(request.first, order=float(order)))
            else:
                request = replace(request, dropoff=replace(request.last, order=float(order)))
            requests[stop.request] = request
    return list(requests.values())


def accepted_by(state: ShiftState, vehicle: str) -> list[str]:
    if vehicle not in state.vehicles:
        raise InputError(f"There is no vehicle {vehicle}")
    keys = dict.fromkeys(stop.request for stop in state.vehicles[vehicle].plan)
    return [key for key in keys if key is not None and key not in state.pending]
