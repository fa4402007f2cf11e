"""The customer's page. It names no vehicle, person or address, nor a reason, which might."""

from typing import Any

from fastapi import APIRouter, Request, Response

from engine.link.access import CustomersRequest, TheGateway, request_of
from engine.link.phones.pages import page
from engine.link.refusals import Refusal
from engine.model import Status
from engine.model.history import Window
from engine.shift.records import RequestRecord
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.shift.views.possible import stands_at
from engine.shift.views.punctuality import times_ahead
from engine.shift.views.units import duration

router = APIRouter(include_in_schema=False)

_HEADLINES = {
    Status.PENDING: tr("Waiting to be confirmed"),
    Status.ON_BOARD: tr("On its way"),
    Status.SERVED: tr("Completed"),
    Status.REJECTED: tr("We could not take this order"),
    Status.CANCELLED: tr("Cancelled"),
    Status.NO_SHOW: tr("We came, but found nobody there"),
    Status.FAILED: tr("Not delivered, and taken back"),
    Status.SUBCONTRACTED: tr("Handed to a partner carrier"),
}


@router.get("/c/{token}")
async def show_page(request: Request) -> Response:
    return page("customer.html", request, request_of)


@router.get("/c/{token}/status", response_model=None)
async def show_status(gateway: TheGateway, key: CustomersRequest) -> dict[str, Any]:
    snapshot = gateway.snapshot
    state, record = snapshot.state, snapshot.state.requests.get(key)
    if record is None and key not in snapshot.reserved_ids:
        raise Refusal(404, "This link is not valid.")
    status = Status.PENDING if record is None else record.status
    return {
        "company": state.scenario.name,
        "request": key,
        "status": status,
        "open": status.is_open,
        "headline": _HEADLINES[status] if record is None else _headline(state, record),
        "steps": [] if record is None else _steps(snapshot, record),
    }


def _headline(state: ShiftState, record: RequestRecord) -> str:
    if record.status in (Status.ACCEPTED, Status.ON_BOARD) and record.vehicle is not None:
        if record.returning:
            return tr("Not delivered, and on its way back")
        vehicle = state.vehicles[record.vehicle]
        stop = next(iter(vehicle.plan), None)
        if stop and stop.request == record.request.id and stands_at(state, vehicle, stop):
            return tr("The driver has arrived")
        if record.failed_deliveries:
            return tr("Nobody was in, so we will try again")
    return _HEADLINES.get(record.status, tr("Confirmed"))


def _steps(snapshot: Snapshot, record: RequestRecord) -> list[dict[str, Any]]:
    if record.status not in (Status.ACCEPTED, Status.ON_BOARD, Status.SERVED):
        return []
    first, last = _expected(snapshot.state, record)
    steps, promise = [], record.promise
    if not record.request.is_visit:
        window = promise.pickup if promise else None
        steps.append(_step(snapshot, tr("Pickup"), record.picked_up, first, window))
    if not record.returning:
        name = tr("Visit") if record.request.is_visit else tr("Drop-off")
        window = promise.dropoff if promise and not record.failed_deliveries else None
        steps.append(_step(snapshot, name, record.dropped_off, last, window))
    return steps


def _expected(state: ShiftState, record: RequestRecord) -> tuple[float | None, float | None]:
    if record.vehicle is None or state.ended:
        return None, None
    return times_ahead(state, record) or (None, None)


def _step(
    snapshot: Snapshot,
    name: str,
    actual: float | None,
    expected: float | None,
    window: Window | None,
) -> dict[str, Any]:
    step = {"name": name, "done": actual is not None, "time": "", "remark": "", "promise": ""}
    now, calendar = snapshot.now, snapshot.state.scenario.calendar
    if actual is None and window is not None:
        ends = dict.fromkeys(map(calendar.clock, (window.start, window.end)))
        step["promise"] = tr("Promised {time}").format(time="–".join(ends))
    if actual is None and expected is None:
        return step | {"remark": tr("The time is yet to be set")}
    minute = max(now, expected or 0.0) if actual is None else actual
    if (day := calendar.local(minute).date()) != calendar.local(now).date():
        step["remark"] = f"{day:%A} {day.day} {day:%B}"
    elif actual is None:
        soon = tr("in about {time}").format(time=duration(minute - now))
        step["remark"] = soon if minute - now >= 1 else tr("any moment now")
    return step | {"time": calendar.clock(minute)}
