"""When loads lie at a hub, and so when it has room."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from engine.model import Hub, Place, PlannedStop, Status, StopKind
from engine.model.handover import MOMENT, Handover
from engine.shift.folds.transfers import hub_of
from engine.shift.records import Halt, RequestRecord
from engine.shift.state import ShiftState

_LOAD_TOLERANCE = 1e-9


class Stay(NamedTuple):
    """A load takes up room from the beginning of unloading to that of loading."""

    handover: Handover
    hub: Hub
    load: float
    #: As done or planned; `None` for a leg that has no vehicle.
    unloading: Halt | PlannedStop | None
    loading: Halt | PlannedStop | None
    is_there: bool

    @property
    def begins(self) -> float:
        return math.inf if self.unloading is None else self.unloading.begin

    @property
    def ends(self) -> float:
        return math.inf if self.loading is None else self.loading.begin


def stay_of(state: ShiftState, key: str) -> Stay:
    record = state.requests[key]
    handover = record.handover
    assert handover is not None
    first, second = handover.legs
    return Stay(
        handover,
        hub_of(state, handover.hub),
        record.request.load,
        _at_hub(state, first, StopKind.DROPOFF),
        _at_hub(state, second, StopKind.PICKUP),
        state.requests[first].dropped_off is not None and key in state.passing,
    )


def stays(state: ShiftState) -> list[Stay]:
    """Those that are under way or still to come."""
    return [stay_of(state, key) for key in state.passing]


def left_at_hubs(state: ShiftState) -> list[Stay]:
    """Of every load that has been unloaded at a hub, and so has paid its fee."""
    done = (leg for leg in state.legs.values() if leg.ends_at_hub and leg.status is Status.SERVED)
    return [stay_of(state, leg.whole) for leg in done]


def is_at_hub(state: ShiftState, record: RequestRecord, kind: StopKind, place: Place) -> bool:
    """For a stop of a request or a leg. One that was stranded is picked up again elsewhere."""
    if record.handover is None or not record.is_leg:
        return False
    is_hub_end = record.ends_at_hub == (kind is StopKind.DROPOFF)
    return is_hub_end and place.spot == hub_of(state, record.handover.hub).place.spot


def _at_hub(state: ShiftState, leg: str, kind: StopKind) -> Halt | PlannedStop | None:
    record = state.requests[leg]
    done = record.picked_up if kind is StopKind.PICKUP else record.dropped_off
    if done is None:
        plan = state.vehicles[record.vehicle].plan if record.vehicle else ()
        return next((stop for stop in plan if (stop.request, stop.kind) == (leg, kind)), None)
    # After a breakdown, the vehicle that has the leg is not the one that loaded it.
    for vehicle in filter(None, (record.vehicle, *state.vehicles)):
        for halt in reversed(state.past[vehicle]):
            if (halt.request, halt.kind, halt.begin) == (leg, kind, done):
                serving = state.vehicles[vehicle].serving
                return serving if serving and halt is state.past[vehicle][-1] else halt
            if halt.finish < done:
                break
    return None


def fits(hub: Hub, load: float) -> bool:
    return hub.storage is None or load <= hub.storage + _LOAD_TOLERANCE


def rooms(state: ShiftState, hub: Hub, load: float) -> Iterator[tuple[float, float]]:
    """From when until when a hub can take one more load, given the room it has promised."""
    if not fits(hub, load):
        return
    changes = []
    for stay in stays(state) if hub.storage is not None else ():
        if stay.hub is hub:
            opens = min(stay.handover.opens, stay.begins)
            closes = max(stay.handover.closes or 0.0, stay.ends)
            changes += [(opens - MOMENT, stay.load), (closes + MOMENT, -stay.load)]
    free_since: float | None = 0.0
    for time, change in sorted(changes):
        load += change
        if free_since is not None and not fits(hub, load):
            yield free_since, time
            free_since = None
        elif free_since is None and fits(hub, load):
            free_since = time
    if free_since is not None and free_since < math.inf:
        yield free_since, math.inf
