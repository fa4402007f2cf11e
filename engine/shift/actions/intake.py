"""Taking work, and changing or giving up what has been taken."""

from collections.abc import Sequence

from msgspec.structs import replace

from engine.model import InputError, Request, RoutingError, Status, StopKind, stops_of
from engine.routing.placing import routes_with, without
from engine.shift import alternatives, commands, events
from engine.shift.actions.checks import check_request, open_request
from engine.shift.actions.moves import take_off
from engine.shift.actions.repairs import repair
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider
from engine.shift.pricing import repriced
from engine.shift.promising import give_promise
from engine.shift.records import RequestRecord
from engine.shift.situations import is_at_next_stop
from engine.shift.transfers.overruling import check_edit, undivided


def submit(dispatcher: Dispatcher, requests: Sequence[Request]) -> None:
    state, now, new = dispatcher.state, dispatcher.ledger.now, []
    for request in requests:
        check_request(state, request)
    for request in {request.id: request for request in requests}.values():
        if (record := state.requests.get(request.id)) is None:
            new.append(replace(request, received=max(now, request.received or now)))
        elif not _is_resent(dispatcher, request, record):
            edit(dispatcher, _keeping_pins(request, record.request))
    dispatcher.ledger.unsaved_upcoming += [request for request in new if request.received > now]
    dispatcher.expect(new)


def _is_resent(dispatcher: Dispatcher, request: Request, record: RequestRecord) -> bool:
    """Whether it says nothing new. A mishap changes a request behind its sender's back."""
    known = record.request
    if record.origin is not None or record.failed_deliveries or record.stated_ready is not None:
        stated = (events.RequestReceived, events.RequestChanged)
        told = (event.request for event in dispatcher.state.journal if isinstance(event, stated))
        return any(_is_same(dispatcher, request, each) for each in told if each.id == request.id)
    return _is_same(dispatcher, request, known)


def _is_same(dispatcher: Dispatcher, request: Request, known: Request) -> bool:
    tariff, request = dispatcher.state.scenario.tariff, _keeping_pins(request, known)
    request = replace(request, received=known.received)
    return repriced(request, known, tariff, dispatcher.open_travel) == known


def _keeping_pins(request: Request, known: Request) -> Request:
    """A sheet or a customer knows nothing of the pins that the dispatcher has set."""
    if request.vehicle not in (None, known.vehicle) or stops_of(request) != stops_of(known):
        return request
    for kind, _ in stops_of(known):
        task = known.first if kind is StopKind.PICKUP else known.last
        request = request.with_task(kind is StopKind.PICKUP, order=task.order)
    return replace(request, vehicle=known.vehicle)


def book(dispatcher: Dispatcher, command: commands.Book) -> None:
    state, decisions = dispatcher.state, dispatcher.decisions
    for request in command.requests:
        check_request(state, request)
        if request.id in state.requests or request.id in dispatcher.upcoming:
            raise InputError(f"There is a request {request.id} already")
        decisions.admit(replace(request, received=dispatcher.ledger.now))
        if command.accept and request is command.requests[0]:
            alternatives.accept(dispatcher, request.id, command.vehicle, command.via)
        elif command.accept:
            decisions.accept(request.id, None)
        else:
            decisions.start_countdown(request.id)


def accept_all(dispatcher: Dispatcher, keys: Sequence[str]) -> None:
    pending = _still_pending(dispatcher, keys)
    for key in pending:
        dispatcher.decisions.accept_if_it_fits(key)
    if all(key in dispatcher.state.pending for key in pending):
        raise RoutingError("None of these requests fits")


def reject_all(dispatcher: Dispatcher, keys: Sequence[str], reason: str) -> None:
    for key in _still_pending(dispatcher, keys):
        dispatcher.decisions.reject(key, reason)


def _still_pending(dispatcher: Dispatcher, keys: Sequence[str]) -> list[str]:
    pending = [key for key in dict.fromkeys(keys) if key in dispatcher.state.pending]
    if not pending:
        raise InputError("None of these requests is pending")
    return pending


def edited_terms(dispatcher: Dispatcher, request: Request) -> Request:
    """What an edit of an open request comes to."""
    record = open_request(dispatcher.state, request.id)
    was, request = record.request, replace(request, received=record.request.received)
    check_edit(record, request)
    if record.status is Status.ON_BOARD:
        if request.dropoff is None or request.vehicle not in (None, record.vehicle):
            raise InputError(f"{was.id} is on board {record.vehicle}, which has to drop it off")
        request = replace(request, pickup=was.pickup)
    return repriced(request, was, dispatcher.state.scenario.tariff, dispatcher.open_travel)


def edit(dispatcher: Dispatcher, request: Request) -> None:
    state, ledger, key = dispatcher.state, dispatcher.ledger, request.id
    if key in dispatcher.upcoming:
        submit(dispatcher, [request])
        return
    check_request(state, request)
    request, record = edited_terms(dispatcher, request), state.requests[key]
    if request == record.request:
        return
    holder, is_pending = record.vehicle, key in state.pending
    if holder is not None and is_pending:
        take_off(dispatcher, key, holder)
    is_edit, parts = request.unpinned() != record.request.unpinned(), state.parts_of(key)
    ledger.emit(events.RequestChanged(ledger.now, request, is_edit))
    if is_pending:
        dispatcher.fleet.put(key)
        dispatcher.decisions.consider(key)
        dispatcher.decisions.start_countdown(key)
    for part in () if is_pending else parts:
        if (holder := state.requests[part.request.id].vehicle) is None:
            dispatcher.fleet.put(part.request.id)
            dispatcher.backlog.place_all()
        else:
            fit_again(dispatcher, part, holder)
    give_promise(ledger, dispatcher.fleet, key)


def fit_again(dispatcher: Dispatcher, was: RequestRecord, vehicle: str) -> None:
    """A request's terms have changed. With other places or times, it is put in its route anew."""
    fleet, key = dispatcher.fleet, was.request.id
    request = dispatcher.state.requests[key].request
    route = fleet.planner.routes[vehicle]
    fleet.note_moved(vehicle)
    if (request.pickup, request.dropoff) != (was.request.pickup, was.request.dropoff):
        stops = stops_of(request)[-1:] if was.status is Status.ON_BOARD else stops_of(request)
        best = fleet.judge(vehicle, request).least_bad(routes_with(without(route, key), stops))
        fleet.planner.assign(vehicle, best or route)
    repair(dispatcher, [vehicle])


def cancel(dispatcher: Dispatcher, key: str, reason: str, by: Decider = Decider.DISPATCHER) -> None:
    state, ledger = dispatcher.state, dispatcher.ledger
    if key in dispatcher.upcoming:
        dispatcher.decisions.admit(dispatcher.upcoming.pop(key))
        dispatcher.expect(())
    key = undivided(dispatcher, key)
    record, is_late = open_request(state, key), False
    if record.status is Status.ON_BOARD:
        raise InputError(f"{key} is on board, so it cannot be cancelled; have it taken back")
    if record.vehicle is not None:
        driver = state.vehicles[record.vehicle]
        is_late = is_at_next_stop(state, driver) and driver.plan[0].request == key
        take_off(dispatcher, key, record.vehicle)
    dispatcher.fleet.planner.remove(key)
    ledger.emit(
        events.RequestCancelled(ledger.now, key, reason.strip() or "Cancelled", by, is_late)
    )
