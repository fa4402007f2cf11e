"""Taking a decision back, and making it again, on a fleet that may have moved on."""

from msgspec.structs import replace

from engine.model import InputError, Route, RoutingError, Status, stops_of
from engine.routing.placing import routes_with
from engine.shift import events
from engine.shift.actions.checks import working_vehicle
from engine.shift.advice import Action
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider
from engine.shift.fleet import route_of
from engine.shift.ledger import Mark
from engine.shift.records import RequestRecord
from engine.shift.state import ShiftState
from engine.shift.subcontracting import overfull_carrier
from engine.shift.transfers.undoing import restore_handover, unborn, undo_transfer, with_legs
from engine.shift.undo_stack import Standing, Step


def remember(dispatcher: Dispatcher, name: str, mark: Mark, eased: frozenset[str]) -> None:
    """Keep what a command has changed since `mark`, when these vehicles were `eased`."""
    before, after, told = mark.state, dispatcher.state, dispatcher.ledger.unsaved[mark.events :]
    vehicles = list(dict.fromkeys(e.vehicle for e in told if isinstance(e, events.RoutePlanned)))
    subjects = [event.request for event in told if hasattr(event, "request")]
    named = with_legs((getattr(subject, "id", subject) for subject in subjects), before, after)
    planned = (key for vehicle in vehicles for _, key in route_of(after.vehicles[vehicle].plan))
    moved = [
        k
        for k in planned
        if k not in named and before.requests[k].vehicle != after.requests[k].vehicle
    ]
    keys = list(with_legs([*named, *moved], before, after))

    def standing(state: ShiftState, eased: frozenset[str]) -> Standing:
        records = {key: state.requests.get(key) or unborn(after.requests[key]) for key in keys}
        return Standing(records, {v: route_of(state.vehicles[v].plan) for v in vehicles}, eased)

    if told:
        now_eased = frozenset(dispatcher.fleet.eased)
        action = Action(name, tuple(key for key in keys if key not in after.legs))
        step = Step(action, standing(before, eased), standing(after, now_eased))
        dispatcher.undo_stack = dispatcher.undo_stack.after(step)


def undo(dispatcher: Dispatcher) -> None:
    stack = dispatcher.undo_stack
    if not stack.done:
        raise InputError("There is nothing to undo")
    action, before, after = stack.done[-1]
    _go(dispatcher, action, after, before, redo=False)
    dispatcher.undo_stack = stack.back()


def redo(dispatcher: Dispatcher) -> None:
    stack = dispatcher.undo_stack
    if not stack.undone:
        raise InputError("There is nothing to redo")
    action, before, after = stack.undone[-1]
    _go(dispatcher, action, before, after, redo=True)
    dispatcher.undo_stack = stack.forward()


def _go(dispatcher: Dispatcher, action: Action, left: Standing, goal: Standing, redo: bool) -> None:
    state, ledger, fleet = dispatcher.state, dispatcher.ledger, dispatcher.fleet
    too_late = f"It is too late to {'redo' if redo else 'undo'} that"
    for key, record in left.records.items():
        if news := _news_of(state.requests[key], record) or _lost_hub(record, goal.records[key]):
            raise InputError(f"{too_late}: {key} {news}")
    holders = {key: state.requests[key].vehicle for key in goal.records}
    may_break = goal.eased | fleet.eased
    routes = _routes(dispatcher, left, goal)
    ledger.emit(events.Undone(ledger.now, action.name, action.requests, redo))
    for record in goal.records.values():
        _restore(dispatcher, record)
    if (full := overfull_carrier(state)) is not None:
        raise InputError(f"{too_late}: {full} has no room left")
    for vehicle, route in routes.items():
        fleet.note_moved(vehicle)
        fleet.planner.assign(vehicle, route)
    for vehicle, route in routes.items():
        judge = fleet.judge(vehicle)
        if vehicle not in may_break and (broken := judge.broken(route)):
            raise RoutingError(f"{too_late}, as then {judge.words(broken[0])}")
        fleet.replan(vehicle)
    for key, record in goal.records.items():
        _note_vehicle(dispatcher, record, holders[key])


