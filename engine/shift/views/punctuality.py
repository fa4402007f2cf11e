"""Who will be on time."""

from enum import StrEnum

from engine.model import Request
from engine.shift.alerts import RISK_MARGIN
from engine.shift.records import RequestRecord
from engine.shift.state import ON_TIME, ShiftState


class Punctuality(StrEnum):
    """Each value is also the name of its colour."""

    ON_TIME = "on_time"
    AT_RISK = "at_risk"
    LATE = "late"


def deadline_of(request: Request) -> float | None:
    limits = [limit for limit in (request.due, request.last.latest) if limit is not None]
    return min(limits, default=None)


def punctuality_of(request: Request, dropoff_at: float, done: bool = False) -> Punctuality:
    deadline = deadline_of(request)
    if deadline is None:
        return Punctuality.ON_TIME
    if dropoff_at - deadline > ON_TIME:
        return Punctuality.LATE
    if not done and deadline - dropoff_at < RISK_MARGIN:
        return Punctuality.AT_RISK
    return Punctuality.ON_TIME


def planned_times(state: ShiftState) -> dict[str, tuple[float, float]]:
    """For each request in a plan, when service began or will begin at its first and last stop."""
    times: dict[str, tuple[float, float]] = {}
    for vehicle in state.vehicles.values():
        for stop in vehicle.plan:
            if (key := stop.request) is None:
                continue
            first = times[key][0] if key in times else state.requests[key].picked_up
            times[key] = (stop.begin if first is None else first, stop.begin)
    for leg in [key for key in times if key in state.legs]:
        whole = state.requests[state.legs[leg].whole]
        if (both := times_ahead(state, whole)) is not None:
            times[whole.request.id] = both
    return times


def times_ahead(state: ShiftState, record: RequestRecord) -> tuple[float, float] | None:
    """The same for one request, if its last stop is in a plan."""
    begins: list[float] = []
    for part in state.parts_of(record.request.id):
        plan = state.vehicles[part.vehicle].plan if part.vehicle else ()
        if not (own := [stop.begin for stop in plan if stop.request == part.request.id]):
            return None
        begins += own
    if not begins:
        return None
    return begins[0] if record.picked_up is None else record.picked_up, begins[-1]
