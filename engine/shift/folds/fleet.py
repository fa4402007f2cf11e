"""Events that change what a vehicle can do."""

from msgspec.structs import replace

from engine.model import StopKind
from engine.shift import events
from engine.shift.folds.table import State, folds
from engine.shift.records import Halt, VehicleRecord


@folds(events.VehicleAdded)
def _add(state: State, event: events.VehicleAdded) -> None:
    vehicle = event.vehicle
    state.vehicles[vehicle.id] = VehicleRecord(vehicle, vehicle.start)
    state.past[vehicle.id] = [Halt.on_the_spot(StopKind.START, vehicle.start, event.at)]


@folds(events.VehicleChanged)
def _change(state: State, event: events.VehicleChanged) -> None:
    key = event.vehicle.id
    state.vehicles[key] = replace(state.vehicles[key], vehicle=event.vehicle)


@folds(events.VehicleBrokeDown)
def _break_down(state: State, event: events.VehicleBrokeDown) -> None:
    state.vehicles[event.vehicle] = replace(
        state.vehicles[event.vehicle],
        broken_at=event.at,
        held_until=None,
        overdue_since=None,
        break_ordered=0.0,
    )


@folds(events.VehicleRepaired)
def _repair(state: State, event: events.VehicleRepaired) -> None:
    state.vehicles[event.vehicle] = replace(state.vehicles[event.vehicle], broken_at=None)


@folds(events.BreakOrdered)
def _order_break(state: State, event: events.BreakOrdered) -> None:
    record = state.vehicles[event.vehicle]
    state.vehicles[event.vehicle] = replace(record, break_ordered=event.minutes)


@folds(events.VehicleDelayed)
def _delay(state: State, event: events.VehicleDelayed) -> None:
    record = replace(state.vehicles[event.vehicle], overdue_since=None)
    state.vehicles[event.vehicle] = _held_up(record, event.until)


@folds(events.VehicleOverdue)
def _mark_overdue(state: State, event: events.VehicleOverdue) -> None:
    record = state.vehicles[event.vehicle]
    if record.overdue_since is None:
        record = replace(record, overdue_since=event.at)
    state.vehicles[event.vehicle] = _held_up(record, event.until)


def _held_up(record: VehicleRecord, until: float) -> VehicleRecord:
    if record.leg is not None:
        return replace(record, leg=replace(record.leg, arrive=until, delayed=True))
    if (stop := record.serving) is None:
        return replace(record, held_until=until)
    aboard = {key: until if key == stop.request else at for key, at in record.aboard.items()}
    return replace(record, serving=replace(stop, finish=until), aboard=aboard)
