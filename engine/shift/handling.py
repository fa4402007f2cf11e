"""Carrying out the commands that change a shift."""

from collections.abc import Iterable

from msgspec.structs import replace

from engine.model import InputError, Request, Status
from engine.shift import commands, conditions, events, pins
from engine.shift.dispatcher import Dispatcher


def handle(dispatcher: Dispatcher, command: commands.Command) -> None:
    """A command that cannot be done raises `FleetdeskError`, and changes nothing."""
    state, decisions = dispatcher.state, dispatcher.decisions
    match command:
        case commands.Submit(requests):
            _submit(dispatcher, requests)
        case commands.Accept(key, vehicle):
            decisions.accept(key, vehicle)
        case commands.Reject(key, reason):
            decisions.reject(key, reason)
        case commands.Pin(key):
            _change(dispatcher, [pins.pinned(state, key)])
        case commands.Unpin(key):
            _change(dispatcher, [pins.unpinned(state, key)])
        case commands.PinRoute(vehicle):
            _change(dispatcher, pins.pinned_route(state, vehicle))
        case commands.UnpinRoute(vehicle):
            keys = pins.accepted_by(state, vehicle)
            _change(dispatcher, [pins.unpinned(state, key) for key in keys])
        case commands.SetMode(mode):
            if mode is not state.mode:
                decisions.change_mode(mode)
        case commands.SetDispatch(settings):
            conditions.set_dispatch(dispatcher, settings)
        case commands.SetTraffic(speed):
            conditions.set_traffic(dispatcher, speed)
        case commands.CloseStreets(streets):
            conditions.close_streets(dispatcher, streets)
        case commands.SetZones(zones, vehicle_zones):
            conditions.set_zones(dispatcher, zones, vehicle_zones)
        case _:
            raise TypeError(f"Unknown command {command!r}")
    dispatcher.work_changed()
    dispatcher.run_until(dispatcher.ledger.now)
    dispatcher.close_if_done()


def _submit(dispatcher: Dispatcher, requests: Iterable[Request]) -> None:
    records, now = dispatcher.state.requests, dispatcher.ledger.now
    new, changed = [], []
    for request in requests:
        record = records.get(request.id)
        if record is None:
            new.append(replace(request, received=max(now, request.received)))
        elif (edit := replace(request, received=record.request.received)) != record.request:
            if record.status is not Status.PENDING or record.vehicle is not None:
                raise InputError(f"{request.id} is {record.status}, so it cannot be changed")
            changed.append(edit)
    _change(dispatcher, changed)
    dispatcher.ledger.unsaved_upcoming += [request for request in new if request.received > now]
    dispatcher.expect(new)


def _change(dispatcher: Dispatcher, requests: Iterable[Request]) -> None:
    fleet, ledger = dispatcher.fleet, dispatcher.ledger
    holders = set()
    for request in requests:
        record = ledger.state.requests[request.id]
        if request != record.request:
            ledger.emit(events.RequestChanged(ledger.now, request))
            if request.id in fleet.planner.requests:
                fleet.planner.amend(request)
            holders.add(record.vehicle)
    for vehicle in ledger.state.vehicles:
        if vehicle in holders:
            fleet.replan(vehicle)
