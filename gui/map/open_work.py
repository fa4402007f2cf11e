"""The next stop of every open request."""

import math
import time
from itertools import chain
from typing import NamedTuple

import numpy as np

from engine.model import Status, StopKind
from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.state import ShiftState
from engine.shift.views.punctuality import Punctuality, punctuality_of
from gui.map.crowd import Crowd
from gui.map.frame import FADED, Frame
from gui.map.ground import Ground
from gui.map.sprites import Mark

#: With fewer square pixels than this for each request in view, they are drawn small.
_ROOM_FOR_LARGE = 2500
_MOST_NAMED = 16
_INKS: dict[float, str] = {Mark.PENDING: "accent", Mark.AT_RISK: "at_risk", Mark.LATE: "late"}
_WARNINGS = {Punctuality.AT_RISK: Mark.AT_RISK, Punctuality.LATE: Mark.LATE}

#: A request's x, y and mark.
_Row = tuple[float, float, int]


class _Load(NamedTuple):
    """One vehicle's accepted requests, with the records that they were worked out from."""

    plan: tuple
    records: list[RequestRecord]
    ids: list[str]
    table: np.ndarray

    def is_true_to(self, vehicle: VehicleRecord, state: ShiftState) -> bool:
        present = state.requests.get
        return self.plan is vehicle.plan and all(present(r.request.id) is r for r in self.records)


class OpenWork:
    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        #: Those that were renewed longest ago come first.
        self._loads: dict[str, _Load | None] = {}
        self._pending: dict[str, tuple[RequestRecord, _Row]] = {}
        self.ids: list[str] = []
        self.positions = np.zeros((0, 2))
        self.marks = np.zeros(0)
        self._named: list[tuple[int, float, float]] = []

    def renew(self, state: ShiftState, seconds: float = math.inf) -> bool:
        """Returns whether `seconds` were enough for all vehicles. The rest come first next time."""
        is_whole = self._renew_loads(state, time.thread_time() + seconds)
        self._pending = {key: self._pending_row(state.requests[key]) for key in state.pending}
        rows = {key: row for key, (_, row) in self._pending.items()}
        for key in state.unassigned:
            rows[key] = (*self._ground.xy(state.requests[key].request.first.place), Mark.LATE.value)
        loads = [load for key in state.vehicles if (load := self._loads[key])]
        self.ids = [*rows, *chain.from_iterable(load.ids for load in loads)]
        table = np.concatenate([_table(rows), *(load.table for load in loads)])
        self.positions, self.marks = table[:, :2], table[:, 2]
        return is_whole

    def _renew_loads(self, state: ShiftState, deadline: float) -> bool:
        known = {key: load for key, load in self._loads.items() if key in state.vehicles}
        self._loads = dict.fromkeys(state.vehicles.keys() - known.keys()) | known
        for key, load in list(self._loads.items()):
            if load is None or not load.is_true_to(state.vehicles[key], state):
                del self._loads[key]
                self._loads[key] = self._load(state.vehicles[key], state)
                if time.thread_time() > deadline:
                    return False
        return True

    def _pending_row(self, record: RequestRecord) -> tuple[RequestRecord, _Row]:
        known = self._pending.get(record.request.id)
        if known and known[0] is record:
            return known
        return record, (*self._ground.xy(record.request.first.place), Mark.PENDING.value)

    def _load(self, vehicle: VehicleRecord, state: ShiftState) -> _Load:
        requests = state.requests
        stops = [(stop.request, stop) for stop in vehicle.plan if stop.request is not None]
        done_at = {request: stop.begin for request, stop in stops}
        rows: dict[str, _Row] = {}
        for request, stop in stops:
            if request not in rows and requests[request].status is not Status.PENDING:
                plain = Mark.PICKUP if stop.kind is StopKind.PICKUP else Mark.DROPOFF
                punctuality = punctuality_of(requests[request].request, done_at[request])
                mark = _WARNINGS.get(punctuality, plain)
                rows[request] = (*self._ground.xy(state.place_of(stop)), mark.value)
        records = [requests[request] for request in done_at]
        return _Load(vehicle.plan, records, list(rows), _table(rows))

    def paint(self, frame: Frame, fade: bool) -> None:
        camera, painter = frame.camera, frame.painter
        pixels = camera.pixels(self.positions)
        frame.targets.add_requests(pixels, self.ids)
        seen = camera.sees(pixels)
        most_large = camera.width * camera.height / _ROOM_FOR_LARGE
        painter.setOpacity(FADED if fade else 1)
        for mark in Mark:
            spots = pixels[seen & (self.marks == mark)]
            # In a crowd, those that need the dispatcher stay large for as long as they are few.
            crowd = seen.sum() if mark < Mark.AT_RISK else min(seen.sum(), 5 * len(spots))
            Crowd([frame.sprites.mark(mark, small=bool(crowd > most_large))]).put(painter, spots)
        painter.setOpacity(1)
        urgent = np.flatnonzero(seen & (self.marks >= Mark.AT_RISK))
        few = not fade and len(urgent) <= _MOST_NAMED
        self._named = [(i, pixels[i, 0], pixels[i, 1]) for i in urgent.tolist()] if few else []
        for _, x, y in self._named:
            frame.keep_clear(x, y)

    def paint_names(self, frame: Frame) -> None:
        """Of those that need the dispatcher, while they are few."""
        for index, x, y in self._named:
            frame.tag(frame.sprites.tag(self.ids[index], "panel", _INKS[self.marks[index]]), x, y)


def _table(rows: dict[str, _Row]) -> np.ndarray:
    return np.fromiter(chain.from_iterable(rows.values()), float).reshape(-1, 3)
