"""The results folder: `stops.csv`, `requests.csv` and `summary.json`."""

import json
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

from engine.formats.csv_text import guarded
from engine.formats.files import prepare_folder, write_text
from engine.model import InputError, Place, Status, StopKind
from engine.shift.bills import bills_of
from engine.shift.records import Halt, RequestRecord
from engine.shift.state import ShiftState
from engine.shift.transfers.stays import is_at_hub, left_at_hubs

_WHY_NOT_SERVED = {
    Status.PENDING: "Not yet accepted or rejected",
    Status.ACCEPTED: "Accepted, and not yet picked up",
    Status.ON_BOARD: "On board",
}

_AT_HUB = {StopKind.DROPOFF: "unload", StopKind.PICKUP: "load"}

_PLACE_COLUMNS: dict[str, tuple[str, Callable[[Place], str]]] = {
    "plane": ("x,y", lambda place: f"{place.x:.7f},{place.y:.7f}"),
    "straight": ("lat,lon", lambda place: f"{place.lat:.7f},{place.lon:.7f}"),
    "roads": ("lat,lon", lambda place: f"{place.lat:.7f},{place.lon:.7f}"),
    "matrix": ("place", lambda place: str(place.row)),
}


def prepare_results(folder: Path) -> None:
    """Fail now, and not after the work is done, if results cannot go there."""
    if (folder / "scenario.toml").exists():
        raise InputError(f"{folder} holds a scenario, whose requests.csv the results would replace")
    prepare_folder(folder)


def write_results(state: ShiftState, folder: Path) -> None:
    folder = Path(folder)
    prepare_results(folder)
    write_text(folder / "stops.csv", "".join(_stop_lines(state)))
    write_text(folder / "requests.csv", "".join(_request_lines(state)))
    if state.scenario.carriers:
        write_text(folder / "carriers.csv", "".join(_carrier_lines(state)))
    write_text(folder / "summary.json", json.dumps(summary(state), indent=2) + "\n")


def summary(state: ShiftState) -> dict[str, float]:
    figures = state.figures
    names = (
        *("requests", "served", "rejected", "vehicles_used", "km", "km_empty", "driving_minutes"),
        *("cancelled", "no_shows", "failed", "subcontracted", "carrier_cost"),
        *("served_late", "late_minutes", "mean_wait", "revenue", "cost"),
    )
    totals = {name: getattr(figures, name) for name in names}
    if state.scenario.hubs:
        left = left_at_hubs(state)
        totals |= {"transfers": len(left), "hub_fees": sum(stay.hub.fee for stay in left)}
    return {name: round(total, 6) for name, total in totals.items()}


def halts_of(state: ShiftState, vehicle: str) -> Iterator[tuple[StopKind, Halt, float]]:
    """Each halt of a vehicle's past, with the kind to show and when the vehicle really left."""
    halts, leg = state.past[vehicle], state.vehicles[vehicle].leg
    for halt, following in pairwise(halts):
        # A vehicle that set out again had not ended after all.
        yield StopKind.WAYPOINT if halt.kind is StopKind.END else halt.kind, halt, following.leave
    yield halts[-1].kind, halts[-1], halts[-1].finish if leg is None else leg.leave


def outcome(record: RequestRecord) -> tuple[str, str]:
    """A request's status in the results, and the reason if it is not served."""
    status = record.status
    if status is Status.SERVED:
        return "served", ""
    if status is Status.ACCEPTED and record.vehicle is None:
        return "open", "Accepted, and without a vehicle"
    if status is Status.ON_BOARD and record.is_split:
        return "open", "On its way, by a hub"
    if status.is_open:
        return "open", _WHY_NOT_SERVED[status]
    return status.value, record.reason or status.value.capitalize()


def _stop_lines(state: ShiftState) -> Iterator[str]:
    columns, position = _PLACE_COLUMNS[state.scenario.travel.kind]
    yield f"vehicle,kind,request,{columns},arrive,begin,depart\n"
    for vehicle in state.past:
        name = guarded(vehicle)
        for kind, halt, depart in halts_of(state, vehicle):
            word, request = str(kind), ""
            if halt.request is not None:
                record = state.requests[halt.request]
                word = _AT_HUB[kind] if is_at_hub(state, record, kind, halt.place) else word
                request = guarded(record.whole)
            times = f"{halt.arrive:.5f},{halt.begin:.5f},{depart:.5f}"
            yield f"{name},{word},{request},{position(halt.place)},{times}\n"


def _request_lines(state: ShiftState) -> Iterator[str]:
    yield "id,status,reason,vehicle\n"
    for key, record in state.requests.items():
        status, reason = outcome(record)
        vehicle = guarded(record.vehicle or "")
        yield f"{guarded(key)},{status},{guarded(reason)},{vehicle}\n"


def _carrier_lines(state: ShiftState) -> Iterator[str]:
    yield "carrier,requests,load,owed\n"
    for bill in bills_of(state):
        yield f"{guarded(bill.carrier.id)},{len(bill.items)},{bill.load:.12g},{bill.owed:.6f}\n"
