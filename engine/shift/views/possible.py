"""What can be done to a request or a vehicle as it stands. The engine has the last word."""

from engine.model import PlannedStop, Status, StopKind
from engine.shift.records import Halt, RequestRecord, VehicleRecord
from engine.shift.state import ShiftState


def can_move(record: RequestRecord) -> bool:
    """One that is on board can only change its place in the route."""
    return record.status.is_open and record.dropped_off is None


def awaits_pickup(record: RequestRecord) -> bool:
    return record.status in (Status.PENDING, Status.ACCEPTED) and record.dropped_off is None


def can_set_ready(record: RequestRecord) -> bool:
    return awaits_pickup(record) and not record.request.is_visit


def can_unassign(record: RequestRecord) -> bool:
    return awaits_pickup(record) and record.status is Status.ACCEPTED and bool(record.vehicle)


def has_carriers(state: ShiftState) -> bool:
    return bool(state.scenario.carriers) and state.scenario.dispatch.carriers


def can_hand_over(record: RequestRecord) -> bool:
    return awaits_pickup(record) and record.handover is None


def can_be_missed(state: ShiftState, record: RequestRecord) -> bool:
    """A driver may find nobody there only after the pickup has begun."""
    if record.vehicle is None:
        return False
    serving = state.vehicles[record.vehicle].serving
    at_pickup = serving and (serving.request, serving.kind) == (record.request.id, StopKind.PICKUP)
    return can_unassign(record) or bool(at_pickup)


def can_fail(record: RequestRecord) -> bool:
    return record.status is Status.ON_BOARD and record.dropped_off is None


def stop_to_mark(vehicle: VehicleRecord, request: str | None = None) -> PlannedStop | None:
    """The pickup or drop-off that it is at or else comes to next, of one request or of any."""
    for stop in (vehicle.serving, *vehicle.plan):
        if stop is not None and stop.request is not None and request in (None, stop.request):
            return stop
    return None


def stop_to_reopen(state: ShiftState, vehicle: VehicleRecord) -> Halt | None:
    """Its last stop, if it has got nowhere since and nothing else has become of the request."""
    halt = state.past[vehicle.vehicle.id][-1]
    if state.practice or halt.request is None or vehicle.serving or vehicle.broken_at is not None:
        return None
    record = state.requests[halt.request]
    is_last = halt.kind is StopKind.DROPOFF or record.request.is_visit
    is_as_left = record.status is (Status.SERVED if is_last else Status.ON_BOARD)
    is_plain = record.handover is None and (is_last or not record.failed_deliveries)
    return halt if is_as_left and is_plain and record.vehicle == vehicle.vehicle.id else None


def stands_at(state: ShiftState, vehicle: VehicleRecord, stop: PlannedStop) -> bool:
    return vehicle.leg is None and vehicle.place.spot == state.place_of(stop).spot


def other_stops(vehicle: VehicleRecord, request: str) -> list[PlannedStop]:
    """What the positions of a move count."""
    return [stop for stop in vehicle.plan if stop.request not in (None, request)]


def position_at(vehicle: VehicleRecord, request: str, minute: float) -> int | None:
    """The position among its other stops that lies at this time; with none, there is no choice."""
    others = other_stops(vehicle, request)
    return sum((stop.begin + stop.finish) / 2 < minute for stop in others) if others else None
