"""One vehicle's stops, as its driver's page shows them."""

from typing import Any

from engine.model import PlannedStop, StopKind, task_of
from engine.shift.gps import is_tracked
from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.shift.views.possible import stands_at
from engine.shift.views.road import gps_line
from engine.shift.views.transfers import hub_action, other_leg_note
from engine.shift.views.units import duration
from engine.shift.views.vehicles import rescue_note
from engine.shift.views.wording import Wording, joined, sentence, stop_name


def plan_of(snapshot: Snapshot, vehicle: str, words: Wording) -> dict[str, Any]:
    state = snapshot.state
    record = state.vehicles[vehicle]
    ahead = record.plan if record.serving is None else (record.serving, *record.plan)
    stops = [_stop(state, record, stop, words) for stop in ahead]
    served = (halt for halt in state.past[vehicle] if halt.request is not None)
    return {
        "shift": state.epoch,
        "vehicle": vehicle,
        "title": joined(record.vehicle.driver, state.scenario.name),
        "ended": state.ended,
        "broken": record.broken_at is not None,
        "gps": gps_line(record, snapshot.now).text if is_tracked(state) else None,
        "stops": stops,
        # So that a stop which the desk has marked is not announced as taken away.
        "served": [_key(state.requests[halt.request or ""], halt.kind) for halt in served],
    }


def _key(record: RequestRecord, kind: StopKind) -> str:
    return f"{kind} {_attempt(record, kind)} {record.request.id}"


def _attempt(record: RequestRecord, kind: StopKind) -> int:
    return record.failed_deliveries if kind is StopKind.DROPOFF else 0


def _stop(
    state: ShiftState, vehicle: VehicleRecord, stop: PlannedStop, words: Wording
) -> dict[str, Any]:
    place = state.place_of(stop)
    shown = {
        "key": stop.kind,
        "kind": stop.kind,
        "action": stop_name(stop.kind),
        "place": words.place(place),
        "lat": place.lat,
        "lon": place.lon,
        "time": words.clock(stop.begin),
    }
    if stop.request is None:
        length = duration(stop.finish - stop.begin) if stop.kind is StopKind.BREAK else ""
        return shown | {"terms": length}
    arrived = stands_at(state, vehicle, stop)
    record = state.requests[stop.request]
    handover = rescue_note(state, record, stop.kind) or other_leg_note(
        state, record, stop.kind, words
    )
    return shown | _work(record, stop.kind, words) | {"handover": handover, "arrived": arrived}


def _work(record: RequestRecord, kind: StopKind, words: Wording) -> dict[str, Any]:
    request, task = record.request, task_of(record.request, kind)
    is_last = kind is StopKind.DROPOFF or request.is_visit
    contacts = [(request.name, request.phone), (request.dropoff_name, request.dropoff_phone)]
    if kind is StopKind.DROPOFF and not record.returning:
        contacts.reverse()
    # A passenger, who has no one waiting, is the contact at both ends.
    name, phone = contacts[0] if any(contacts[0]) or not is_last else contacts[1]
    window = words.period(task.earliest if task.earliest > request.received else None, task.latest)
    is_due = is_last and request.due is not None
    due = tr("due {time}").format(time=words.clock(request.due)) if is_due else ""
    loads = [] if request.is_visit else [tr("load {amount:g}").format(amount=request.load)]
    loads += [f"{amount:g} {unit}" for unit, amount in request.named_loads if amount]
    return {
        "key": _key(record, kind),
        "request": request.id,
        "attempt": _attempt(record, kind),
        "action": _action(record, kind),
        "terms": sentence(joined(window, due, *loads)),
        "name": name,
        "phone": phone,
        "notes": request.notes,
        "last": is_last,
    }


def _action(record: RequestRecord, kind: StopKind) -> str:
    if record.request.is_visit:
        return tr("Visit")
    if kind is StopKind.DROPOFF and record.failed_deliveries:
        return tr("Take back") if record.returning else tr("Try again")
    return hub_action(record, kind) or stop_name(kind)
