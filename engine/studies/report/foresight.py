"""How a shift's promises were kept, and how much look-ahead was used."""

from statistics import fmean
from typing import NamedTuple

from engine.model import Status
from engine.shift import events
from engine.shift.promises import arrivals
from engine.shift.state import ShiftState


class Foresight(NamedTuple):
    #: Those whose stops have been reached, and how.
    windows: int
    held: int
    early: int
    late: int
    #: Means in minutes: of the windows, and of how far off the expected and the planned time were.
    width: float | None
    error: float | None
    bare_error: float | None
    #: The requests that were decided with a forecast, and those of them that were rejected.
    forecasts: int
    rejected: int


def foresight_of(state: ShiftState) -> Foresight:
    met = [pair for record in state.requests.values() for pair in arrivals(record)]
    missed = [(window, at) for window, at in met if not window.holds(at)]
    late = sum(at > window.end for window, at in missed)
    weighed = {event.request for event in state.journal if isinstance(event, events.LookedAhead)}
    return Foresight(
        windows=len(met),
        held=len(met) - len(missed),
        early=len(missed) - late,
        late=late,
        width=_mean([window.end - window.start for window, _ in met]),
        error=_mean([abs(at - window.expected) for window, at in met]),
        bare_error=_mean([abs(at - window.planned) for window, at in met]),
        forecasts=len(weighed),
        rejected=sum(state.requests[key].status is Status.REJECTED for key in weighed),
    )


def _mean(values: list[float]) -> float | None:
    return fmean(values) if values else None
