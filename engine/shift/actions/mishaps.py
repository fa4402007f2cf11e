"""When the day goes wrong for a request or a vehicle."""

from msgspec.structs import replace

from engine.model import InputError, Status, Task, Vehicle
from engine.routing.kernels.rules import Rule
from engine.shift import commands, events
from engine.shift.actions.checks import check_vehicle, known_vehicle, open_request, working_vehicle
from engine.shift.actions.intake import fit_again
from engine.shift.actions.moves import take_off
from engine.shift.actions.repairs import STRICT, note_unassigned, repair
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider
from engine.shift.fleet import route_of
from engine.shift.transfers.overruling import missed, to_take_back

_HOURS = frozenset({Rule.SHIFT_END, Rule.DUTY})
_LONGEST_MINUTES = 24 * 60


def no_show(dispatcher: Dispatcher, command: commands.NoShow) -> None:
    """Until the vehicle has left the pickup, as simulated drivers begin it on arrival."""
    state, ledger, key = dispatcher.state, dispatcher.ledger, missed(dispatcher, command.request)
    record = open_request(state, key)
    if (vehicle := record.vehicle) is None or record.status is Status.PENDING:
        raise InputError(f"No vehicle has come for {key}; cancel it instead")
    serving = state.vehicles[vehicle].serving
    if record.status is Status.ON_BOARD and (serving is None or serving.request != key):
        raise InputError(f"{key} has been picked up already")
    reason = command.reason.strip() or "Nobody was there"
    ledger.emit(events.PickupFailed(ledger.now, key, vehicle, reason, command.by))
    dispatcher.fleet.note_moved(vehicle)
    take_off(dispatcher, key, vehicle)
    dispatcher.fleet.planner.remove(key)


def fail_delivery(dispatcher: Dispatcher, command: commands.FailDelivery) -> None:
    ledger, key = dispatcher.ledger, to_take_back(dispatcher, command.request, command.retry_at)
    record = open_request(dispatcher.state, key)
    if record.status is not Status.ON_BOARD or record.vehicle is None:
        raise InputError(f"{key} is not on board")
    request, is_return = record.request, command.retry_at is None
    if command.retry_at is None:
        dropoff = Task(record.origin or request.first.place, service=request.first.service)
    else:
        dropoff = Task(request.last.place, command.retry_at, service=request.last.service)
    reason = command.reason.strip() or record.reason or "It could not be delivered"
    returning = is_return or record.returning
    ledger.emit(
        events.DeliveryFailed(
            ledger.now, key, record.vehicle, reason, command.by, dropoff, returning
        )
    )
    fit_again(dispatcher, record, record.vehicle)


def delay(dispatcher: Dispatcher, command: commands.Delay) -> None:
    ledger, vehicle = dispatcher.ledger, command.vehicle
    record = working_vehicle(dispatcher.state, vehicle)
    _check_minutes(command.minutes, "A delay")
    if record.leg is not None:
        free = record.leg.arrive
    elif record.serving is not None:
        free = record.serving.finish
    else:
        free = max(record.vehicle.shift_start, record.held_until or ledger.now)
    until, reason = max(ledger.now, free) + command.minutes, command.reason.strip()
    ledger.emit(
        events.VehicleDelayed(ledger.now, vehicle, until, command.minutes, reason, command.by)
    )
    repair(dispatcher, [vehicle])


def take_break(dispatcher: Dispatcher, vehicle: str, minutes: float) -> None:
    working_vehicle(dispatcher.state, vehicle)
    _check_minutes(minutes, "A break")
    dispatcher.fleet.turn_away(vehicle)
    dispatcher.ledger.emit(events.BreakOrdered(dispatcher.ledger.now, vehicle, minutes))
    repair(dispatcher, [vehicle])


