"""Pinning requests to their vehicle, and to their order of stops."""

from collections.abc import Iterable

from msgspec.structs import replace

from engine.model import InputError, Request, Route, StopKind
from engine.shift import events
from engine.shift.actions.checks import known_vehicle, open_request
from engine.shift.dispatcher import Dispatcher
from engine.shift.state import ShiftState


def pin(dispatcher: Dispatcher, key: str) -> None:
    record = open_request(dispatcher.state, key)
    if record.vehicle is None or key in dispatcher.state.pending:
        raise InputError(f"Only a request that a vehicle has can be pinned, and {key} is not one")
    _apply(dispatcher, [replace(record.request, vehicle=record.vehicle)])


def unpin(dispatcher: Dispatcher, key: str) -> None:
    _apply(dispatcher, [open_request(dispatcher.state, key).request.unpinned()])


def pin_route(dispatcher: Dispatcher, vehicle: str) -> None:
    known_vehicle(dispatcher.state, vehicle)
    _apply(
        dispatcher, in_order(dispatcher.state, vehicle, dispatcher.fleet.planner.routes[vehicle])
    )


def unpin_route(dispatcher: Dispatcher, vehicle: str) -> None:
    known_vehicle(dispatcher.state, vehicle)
    pinned = in_order(dispatcher.state, vehicle, dispatcher.fleet.planner.routes[vehicle])
    _apply(dispatcher, [request.unpinned() for request in pinned])


def in_order(
    state: ShiftState, vehicle: str, route: Route, also: str | None = None
) -> list[Request]:
    """A route's requests pinned to it as it is. Of the pending ones, `also` alone is."""
    requests: dict[str, Request] = {}
    for order, (kind, key) in enumerate(route):
        if key not in state.pending or key == also:
            request = requests.get(key) or state.requests[key].request.unpinned()
            request = request.with_task(kind is StopKind.PICKUP, order=float(order))
            requests[key] = replace(request, vehicle=vehicle)
    return list(requests.values())


def note_pins(dispatcher: Dispatcher, requests: Iterable[Request]) -> None:
    """Their routes are yet to be replanned."""
    ledger = dispatcher.ledger
    for request in requests:
        if request != ledger.state.requests[request.id].request:
            ledger.emit(events.RequestChanged(ledger.now, request))
        dispatcher.fleet.put(request.id)


def _apply(dispatcher: Dispatcher, requests: list[Request]) -> None:
    note_pins(dispatcher, requests)
    for vehicle in dict.fromkeys(dispatcher.state.requests[r.id].vehicle for r in requests):
        if vehicle is not None:
            dispatcher.fleet.replan(vehicle)
