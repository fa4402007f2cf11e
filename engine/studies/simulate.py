"""A shift played at full speed, in Auto."""

import math

from engine.model import Scenario
from engine.routing.warm_up import warm_up
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Mode
from engine.shift.ledger import Ledger
from engine.shift.sink import EventSink
from engine.shift.state import ShiftState
from engine.travel import Progress, open_travel

#: Events stored together. Nobody is told of them, so none need be on disk sooner.
_BATCH = 5000


def simulate(
    scenario: Scenario,
    *,
    seed: int = 0,
    sink: EventSink | None = None,
    progress: Progress | None = None,
) -> ShiftState:
    """Requests are revealed as they are received, and the seed fixes the whole shift."""
    travel = open_travel(scenario, progress)
    if progress is not None:
        warm_up(progress)
    ledger = Ledger.opening(scenario, Mode.AUTO)
    return play_out(Dispatcher(ledger, travel, scenario.requests, seed=seed), sink, progress)


def play_out(
    dispatcher: Dispatcher, sink: EventSink | None, progress: Progress | None
) -> ShiftState:
    ledger, expected = dispatcher.ledger, len(dispatcher.upcoming)
    while dispatcher.next_time < math.inf:
        dispatcher.step()
        if len(ledger.unsaved) >= _BATCH:
            ledger.save(sink)
            if progress is not None and expected:
                progress("Playing the shift", 1 - len(dispatcher.upcoming) / expected)
    ledger.save(sink)
    return ledger.state
