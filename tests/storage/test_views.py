import sqlite3
from contextlib import closing

import pytest

from engine.model import StopKind
from engine.storage.log import ShiftLog
from engine.studies.simulate import simulate
from tests.storage.real_shifts import busy_day
from tests.storage.shifts import steps, write


def query(path, sql):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(sql).fetchall()


@pytest.fixture(scope="module", params=[1, 2])
def played(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("views") / "day.shift"
    with ShiftLog.create(path, batched=True) as log:
        return path, simulate(busy_day(request.param, requests=40), sink=log)


def test_the_requests_view_agrees_with_the_state(played):
    path, state = played
    rows = query(path, "SELECT id, status, vehicle, coalesce(dropped_off, picked_up) FROM requests")
    records = state.requests.items()
    assert set(rows) == {(key, r.status.value, r.vehicle, r.dropped_off) for key, r in records}
    assert {status for _, status, *_ in rows} == {"served", "rejected"}


def test_the_stops_view_agrees_with_the_state(played):
    path, state = played
    rows = query(path, 'SELECT vehicle, kind, request, "begin", finish FROM stops')
    assert set(rows) == {
        (vehicle, halt.kind.value, halt.request, halt.begin, halt.finish)
        for vehicle, halts in state.past.items()
        for halt in halts
        if halt.kind not in (StopKind.START, StopKind.WAYPOINT)
    }


def test_the_vehicles_view_agrees_with_the_state(played):
    path, state = played
    km = {vehicle: sum(halt.km for halt in halts) for vehicle, halts in state.past.items()}
    assert dict(query(path, "SELECT id, km FROM vehicles")) == pytest.approx(km)
    assert query(path, "SELECT sum(requests) FROM vehicles") == [(state.figures.served,)]


def test_a_request_on_board_is_open(path):
    write(path, list(steps(1))[:5])
    assert query(path, "SELECT status, picked_up, dropped_off FROM requests") == [
        ("open", 11.0, None)
    ]
