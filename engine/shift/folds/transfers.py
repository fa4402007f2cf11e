"""Events of a load that changes vehicle at a hub. `Register` keeps a request up with its legs."""

from typing import TypeVar

from msgspec.structs import replace

from engine.model import Hub, PlannedStop, Request, Status
from engine.model.handover import Handover, legs_of
from engine.shift import events
from engine.shift.folds.table import State, folds
from engine.shift.records import Halt, RequestRecord

Named = TypeVar("Named", PlannedStop, Halt)


def hub_of(state: State, name: str) -> Hub:
    return next(hub for hub in state.scenario.hubs if hub.id == name)


@folds(events.TransferPlanned)
def _split(state: State, event: events.TransferPlanned) -> None:
    whole, handover = state.requests[event.request], event.handover
    first, second = legs_of(whole.request, hub_of(state, handover.hub), handover)
    leg = RequestRecord(
        first, whole.known_at, event.at, Status.ACCEPTED, decided_by=event.by, handover=handover
    )
    state.requests[first.id] = replace(leg, picked_up=whole.picked_up, origin=whole.origin)
    origin = whole.origin or whole.request.first.place
    state.requests[second.id] = replace(leg, request=second, origin=origin)
    state.requests[event.request] = replace(whole, handover=handover, held=False)
    state.unassigned.pop(event.request, None)


@folds(events.HandoverMoved)
def _move(state: State, event: events.HandoverMoved) -> None:
    handover, records = event.handover, state.requests
    records[event.request] = replace(records[event.request], handover=handover)
    renew_legs(state, records[event.request], records[event.request].request)
    if handover.suspended:
        state.unassigned.pop(handover.legs[1], None)
    elif records[handover.legs[1]].vehicle is None:
        state.unassigned[handover.legs[1]] = None


def renew_legs(state: State, whole: RequestRecord, was: Request) -> None:
    """Give the legs of a request the terms that follow from its own, which were as in `was`."""
    handover = whole.handover
    assert handover is not None
    legs = leg_terms(state, handover, whole.request, was)
    for key, terms in zip(handover.legs, legs, strict=True):
        state.requests[key] = replace(state.requests[key], request=terms, handover=handover)


def leg_terms(state: State, handover: Handover, request: Request, was: Request) -> list[Request]:
    """What has happened to a leg stays: its pins, its stops so far, and a failed delivery."""
    found = []
    for terms in legs_of(request, hub_of(state, handover.hub), handover):
        record = state.requests[terms.id]
        old = record.request
        terms = replace(terms, vehicle=old.vehicle).with_task(True, order=old.first.order)
        terms = terms.with_task(False, order=old.last.order)
        if record.picked_up is not None:
            terms = replace(terms, pickup=old.pickup)
        if record.failed_deliveries and request.dropoff == was.dropoff:
            terms = replace(terms, dropoff=old.dropoff, due=old.due)
        found.append(terms if record.dropped_off is None else old)
    return found


def finish_leg(state: State, leg: RequestRecord) -> bool:
    """Its drop-off is over. Returns whether that was the last of its request."""
    assert leg.handover is not None
    status = Status.FAILED if leg.returning else Status.SERVED
    state.requests[leg.request.id] = replace(leg, status=status)
    if leg.ends_at_hub:
        state.figures.cost += hub_of(state, leg.handover.hub).fee
    return not leg.ends_at_hub


@folds(events.TransferDropped)
def _join(state: State, event: events.TransferDropped) -> None:
    key, records = event.request, state.requests
    whole = records[key]
    assert whole.handover is not None
    first, second = (records[leg] for leg in whole.handover.legs)
    request = whole.request
    if first.picked_up is not None:
        request = replace(request, pickup=replace(first.request.first, order=None))
    records[key] = replace(
        whole, request=request, handover=None, origin=first.origin, held=first.held
    )
    if first.request.id in state.unassigned:
        state.unassigned[key] = None
    for leg in (first, second):
        state.unassigned.pop(leg.request.id, None)
        records[leg.request.id] = replace(leg, status=Status.CANCELLED, vehicle=None, held=False)
    if first.vehicle is not None:
        _rename(state, first.vehicle, first.request.id, key)


def _rename(state: State, vehicle: str, old: str, new: str) -> None:
    def renamed(stop: Named) -> Named:
        return replace(stop, request=new) if stop.request == old else stop

    record = state.vehicles[vehicle]
    state.past[vehicle] = list(map(renamed, state.past[vehicle]))
    state.vehicles[vehicle] = replace(
        record,
        serving=record.serving and renamed(record.serving),
        plan=tuple(map(renamed, record.plan)),
        aboard={new if key == old else key: since for key, since in record.aboard.items()},
    )
