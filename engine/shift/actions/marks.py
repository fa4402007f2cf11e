"""Stops that the dispatcher or a driver marks in a live shift. What is reported is what is so."""

from engine.model import InputError, PlannedStop, RoutingError, Status, Stop, StopKind, task_of
from engine.shift import commands, events
from engine.shift.actions.checks import known_vehicle
from engine.shift.actions.repairs import repair
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider
from engine.shift.state import ShiftState
from engine.shift.transfers.overruling import check_collection
from engine.shift.views.possible import stop_to_reopen

Mark = commands.MarkArrived | commands.MarkDone


def mark_arrived(dispatcher: Dispatcher, mark: commands.MarkArrived) -> None:
    if not _is_done(dispatcher, mark) and _bring_there(dispatcher, mark, mark.when):
        _note(dispatcher, mark)
        dispatcher.fleet.replan(mark.vehicle)


def mark_done(dispatcher: Dispatcher, mark: commands.MarkDone) -> None:
    if _is_done(dispatcher, mark):
        if mark.by is Decider.DRIVER:  # The desk was quicker, but did not see who took it.
            _note(dispatcher, mark)
        return
    state, ledger, fleet = dispatcher.state, dispatcher.ledger, dispatcher.fleet
    vehicle, key, now = mark.vehicle, mark.request, ledger.now
    check_collection(state, key, mark.kind)
    task, done = (
        task_of(state.requests[key].request, mark.kind),
        _reported(dispatcher, mark, mark.when),
    )
    _bring_there(dispatcher, mark, done - task.service)
    begin = _reported(dispatcher, mark, min(done, task.earliest))
    stop = PlannedStop(mark.kind, key, begin, begin, begin, max(begin, done), 0.0)
    rest = [s for s in state.vehicles[vehicle].plan if (s.kind, s.request) != (mark.kind, key)]
    ledger.emit(events.RoutePlanned(now, vehicle, (stop, *rest)))
    if key in state.pending:
        dispatcher.decisions.settle(key, Decider.DRIVER)
    ledger.emit(events.StopBegan(now, vehicle, mark.kind, key, _unless_now(begin, now)))
    finished = _unless_now(stop.finish, now)
    ledger.emit(events.StopFinished(now, vehicle, finished, mark.receiver.strip()))
    _note(dispatcher, mark)
    fleet.planner.drafts.pop(vehicle, None)
    fleet.note_begun(vehicle, stop)
    repair(dispatcher, [vehicle])


def reopen(dispatcher: Dispatcher, command: commands.Reopen) -> None:
    state, ledger, vehicle = dispatcher.state, dispatcher.ledger, command.vehicle
    check_live(state)
    halt = stop_to_reopen(state, known_vehicle(state, vehicle))
    if halt is None or (halt.request, halt.kind) != (command.request, command.kind):
        raise InputError(f"Only the last stop of {vehicle} can be reopened, until it gets further")
    ledger.emit(events.StopReopened(ledger.now, vehicle, command.request, command.kind))
    dispatcher.refit()
    repair(dispatcher, [vehicle])


def check_live(state: ShiftState) -> None:
    if state.practice:
        raise InputError("In a practice shift the drivers are simulated, and mark their own stops")


def _note(dispatcher: Dispatcher, mark: Mark) -> None:
    now, is_done = dispatcher.ledger.now, isinstance(mark, commands.MarkDone)
    when = None if mark.when is None else _unless_now(min(mark.when, now), now)
    stop, receiver = (mark.vehicle, mark.request, mark.kind), getattr(mark, "receiver", "")
    dispatcher.ledger.emit(events.StopMarked(now, *stop, is_done, mark.by, when, receiver.strip()))


def _is_done(dispatcher: Dispatcher, mark: Mark) -> bool:
    """Refuses a stop that is neither done nor in the vehicle's route."""
    state, key = dispatcher.state, mark.request
    check_live(state)
    aboard = known_vehicle(state, mark.vehicle).aboard
    if (record := state.requests.get(key)) is None:
        raise InputError(f"There is no request {key}")
    if Stop(mark.kind, key) in dispatcher.fleet.planner.routes[mark.vehicle]:
        if mark.kind is StopKind.DROPOFF and not record.request.is_visit and key not in aboard:
            raise InputError(f"{key} has not been picked up yet")
        return False
    if any((halt.kind, halt.request) == (mark.kind, key) for halt in state.past[mark.vehicle]):
        return True
    if record.status in (Status.ACCEPTED, Status.ON_BOARD) and record.vehicle != mark.vehicle:
        raise InputError(f"{key} has gone from {mark.vehicle} to {record.vehicle or 'no vehicle'}")
    raise InputError(f"{mark.vehicle} has no such stop for {key}, which is {record.status}")


def _bring_there(dispatcher: Dispatcher, mark: Mark, when: float | None) -> bool:
    """Have the vehicle stand at a stop that is first in its route; return whether that is news."""
    state, ledger, fleet = dispatcher.state, dispatcher.ledger, dispatcher.fleet
    vehicle, now, events_before = mark.vehicle, ledger.now, state.event_count
    record, place = (
        state.vehicles[vehicle],
        task_of(state.requests[mark.request].request, mark.kind).place,
    )
    if record.serving is not None:  # A break, which has turned out shorter.
        ended = max(state.past[vehicle][-1].begin, now if when is None else min(when, now))
        ledger.emit(events.StopFinished(now, vehicle, _unless_now(ended, now)))
    if place.spot != (record.place if record.leg is None else record.leg.to).spot:
        profile = record.vehicle.profile
        _, km = dispatcher.open_travel.leg(record.place, place, profile)
        if km == float("inf"):
            raise RoutingError(f"{vehicle} has no way from where it was to {mark.request}")
        kind = events.VehicleDeparted if record.leg is None else events.VehicleDiverted
        path = dispatcher.open_travel.path(record.place, place, profile)
        ledger.emit(kind(now, vehicle, place, now, km, path))
    if state.vehicles[vehicle].leg is not None:
        arrived = _reported(dispatcher, mark, when)
        ledger.emit(events.VehicleArrived(now, vehicle, _unless_now(arrived, now)))
    stop, route = Stop(mark.kind, mark.request), fleet.planner.routes[vehicle]
    if route[0] != stop:
        fleet.planner.assign(vehicle, (stop, *(other for other in route if other != stop)))
    fleet.note_moved(vehicle)
    return route[0] != stop or state.event_count > events_before


def _reported(dispatcher: Dispatcher, mark: Mark, when: float | None) -> float:
    """A phone's clock may be wrong: no report lies ahead, or before the vehicle's last."""
    now, last = dispatcher.ledger.now, dispatcher.state.past[mark.vehicle][-1]
    return now if when is None else min(now, max(when, last.finish))


def _unless_now(time: float, now: float) -> float | None:
    return None if time == now else time
