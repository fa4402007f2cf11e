"""Events of meal delivery."""

from engine.shift import events
from engine.shift.folds.requests import update
from engine.shift.folds.table import State, folds
from engine.shift.folds.transfers import renew_legs


@folds(events.ReadyTimeChanged)
def _move_ready_time(state: State, event: events.ReadyTimeChanged) -> None:
    record = state.requests[event.request]
    update(
        state,
        event.request,
        request=record.request.with_task(True, earliest=event.ready),
        stated_ready=record.request.ready if record.stated_ready is None else record.stated_ready,
        ready_is_certain=event.certain,
    )
    if record.is_split:
        renew_legs(state, state.requests[event.request], record.request)


@folds(events.RoundHeld)
def _hold_round(state: State, event: events.RoundHeld) -> None:
    """It is only for the journal."""
