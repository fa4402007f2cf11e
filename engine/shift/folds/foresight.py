"""History, promises and forecasts."""

from msgspec.structs import replace

from engine.shift import events
from engine.shift.folds.table import State, folds


@folds(events.HistoryLearnt)
def _learn(state: State, event: events.HistoryLearnt) -> None:
    state.scenario = replace(state.scenario, history=event.history)


@folds(events.TimesPromised)
def _promise(state: State, event: events.TimesPromised) -> None:
    state.requests[event.request] = replace(state.requests[event.request], promise=event.promise)


@folds(events.LookedAhead)
def _look_ahead(state: State, event: events.LookedAhead) -> None:
    """It is for the journal and the report."""
