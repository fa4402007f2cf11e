"""Events of the shift as a whole."""

from msgspec.structs import replace

from engine.shift import events
from engine.shift.folds.table import State, folds


@folds(events.ShiftBranched)
def _branch(state: State, event: events.ShiftBranched) -> None:
    state.practice, state.epoch, state.failure = True, None, ""
    state.closed = state.ended = False
    for key, record in state.vehicles.items():  # Simulated drivers have no phones.
        state.vehicles[key] = replace(record, seen=None, raised=())


@folds(events.ShiftClosed)
def _close(state: State, event: events.ShiftClosed) -> None:
    state.closed, state.ended = True, event.by is events.Decider.DISPATCHER


@folds(events.EngineFailed)
def _fail(state: State, event: events.EngineFailed) -> None:
    state.failure = event.message


@folds(events.ShiftResumed)
def _resume(state: State, event: events.ShiftResumed) -> None:
    state.failure = ""


@folds(events.ModeChanged)
def _change_mode(state: State, event: events.ModeChanged) -> None:
    state.mode = event.mode


@folds(events.SettingsChanged)
def _change_settings(state: State, event: events.SettingsChanged) -> None:
    state.scenario = replace(state.scenario, dispatch=event.dispatch)


@folds(events.CostsChanged)
def _change_costs(state: State, event: events.CostsChanged) -> None:
    state.scenario = replace(state.scenario, costs=event.costs)


@folds(events.TrafficChanged)
def _change_traffic(state: State, event: events.TrafficChanged) -> None:
    state.traffic_speed = event.speed


@folds(events.StreetsClosed)
def _close_streets(state: State, event: events.StreetsClosed) -> None:
    state.closed_streets = event.streets


@folds(events.ZonesChanged)
def _change_zones(state: State, event: events.ZonesChanged) -> None:
    state.scenario = replace(state.scenario, zones=event.zones)
    for key, record in state.vehicles.items():
        vehicle = replace(record.vehicle, zones=event.vehicle_zones.get(key, ()))
        state.vehicles[key] = replace(record, vehicle=vehicle)


@folds(events.PostsChanged)
def _change_posts(state: State, event: events.PostsChanged) -> None:
    state.posts = event.posts


@folds(events.PlanImproved)
def _improve(state: State, event: events.PlanImproved) -> None:
    state.figures.saved += event.saved


@folds(events.Undone)
def _undo(state: State, event: events.Undone) -> None:
    """The events that follow it say what changes."""
