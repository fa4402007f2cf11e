"""What is heard from the road."""

from msgspec.structs import replace

from engine.shift import events
from engine.shift.folds.requests import update
from engine.shift.folds.table import State, folds


@folds(events.StopMarked)
def _mark(state: State, event: events.StopMarked) -> None:
    """A driver may name the receiver of what the desk has marked already."""
    if event.receiver and state.requests[event.request].dropped_off is not None:
        update(state, event.request, receiver=event.receiver)


@folds(events.TapTaken)
def _take(state: State, event: events.TapTaken) -> None:
    record = state.vehicles[event.vehicle]
    state.vehicles[event.vehicle] = replace(record, taps=(*record.taps, event.tap))


@folds(events.TapRaised)
def _raise(state: State, event: events.TapRaised) -> None:
    record = state.vehicles[event.vehicle]
    state.vehicles[event.vehicle] = replace(record, raised=(*record.raised, event))


@folds(events.TapsDismissed)
def _dismiss(state: State, event: events.TapsDismissed) -> None:
    record = state.vehicles[event.vehicle]
    left = tuple(raised for raised in record.raised if raised.tap.id not in event.taps)
    state.vehicles[event.vehicle] = replace(record, raised=left)


@folds(events.VehiclesSighted)
def _sight(state: State, event: events.VehiclesSighted) -> None:
    vehicles = state.vehicles
    for sighting in event.sightings:
        vehicles[sighting.vehicle] = replace(vehicles[sighting.vehicle], seen=sighting)


@folds(events.LegRetimed)
def _retime(state: State, event: events.LegRetimed) -> None:
    record = state.vehicles[event.vehicle]
    assert record.leg is not None
    leg = replace(record.leg, arrive=event.arrive, lag=event.lag, delayed=False)
    state.vehicles[event.vehicle] = replace(record, leg=leg, overdue_since=None)


@folds(events.VehicleRelocated)
def _relocate(state: State, event: events.VehicleRelocated) -> None:
    record = state.vehicles[event.vehicle]
    leg = record.leg and replace(record.leg, km_behind=event.km)
    state.vehicles[event.vehicle] = replace(record, place=event.place, leg=leg)
