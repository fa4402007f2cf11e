"""A vehicle's record, as the planner has to see it."""

from msgspec.structs import replace

from engine.model import PlannedStop, StopKind, Vehicle
from engine.routing.situation import Drive, Situation
from engine.shift.folds.driving import is_rested_after_break
from engine.shift.records import Halt, VehicleRecord
from engine.shift.state import ShiftState


def as_planned(record: VehicleRecord) -> Vehicle:
    """One that has broken down is past its shift, and owes no way home."""
    if record.broken_at is None:
        return record.vehicle
    return replace(record.vehicle, shift_end=record.broken_at - 1.0, end=None, rest=None)


def situation_of(state: ShiftState, vehicle: str, now: float) -> Situation:
    record, halts = state.vehicles[vehicle], state.past[vehicle]
    leg, drive, served_here = record.leg, None, 0.0
    if leg is not None:
        place, time = leg.to, leg.arrive
        if may_turn(state, record):
            drive = Drive(record.place, leg.paced_from)
        is_bound = drive is None and (not _diverts(state) or record.overdue_since is not None)
    else:
        place, time = record.place, _free_at(record)
        is_bound = not state.practice and halts[-1].kind is StopKind.WAYPOINT
        if state.scenario.dispatch.shared_service:
            served_here = _service_given(halts)
    situation = Situation(
        place,
        time,
        record.aboard,
        record.duty_start,
        record.rested,
        record.used,
        leg is not None,
        is_bound and is_at_next_stop(state, record),
        leg is None and halts[-1].kind is StopKind.END,
        served_here,
        drive,
        state.scenario.dispatch.bundles and leg is None and _is_loading(record, halts),
    )
    return _after_break(situation, record, now) if record.break_ordered else situation


def may_turn(state: ShiftState, record: VehicleRecord) -> bool:
    """A leg that ends with a heading is one on which the vehicle is about to turn already."""
    leg = record.leg
    if leg is None or leg.to.heading is not None or leg.delayed or record.break_ordered:
        return False
    return _diverts(state)


def is_at_next_stop(state: ShiftState, record: VehicleRecord) -> bool:
    """Whether its plan begins with a customer, where it stands or where its leg ends."""
    if not record.plan or record.plan[0].request is None:
        return False
    place = record.place if record.leg is None else record.leg.to
    return state.place_of(record.plan[0]).spot == place.spot


def is_amid_bundle(state: ShiftState, vehicle: str) -> bool:
    """Whether the pickup just begun takes no time, since the next one begins along with it."""
    record = state.vehicles[vehicle]
    if record.serving is None or not is_at_next_stop(state, record):
        return False
    this, following = record.serving, record.plan[0]
    return this.kind is following.kind is StopKind.PICKUP and following.begin <= this.begin


def ordered_break(record: VehicleRecord, now: float) -> PlannedStop:
    leg = record.leg
    place, free = (record.place, _free_at(record)) if leg is None else (leg.to, leg.arrive)
    begin = max(now, free)
    finish = begin + record.break_ordered
    return PlannedStop(StopKind.BREAK, None, begin, begin, begin, finish, 0.0, place)


def _after_break(situation: Situation, record: VehicleRecord, now: float) -> Situation:
    pause = ordered_break(record, now)
    return replace(
        situation,
        time=pause.finish,
        duty_start=pause.begin if record.duty_start is None else record.duty_start,
        rested=is_rested_after_break(record),
        moving=False,
        home=False,
    )


def _diverts(state: ShiftState) -> bool:
    return state.scenario.dispatch.divert and state.scenario.travel.kind != "matrix"


def _free_at(record: VehicleRecord) -> float:
    if record.serving is not None:
        return record.serving.finish
    start = record.vehicle.shift_start
    return start if record.held_until is None else max(start, record.held_until)


def _is_loading(record: VehicleRecord, halts: list[Halt]) -> bool:
    for halt in reversed(halts):
        if halt.request is not None or halt.arrive > halt.leave:
            return halt.kind is StopKind.PICKUP and halt.request in record.aboard
    return False


def _service_given(halts: list[Halt]) -> float:
    """The shares of a shared service add up to the longest one."""
    given = 0.0
    for halt in reversed(halts):
        if halt.request is not None:
            given += halt.finish - halt.begin
        if halt.arrive > halt.leave:
            break
    return given
