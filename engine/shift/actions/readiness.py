"""News of when a request's load, such as a meal, is ready to be picked up."""

from engine.model import InputError
from engine.shift import commands, events
from engine.shift.actions.checks import open_request
from engine.shift.actions.repairs import repair
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider
from engine.shift.views.possible import can_set_ready


def set_ready(dispatcher: Dispatcher, command: commands.SetReady) -> None:
    key, now = command.request, dispatcher.ledger.now
    if not can_set_ready(open_request(dispatcher.state, key)):
        raise InputError(f"{key} has no pickup to wait for")
    ready = now if command.at is None else max(now, command.at)
    move_ready_time(dispatcher, key, ready, Decider.DISPATCHER, is_certain=True)


def move_ready_time(
    dispatcher: Dispatcher, key: str, ready: float, by: Decider, is_certain: bool
) -> None:
    ledger, vehicle = dispatcher.ledger, dispatcher.state.requests[key].vehicle
    ledger.emit(events.ReadyTimeChanged(ledger.now, key, ready, by, is_certain))
    dispatcher.fleet.put(key)
    if vehicle is not None:
        repair(dispatcher, [vehicle])
