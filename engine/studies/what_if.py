"""How a shift might have gone: with other decisions, or with all of it known beforehand."""

from msgspec.structs import replace

from engine.model import Scenario, Status
from engine.routing.warm_up import warm_up
from engine.shift import commands, events, handling
from engine.shift.dispatcher import Dispatcher
from engine.shift.sink import EventSink
from engine.shift.starts import Start
from engine.shift.state import ShiftState
from engine.studies.simulate import play_out
from engine.studies.solve import solve
from engine.travel import Progress, open_travel


def play(
    start: Start, *, seed: int = 0, sink: EventSink | None = None, progress: Progress | None = None
) -> ShiftState:
    """Play a practice shift or a branch to its end, in Auto unless its changes set a mode."""
    travel = open_travel(start.scenario, progress)
    if progress is not None:
        warm_up(progress)
    dispatcher = Dispatcher(start.ledger, travel, start.upcoming, seed=seed)
    sets_mode = any(isinstance(change, commands.SetMode) for change in start.changes)
    unattended = [] if sets_mode else [commands.SetMode(events.Mode.AUTO)]
    handling.begin(dispatcher, [*start.changes, *unattended])
    return play_out(dispatcher, sink, progress)


def hindsight(
    state: ShiftState, *, seconds: float = 10.0, seed: int = 0, progress: Progress | None = None
) -> ShiftState:
    """The best plan found with every request known from the start. It is no proven bound."""
    return solve(as_foreseen(state), seconds=seconds, seed=seed, progress=progress)


def as_foreseen(state: ShiftState) -> Scenario:
    """A shift's requests as they came in, but for those called off, on a day without mishaps."""
    called_off = (Status.CANCELLED, Status.NO_SHOW)
    requests = tuple(
        event.request
        for event in state.journal
        if isinstance(event, events.RequestReceived)
        and state.requests[event.request.id].status not in called_off
    )
    vehicles = tuple(
        replace(
            record.vehicle, shift_start=max(record.vehicle.shift_start, state.past[key][0].arrive)
        )
        for key, record in state.vehicles.items()
    )
    return replace(state.scenario, vehicles=vehicles, requests=requests)