def _news_of(record: RequestRecord, was: RequestRecord) -> str:
    """What has happened to a request that stands in the way."""
    if record.dropped_off is not None:
        return "has been delivered"
    if record.status is not was.status:
        is_aboard = record.status is Status.ON_BOARD
        return "has been picked up" if is_aboard else f"is {record.status} by now"
    if record.request != was.request or record.picked_up != was.picked_up:
        return "has been changed since"
    return ""


def _lost_hub(record: RequestRecord, goal: RequestRecord) -> str:
    is_lost = (record.handover is None) != (goal.handover is None) and record.picked_up is not None
    return "is under way" if is_lost else ""


def _routes(dispatcher: Dispatcher, left: Standing, goal: Standing) -> dict[str, Route]:
    """The old routes where nothing but service has changed them, and else the nearest thing."""
    fleet, records = dispatcher.fleet, dispatcher.state.requests
    present = fleet.planner.routes
    taken = (Status.ACCEPTED, Status.ON_BOARD)
    planned = {key: record for key, record in goal.records.items() if not record.is_split}
    takers = {k: r.vehicle for k, r in planned.items() if r.vehicle and r.status in taken}
    holders = [vehicle for key in goal.records if (vehicle := records[key].vehicle)]
    vehicles = dict.fromkeys([*goal.routes, *takers.values(), *holders])
    for vehicle in takers.values():
        working_vehicle(dispatcher.state, vehicle)
    waiting = {stop for vehicle in vehicles for stop in present[vehicle]}
    if all(
        v in left.routes and present[v] == tuple(s for s in left.routes[v] if s in waiting)
        for v in vehicles
    ):
        kept = {stop for stop in waiting if stop.request not in goal.records}
        return {
            v: tuple(s for s in goal.routes[v] if s in kept or s.request in takers)
            for v in vehicles
        }
    routes = {v: tuple(s for s in present[v] if s.request not in goal.records) for v in vehicles}
    terms = [record.request for record in goal.records.values()]
    for key, vehicle in takers.items():
        if (record := goal.records[key]).status is Status.ON_BOARD:
            at = [stop.request for stop in present[vehicle]].index(key)
            route = routes[vehicle]
            routes[vehicle] = (*route[:at], present[vehicle][at], *route[at:])
    for key, vehicle in takers.items():
        if (record := goal.records[key]).status is Status.ACCEPTED:
            ways = routes_with(routes[vehicle], stops_of(record.request))
            routes[vehicle] = fleet.judge(vehicle, *terms).least_bad(ways) or ()
    return routes


def _restore(dispatcher: Dispatcher, record: RequestRecord) -> None:
    ledger, key = dispatcher.ledger, record.request.id
    if record.status is Status.PENDING:  # The dispatcher needs time to decide again.
        countdown = dispatcher.state.scenario.dispatch.countdown
        record = replace(record, decide_by=max(record.decide_by, ledger.now + countdown))
    undo_transfer(dispatcher, record)
    ledger.emit(
        events.RequestRestored(
            ledger.now,
            record.request,
            record.status,
            record.decide_by,
            record.reason,
            record.decided_by,
            record.held,
            record.breaches,
            subcontract=record.subcontract,
        )
    )
    restore_handover(dispatcher, record)
    if record.status.is_open:
        dispatcher.fleet.put(key)
    if record.status is Status.PENDING:
        dispatcher.decisions.start_countdown(key)


def _note_vehicle(dispatcher: Dispatcher, record: RequestRecord, holder: str | None) -> None:
    ledger, key, planner = dispatcher.ledger, record.request.id, dispatcher.fleet.planner
    if not record.status.is_open and key in planner.requests:
        planner.remove(key)
    if record.status is not Status.ACCEPTED or record.vehicle == holder or record.is_split:
        return
    if record.vehicle is not None:
        by, breaches = Decider.DISPATCHER, record.breaches
        ledger.emit(events.RequestMoved(ledger.now, key, record.vehicle, holder, by, breaches))
    elif holder is not None:
        by = Decider.DISPATCHER if record.held else Decider.POLICY
        ledger.emit(events.RequestUnassigned(ledger.now, key, holder, by))
