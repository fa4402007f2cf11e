"""Events in the life of a request."""

from typing import Any

from msgspec.structs import replace

from engine.model import Status, Task
from engine.shift import events
from engine.shift.folds.table import State, folds
from engine.shift.folds.transfers import finish_leg, renew_legs
from engine.shift.promises import promise_after
from engine.shift.records import ON_TIME, RequestRecord


def update(state: State, key: str, **changes: Any) -> None:
    state.requests[key] = replace(state.requests[key], **changes)


@folds(events.RequestReceived)
def _receive(state: State, event: events.RequestReceived) -> None:
    state.requests[event.request.id] = RequestRecord(event.request, event.at, event.decide_by)
    state.pending[event.request.id] = None
    state.figures.requests += 1
    state.closed = False


@folds(events.RequestChanged)
def _change(state: State, event: events.RequestChanged) -> None:
    record, respond_by = state.requests[event.request.id], event.request.respond_by
    if respond_by is not None and respond_by != record.request.respond_by:
        record = replace(record, decide_by=max(event.at, respond_by), overdue=False)
    promise = promise_after(record, event.request)
    state.requests[event.request.id] = replace(record, request=event.request, promise=promise)
    if record.is_split:
        renew_legs(state, state.requests[event.request.id], record.request)


@folds(events.RequestAccepted)
def _accept(state: State, event: events.RequestAccepted) -> None:
    del state.pending[event.request]
    state.requests[event.request] = replace(
        state.requests[event.request],
        status=Status.ACCEPTED,
        vehicle=event.vehicle,
        decided_by=event.by,
        promised=event.promised,
        promise=None,
    )


@folds(events.RequestRejected)
def _reject(state: State, event: events.RequestRejected) -> None:
    _end(state, event.request, Status.REJECTED, reason=event.reason, decided_by=event.by)


@folds(events.RequestSubcontracted)
def _subcontract(state: State, event: events.RequestSubcontracted) -> None:
    by = state.requests[event.request].decided_by or event.by
    reason = ". ".join(filter(None, (f"Handed to {event.terms.carrier}", event.reason)))
    changes = {"reason": reason, "decided_by": by, "subcontract": event.terms}
    _end(state, event.request, Status.SUBCONTRACTED, **changes)


@folds(events.RequestTakenBack)
def _take_back(state: State, event: events.RequestTakenBack) -> None:
    _count_ending(state, state.requests[event.request], -1)
    update(state, event.request, status=Status.ACCEPTED, reason="", held=True, subcontract=None)
    state.unassigned[event.request] = None
    state.closed = False


@folds(events.RequestOverdue)
def _mark_overdue(state: State, event: events.RequestOverdue) -> None:
    update(state, event.request, overdue=True)


@folds(events.RequestMoved)
def _move(state: State, event: events.RequestMoved) -> None:
    update(state, event.request, breaches=event.breaches)


@folds(events.RequestUnassigned)
def _unassign(state: State, event: events.RequestUnassigned) -> None:
    state.unassigned[event.request] = None
    update(state, event.request, held=event.by is events.Decider.DISPATCHER, breaches=())


@folds(events.RequestReleased)
def _release(state: State, event: events.RequestReleased) -> None:
    update(state, event.request, held=False)


@folds(events.RequestCancelled)
def _cancel(state: State, event: events.RequestCancelled) -> None:
    _end(state, event.request, Status.CANCELLED, reason=event.reason)


@folds(events.PickupFailed)
def _miss(state: State, event: events.PickupFailed) -> None:
    _unload(state, event.vehicle, event.request)
    _end(state, event.request, Status.NO_SHOW, reason=event.reason, picked_up=None)


@folds(events.DeliveryFailed)
def _fail_delivery(state: State, event: events.DeliveryFailed) -> None:
    record = state.requests[event.request]
    due = None if event.returning else record.request.due
    state.requests[event.request] = replace(
        record,
        request=replace(record.request, dropoff=event.dropoff, due=due, max_ride=None),
        failed_deliveries=record.failed_deliveries + 1,
        returning=event.returning,
        reason=event.reason if event.returning else "",
    )