def break_down(dispatcher: Dispatcher, command: commands.BreakDown) -> None:
    state, ledger, vehicle = dispatcher.state, dispatcher.ledger, command.vehicle
    working_vehicle(state, vehicle)
    _halt(dispatcher, vehicle)
    record = state.vehicles[vehicle]
    ledger.emit(events.VehicleBrokeDown(ledger.now, vehicle, command.reason.strip(), command.by))
    for key in record.aboard:
        ledger.emit(events.LoadStranded(ledger.now, key, vehicle, record.place))
    ledger.emit(events.RoutePlanned(ledger.now, vehicle, ()))
    dispatcher.refit()
    dispatcher.drivers.follow(vehicle)
    for key in dict.fromkeys(stop.request for stop in route_of(record.plan)):
        if key not in record.aboard:
            note_unassigned(dispatcher, key, vehicle, Decider.POLICY)
    dispatcher.backlog.place_all()


def _halt(dispatcher: Dispatcher, vehicle: str) -> None:
    """Stop a vehicle now. On a matrix there is nowhere to stand but at the end of its leg."""
    ledger, travel = dispatcher.ledger, dispatcher.fleet.travel
    record, now = dispatcher.state.vehicles[vehicle], ledger.now
    if record.serving is not None:
        ledger.emit(events.StopFinished(now, vehicle))
    if (leg := record.leg) is None:
        return
    profile = record.vehicle.profile
    share = min(1.0, (now - leg.paced_from) / max(leg.arrive - leg.paced_from, 1e-9))
    minutes, _ = travel.leg(record.place, leg.to, profile)
    place, km, path = leg.to, leg.km, leg.path
    if minutes < float("inf"):
        place, _, km = travel.turning_point(record.place, leg.to, share * minutes, profile)
        path = travel.path(record.place, place, profile)
    place = replace(place, heading=None)
    ledger.emit(events.VehicleDiverted(now, vehicle, place, now, km, path))
    ledger.emit(events.VehicleArrived(now, vehicle))


def repair_vehicle(dispatcher: Dispatcher, vehicle: str) -> None:
    if known_vehicle(dispatcher.state, vehicle).broken_at is None:
        raise InputError(f"{vehicle} has not broken down")
    dispatcher.ledger.emit(events.VehicleRepaired(dispatcher.ledger.now, vehicle))
    _take_into_service(dispatcher, vehicle)


def leave_early(dispatcher: Dispatcher, vehicle: str, at: float | None) -> None:
    now, was = dispatcher.ledger.now, known_vehicle(dispatcher.state, vehicle).vehicle
    end = now if at is None else max(now, at)
    if was.shift_end is not None and was.shift_end <= end:
        clock = dispatcher.state.scenario.calendar.clock(was.shift_end)
        raise InputError(f"The shift of {vehicle} ends at {clock} as it is")
    dispatcher.ledger.emit(events.VehicleChanged(now, replace(was, shift_end=end)))
    repair(dispatcher, [vehicle], STRICT | _HOURS)


def add_vehicle(dispatcher: Dispatcher, vehicle: Vehicle) -> None:
    if vehicle.id in dispatcher.state.vehicles:
        raise InputError(f"There is a vehicle {vehicle.id} already")
    check_vehicle(dispatcher.state, vehicle)
    if problem := dispatcher.fleet.travel.problem_with(vehicle.start, vehicle.profile):
        raise InputError(f"The start of {vehicle.id} {problem}")
    dispatcher.ledger.emit(events.VehicleAdded(dispatcher.ledger.now, vehicle))
    _take_into_service(dispatcher, vehicle.id)


def edit_vehicle(dispatcher: Dispatcher, vehicle: Vehicle) -> None:
    was = known_vehicle(dispatcher.state, vehicle.id).vehicle
    check_vehicle(dispatcher.state, vehicle := replace(vehicle, start=was.start))
    if vehicle != was:
        dispatcher.fleet.turn_away(vehicle.id)
        dispatcher.ledger.emit(events.VehicleChanged(dispatcher.ledger.now, vehicle))
        _take_into_service(dispatcher, vehicle.id)


def _take_into_service(dispatcher: Dispatcher, vehicle: str) -> None:
    dispatcher.refit()
    repair(dispatcher, [vehicle], STRICT | _HOURS)
    dispatcher.backlog.place_all()


def _check_minutes(minutes: float, what: str) -> None:
    if not 0 < minutes <= _LONGEST_MINUTES:
        raise InputError(f"{what} must be longer than 0 minutes, and at most a day")
