"""Taking back a stop that was marked done by mistake."""

from msgspec.structs import replace

from engine.model import PlannedStop, Status, StopKind
from engine.shift import events
from engine.shift.folds.driving import count_drive
from engine.shift.folds.requests import count_served, update
from engine.shift.folds.table import State, folds
from engine.shift.records import Leg


@folds(events.StopReopened)
def _reopen(state: State, event: events.StopReopened) -> None:
    key, halts, record = event.request, state.past[event.vehicle], state.vehicles[event.vehicle]
    halt, served, aboard = halts.pop(), state.requests[key], record.aboard.copy()
    count_drive(state, record, -halt.km, halt.leave - halt.arrive, halt.loaded)
    leg = Leg(halt.place, halt.leave, event.at, halt.km, halt.path, delayed=True)
    if served.status is Status.SERVED:
        count_served(state, served, -1)
    if event.kind is StopKind.DROPOFF and not served.request.is_visit:
        aboard[key] = max(each.finish for each in halts if each.request == key)
        update(state, key, status=Status.ON_BOARD, dropped_off=None, receiver="")
    else:
        aboard.pop(key, None)
        update(state, key, status=Status.ACCEPTED, picked_up=None, dropped_off=None, receiver="")
    stop = PlannedStop(event.kind, key, event.at, event.at, event.at, event.at, 0.0)
    record = replace(record, plan=(stop, *record.plan), aboard=aboard, overdue_since=None)
    state.vehicles[event.vehicle] = replace(record, place=halts[-1].place, leg=leg)
    state.closed = False