@folds(events.LoadStranded)
def _strand(state: State, event: events.LoadStranded) -> None:
    record = state.requests[event.request]
    was = record.request.first
    pickup = Task(event.place, was.earliest, service=was.service)
    _unload(state, event.vehicle, event.request)
    state.unassigned[event.request] = None
    state.requests[event.request] = replace(
        record,
        request=replace(record.request.unpinned(), pickup=pickup),
        status=Status.ACCEPTED,
        vehicle=None,
        origin=record.origin or was.place,
        breaches=(),
    )


@folds(events.RequestRestored)
def _restore(state: State, event: events.RequestRestored) -> None:
    key = event.request.id
    _count_ending(state, state.requests[key], -1)
    state.pending.pop(key, None)
    state.unassigned.pop(key, None)
    state.requests[key] = record = replace(
        state.requests[key],
        request=event.request,
        promise=promise_after(state.requests[key], event.request),
        status=event.status,
        decide_by=event.decide_by,
        overdue=False,
        reason=event.reason,
        decided_by=event.by,
        held=event.held,
        subcontract=event.subcontract,
        breaches=event.breaches,
    )
    _count_ending(state, record, 1)
    if record.status is Status.PENDING:
        waiting = {*state.pending, key}
        state.pending = {other: None for other in state.requests if other in waiting}
    elif record.status is Status.ACCEPTED and record.vehicle is None and not record.is_split:
        state.unassigned[key] = None
    state.closed = state.closed and not record.status.is_open


def complete(state: State, key: str, receiver: str) -> None:
    """Its last stop is over."""
    record, figures = state.requests[key], state.figures
    if record.handover is not None:
        if not finish_leg(state, replace(record, receiver=receiver)):
            return
        record = state.requests[key := record.whole]
    if record.returning:
        figures.failed += 1
        state.requests[key] = replace(record, status=Status.FAILED, receiver=receiver)
        return
    count_served(state, record, 1)
    state.requests[key] = replace(record, status=Status.SERVED, receiver=receiver)


def count_served(state: State, record: RequestRecord, times: int) -> None:
    request, figures, costs = record.request, state.figures, state.scenario.costs
    assert record.picked_up is not None and record.dropped_off is not None
    figures.served += times
    figures.revenue += times * (request.revenue or 0.0)
    # A real driver may be early.
    figures.wait_minutes += times * max(0.0, record.picked_up - request.ready)
    figures.cost += times * costs.customer_minute * max(0.0, record.dropped_off - request.ready)
    if request.due is not None and (late := record.dropped_off - request.due) > ON_TIME:
        rate = costs.late_minute if request.late_cost is None else request.late_cost
        figures.served_late += times
        figures.late_minutes += times * late
        figures.cost += times * rate * late


def _end(state: State, key: str, status: Status, **changes: Any) -> None:
    state.pending.pop(key, None)
    state.unassigned.pop(key, None)
    update(state, key, status=status, vehicle=None, held=False, breaches=(), **changes)
    _count_ending(state, state.requests[key], 1)


def _count_ending(state: State, record: RequestRecord, times: int) -> None:
    figures = state.figures
    if record.status is Status.REJECTED:
        figures.rejected += times
        figures.cost += times * (record.request.revenue or 0.0)
    elif record.status is Status.CANCELLED and not record.is_leg:
        figures.cancelled += times
    elif record.status is Status.NO_SHOW:
        figures.no_shows += times
    elif record.status is Status.SUBCONTRACTED:
        _count_subcontract(state, record, times)


def _count_subcontract(state: State, record: RequestRecord, times: int) -> None:
    """Not by its price at the time, which was on top of others that may have been taken back."""
    figures, terms = state.figures, record.subcontract
    assert terms is not None
    carrier = {each.id: each for each in state.scenario.carriers}[terms.carrier]
    before = figures.carrier_loads.get(carrier.id, 0.0)
    after = round(before + times * record.request.load, 9)
    change = times * terms.fare + carrier.charge(after) - carrier.charge(before)
    figures.carrier_loads = figures.carrier_loads | {carrier.id: after}
    figures.subcontracted += times
    figures.revenue += times * (record.request.revenue or 0.0)
    figures.carrier_cost += change
    figures.cost += change


def _unload(state: State, vehicle: str, key: str) -> None:
    record = state.vehicles[vehicle]
    aboard = {other: since for other, since in record.aboard.items() if other != key}
    state.vehicles[vehicle] = replace(record, aboard=aboard)
