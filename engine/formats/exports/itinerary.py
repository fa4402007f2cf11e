"""Each vehicle's day as one list: what it has done, then what it is to do."""

from typing import NamedTuple

from engine.formats.results import halts_of
from engine.model import Place, Request, StopKind
from engine.shift.state import ShiftState
from engine.travel import Path


class Call(NamedTuple):
    kind: StopKind
    request: Request | None
    place: Place
    arrive: float
    begin: float
    finish: float
    depart: float
    #: The leg that leads here: its length and, once it has been driven, its streets.
    km: float
    path: Path | None
    done: bool

    @property
    def contact(self) -> tuple[str, str]:
        """The name and phone to ask for here."""
        request = self.request
        if request is None:
            return "", ""
        if self.kind is StopKind.DROPOFF and (request.dropoff_name or request.dropoff_phone):
            return request.dropoff_name, request.dropoff_phone
        return request.name, request.phone


def itinerary(state: ShiftState, vehicle: str) -> list[Call]:
    def request(key: str | None) -> Request | None:
        return None if key is None else state.requests[key].request

    calls = []
    for kind, halt, depart in halts_of(state, vehicle):
        times = halt.arrive, halt.begin, halt.finish, depart
        calls.append(
            Call(kind, request(halt.request), halt.place, *times, halt.km, halt.path, True)
        )
    plan = state.vehicles[vehicle].plan
    if plan and state.vehicles[vehicle].leg is None:
        calls[-1] = calls[-1]._replace(depart=max(calls[-1].depart, plan[0].leave))
    for at, stop in enumerate(plan, start=1):
        depart = plan[at].leave if at < len(plan) else stop.finish
        times = stop.arrive, stop.begin, stop.finish, depart
        place = state.place_of(stop)
        calls.append(Call(stop.kind, request(stop.request), place, *times, stop.km, None, False))
    return calls
