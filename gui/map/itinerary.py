"""The stops and legs to show for what is selected."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from engine.model import Place, PlannedStop, StopKind
from engine.routing.quote import Offer
from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.state import ShiftState
from engine.shift.views.punctuality import Punctuality, punctuality_of
from engine.travel import Path


class Line(Enum):
    """The later ones are drawn on top."""

    #: Driven already, dropped by the offer, or after the selected request is done.
    ASIDE = auto()
    #: Of a request that no vehicle has.
    WISHED = auto()
    PLANNED = auto()
    OFFERED = auto()


class Way(NamedTuple):
    """What `Travel.path` is asked."""

    start: Place
    end: Place
    profile: str | None


class Stretch(NamedTuple):
    way: Way
    line: Line
    #: As logged, for a leg that has been driven.
    driven: Path | None = None


class Call(NamedTuple):
    """A stop as it is marked."""

    place: Place
    kind: StopKind
    request: str | None
    number: int | None = None
    at: float | None = None
    punctuality: Punctuality = Punctuality.ON_TIME


class Itinerary(NamedTuple):
    stretches: list[Stretch]
    calls: list[Call]


def itinerary_of(
    state: ShiftState, vehicle: str | None, request: RequestRecord | None, offer: Offer | None
) -> Itinerary:
    """The leg that the vehicle is driving is left out, as it shrinks from frame to frame."""
    record = state.vehicles.get(vehicle or "")
    shown = Itinerary([], [])
    if record is not None and (request is None or request.status.is_open):
        shown = (
            _planned(state, record, request) if offer is None else _offered(state, record, offer)
        )
    if request is None:
        return shown
    key = request.request.id
    if record is None and not request.request.is_visit:
        way = Way(request.request.first.place, request.request.last.place, None)
        shown.stretches.append(Stretch(way, Line.WISHED))
    if record is not None and request.picked_up is not None:
        shown.stretches.extend(_driven(state, record, request))
    numbered = {call.kind for call in shown.calls if call.request == key}
    ends = (
        (StopKind.PICKUP, request.request.pickup, request.picked_up),
        (StopKind.DROPOFF, request.request.dropoff, request.dropped_off),
    )
    for kind, task, at in ends:
        if task is not None and kind not in numbered:
            shown.calls.append(Call(task.place, kind, key, at=at))
    return shown


def _planned(state: ShiftState, record: VehicleRecord, request: RequestRecord | None) -> Itinerary:
    ways = _ways(state, record, record.plan)
    own = [
        i for i, stop in enumerate(record.plan) if request and stop.request == request.request.id
    ]
    last = max(own, default=len(ways))
    stretches = [
        Stretch(way, Line.ASIDE if i > last else Line.PLANNED) for i, way in enumerate(ways)
    ]
    return Itinerary(stretches, _calls(state, record.plan))


def _offered(state: ShiftState, record: VehicleRecord, offer: Offer) -> Itinerary:
    """A request that is placed tentatively is in the present plan too, and so is not dashed."""
    present = dict(zip(_links(record.plan), _ways(state, record, record.plan), strict=True))
    offered = _ways(state, record, offer.plan, offer.origin)
    stretches = [
        Stretch(present.pop(link), Line.PLANNED) if link in present else Stretch(way, Line.OFFERED)
        for link, way in zip(_links(offer.plan), offered, strict=True)
    ]
    stretches += [Stretch(way, Line.ASIDE) for way in present.values()]
    return Itinerary(stretches, _calls(state, offer.plan))


def _links(plan: Sequence[PlannedStop]) -> list[tuple]:
    """Each leg, named by the stops at its ends."""
    stops = [(stop.kind, stop.request, stop.place) for stop in plan]
    return list(zip([None, *stops], stops, strict=False))


def _ways(
    state: ShiftState,
    record: VehicleRecord,
    plan: Sequence[PlannedStop],
    start: Place | None = None,
) -> list[Way]:
    start = start or (record.leg.to if record.leg else record.place)
    ends = [state.place_of(stop) for stop in plan]
    return [Way(a, b, record.vehicle.profile) for a, b in zip([start, *ends], ends, strict=False)]


def _calls(state: ShiftState, plan: Sequence[PlannedStop]) -> list[Call]:
    calls = []
    last_stops = {stop.request: stop for stop in plan}
    for number, stop in enumerate((stop for stop in plan if stop.request), start=1):
        call = Call(state.place_of(stop), stop.kind, stop.request, number, stop.begin)
        if stop.request is not None and last_stops[stop.request] is stop:
            request = state.requests[stop.request].request
            call = call._replace(punctuality=punctuality_of(request, stop.begin))
        calls.append(call)
    return calls


def _driven(state: ShiftState, record: VehicleRecord, request: RequestRecord) -> list[Stretch]:
    """The legs on which the request was on board."""
    halts = state.past[record.vehicle.id]
    own = [i for i, halt in enumerate(halts) if halt.request == request.request.id]
    if not own:
        return []
    last = len(halts) - 1 if request.dropped_off is None else own[-1]
    line = Line.ASIDE if request.status.is_open else Line.PLANNED
    return [
        Stretch(
            Way(halts[i - 1].place, halts[i].place, record.vehicle.profile), line, halts[i].path
        )
        for i in range(own[0] + 1, last + 1)
    ]
