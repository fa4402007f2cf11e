"""The plan and the outcomes as spreadsheets. Each reads back as a request sheet."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from engine.formats.exports.itinerary import Call, itinerary
from engine.formats.exports.spreadsheet import Page, write_spreadsheet
from engine.formats.results import outcome, summary
from engine.formats.sheets.fields import is_time
from engine.formats.sheets.timebase import Timebase
from engine.formats.tables import request_table, vehicle_table
from engine.model import Request, Scenario, StopKind
from engine.shift.state import ShiftState

_POSITIONS = {"plane": ("x", "y"), "matrix": ("row",)}
_STOP_COLUMNS = ("vehicle", "stop", "kind", "request", "state", "arrive", "begin", "depart", "km")


def write_plan(state: ShiftState, path: Path) -> None:
    """Each request that a vehicle has, pinned to it in the order of its stops."""
    days = {vehicle: itinerary(state, vehicle) for vehicle in state.vehicles}
    requests: dict[str, Request] = {}
    begins: dict[str, dict[StopKind, float]] = {}
    for vehicle, calls in days.items():
        for number, call in enumerate(calls):
            if call.request is not None:
                request = requests.get(call.request.id, call.request)
                task = replace(getattr(request, call.kind), order=float(number))
                requests[request.id] = replace(request, vehicle=vehicle, **{call.kind.value: task})
                begins.setdefault(request.id, {})[call.kind] = call.begin
    times = _Times(state.scenario)
    extra = [
        (times.cell(begin.get(StopKind.PICKUP)), times.cell(begin.get(StopKind.DROPOFF)))
        for begin in begins.values()
    ]
    rows = _requests(state, list(requests.values()), [("pickup_eta", "dropoff_eta"), *extra])
    pages = {"Requests": rows, "Stops": _stops(state, days), "Vehicles": _vehicles(state)}
    write_spreadsheet(pages, Path(path))


def write_outcomes(state: ShiftState, path: Path) -> None:
    """Every request, with what became of it."""
    times, records = _Times(state.scenario), state.requests.values()
    extra: list[Sequence[Any]] = [("status", "reason", "carried_by", "picked_up", "dropped_off")]
    extra += [
        (*outcome(record), record.vehicle, *map(times.cell, (record.picked_up, record.dropped_off)))
        for record in records
    ]
    days = {key: [call for call in itinerary(state, key) if call.done] for key in state.vehicles}
    pages: dict[str, Page] = {
        "Requests": _requests(state, [record.request for record in records], extra),
        "Stops": _stops(state, days),
        "Vehicles": _vehicles(state),
        "Summary": [("figure", "value"), *summary(state).items()],
    }
    write_spreadsheet(pages, Path(path))


class _Times:
    """Local dates and times, or minutes for a scenario that has no start."""

    def __init__(self, scenario: Scenario) -> None:
        self._base = Timebase.of(scenario)

    def cell(self, minute: float | None) -> datetime | float | None:
        if minute is None or self._base.form == "minutes":
            return minute and round(minute, 6)
        return self._base.local(round(minute * 60) / 60)

    def dated(self, rows: Sequence[Sequence[Any]]) -> Page:
        header, *body = rows
        timed = list(map(is_time, map(str, header)))
        yield header
        for row in body:
            yield [self.cell(at) if flag else at for at, flag in zip(row, timed, strict=True)]


def _requests(state: ShiftState, requests: list[Request], extra: Sequence[Sequence[Any]]) -> Page:
    rows = _Times(state.scenario).dated(request_table(requests, state.scenario.travel.kind))
    return ([*row, *more] for row, more in zip(rows, extra, strict=True))


def _vehicles(state: ShiftState) -> Page:
    vehicles = [record.vehicle for record in state.vehicles.values()]
    return _Times(state.scenario).dated(vehicle_table(vehicles, state.scenario.travel.kind))


def _stops(state: ShiftState, days: dict[str, list[Call]]) -> Iterator[Sequence[Any]]:
    times = _Times(state.scenario)
    parts = _POSITIONS.get(state.scenario.travel.kind, ("lat", "lon"))
    position = ["place" if part == "row" else part for part in parts]
    yield (*_STOP_COLUMNS, "address", "name", "phone", "notes", *position)
    for vehicle, calls in days.items():
        for number, call in enumerate(calls):
            key, notes = (call.request.id, call.request.notes) if call.request else ("", "")
            yield (
                *(vehicle, number, call.kind.value, key, "done" if call.done else "planned"),
                *map(times.cell, (call.arrive, call.begin, call.depart)),
                *(round(call.km, 3), call.place.label, *call.contact, notes),
                *(getattr(call.place, part) for part in parts),
            )
