"""Drivers' taps. A phone cannot argue, so one that no longer fits the plan becomes an alert."""

from engine.model import InputError, RoutingError, Status, Stop, StopKind
from engine.shift import commands, events
from engine.shift.actions import marks, mishaps, moves
from engine.shift.actions.checks import known_vehicle
from engine.shift.commands import phones
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Button, Decider, Tap

#: Until the second try of a delivery for which nobody was in. There is no third.
_RETRY_MINUTES = 30.0
_BY = Decider.DRIVER


def take(dispatcher: Dispatcher, command: phones.TakeTap) -> None:
    state, ledger, vehicle, tap = dispatcher.state, dispatcher.ledger, command.vehicle, command.tap
    marks.check_live(state)
    if tap.id in known_vehicle(state, vehicle).taps:
        return
    if tap.request is not None and tap.request not in state.requests:
        raise InputError(f"There is no request {tap.request}")
    if tap.button is not Button.PROBLEM and (tap.request is None or tap.kind is None):
        raise InputError("Only a problem can be reported without a stop")
    ledger.emit(events.TapTaken(ledger.now, vehicle, tap.id))
    try:
        with dispatcher.all_or_nothing():
            _apply(dispatcher, vehicle, tap)
    except (InputError, RoutingError):
        _raise(dispatcher, vehicle, tap, stray=True)


def dismiss(dispatcher: Dispatcher, command: phones.DismissTaps) -> None:
    _clear(dispatcher, command.vehicle, command.taps)


def honour(dispatcher: Dispatcher, command: phones.HonourTaps) -> None:
    vehicle = command.vehicle
    strays = [raised.tap for raised in _clear(dispatcher, vehicle, command.taps) if raised.stray]
    for key in dict.fromkeys(tap.request for tap in strays if tap.request is not None):
        if dispatcher.state.requests[key].vehicle != vehicle:
            moves.move(dispatcher, commands.Move(key, vehicle, force=True))
    for tap in strays:
        _apply(dispatcher, vehicle, tap)


def _clear(dispatcher: Dispatcher, vehicle: str, taps: tuple[str, ...]) -> list[events.TapRaised]:
    raised = [r for r in known_vehicle(dispatcher.state, vehicle).raised if r.tap.id in taps]
    if not raised:
        raise InputError("That alert has been dealt with")
    ledger = dispatcher.ledger
    ledger.emit(events.TapsDismissed(ledger.now, vehicle, taps, raised[0].request))
    return raised


def _raise(dispatcher: Dispatcher, vehicle: str, tap: Tap, stray: bool = False) -> None:
    ledger = dispatcher.ledger
    ledger.emit(events.TapRaised(ledger.now, vehicle, tap, tap.request, stray))


def _apply(dispatcher: Dispatcher, vehicle: str, tap: Tap) -> None:
    if tap.button is Button.PROBLEM:
        _raise(dispatcher, vehicle, tap)
        return
    assert tap.request is not None and tap.kind is not None
    record = dispatcher.state.requests[tap.request]
    is_old_try = tap.kind is StopKind.DROPOFF and tap.attempt != record.failed_deliveries
    if is_old_try or record.status is Status.NO_SHOW:
        # The desk has said that nobody was there. Only a tap that says otherwise is news.
        if tap.button is Button.DONE:
            raise InputError(f"{tap.request} has been marked as missed")
        return
    stop = vehicle, tap.request, tap.kind, tap.when
    if tap.button is Button.DONE:
        marks.mark_done(dispatcher, commands.MarkDone(*stop, tap.receiver, _BY))
        return
    is_ahead = Stop(tap.kind, tap.request) in dispatcher.fleet.planner.routes[vehicle]
    marks.mark_arrived(dispatcher, commands.MarkArrived(*stop, _BY))
    if tap.button is Button.NO_SHOW:
        if not is_ahead:
            raise InputError(f"The stop of {tap.request} has been marked as done")
        _miss(dispatcher, vehicle, tap.request, tap)


def _miss(dispatcher: Dispatcher, vehicle: str, key: str, tap: Tap) -> None:
    record = dispatcher.state.requests[key]
    if record.status is Status.PENDING:
        dispatcher.decisions.settle(key, _BY)
    if record.status is not Status.ON_BOARD:
        mishaps.no_show(dispatcher, commands.NoShow(key, tap.reason, _BY))
        return
    # The driver needs a next stop, with or without a dispatcher, who can then decide otherwise.
    if not record.returning:
        retry_at = None if record.failed_deliveries else tap.when + _RETRY_MINUTES
        reason = tap.reason or "Nobody was in"
        mishaps.fail_delivery(dispatcher, commands.FailDelivery(key, retry_at, reason, _BY))
    _raise(dispatcher, vehicle, tap)
