"""What the apps send, in the shapes that their sources give."""

import pytest
from pytest import approx

from engine.link.phones.fixes import Reading, read_message
from engine.shift import events
from engine.storage import open_replay
from tests.link.served import OPENED
from tests.polling import wait_until
from tests.shift.bench import line, van
from tests.shift.earth import east_of, errand, spot, town

JSON = (
    '{"location": {"timestamp": "2026-03-02T06:00:00.000Z", "is_moving": true, "extras": {},'
    '"coords": {"latitude": 60.1, "longitude": 24.9, "accuracy": 8, "speed": -1, "heading": -1},'
    '"_": "&id=T&lat=60.1&lon=24.9&"}, "device_id": "T"}'
)


@pytest.mark.parametrize(
    ("query", "body"),
    [
        ("id=T&timestamp=1772431200&lat=60.1&lon=24.9&speed=9.7&accuracy=8.0&batt=80.0", ""),
        ("id=T&lat=60.1&lon=24.9&timestamp=1772431200000&accuracy=8.0", ""),
        ("deviceid=T&location=60.1,24.9&timestamp=2026-03-02%2006:00:00&accuracy=8", ""),
        ("id=T&lat=60.1&lon=24.9&timestamp=2026-03-02T08:00:00+02:00&accuracy=8", ""),
        ("", "id=T&lat=60.1&lon=24.9&timestamp=1772431200&accuracy=8.0&charge=false"),
        ("", JSON),
    ],
)
def test_every_form_says_the_same(query, body):
    assert read_message(query, body.encode()) == ("T", [Reading(OPENED, 60.1, 24.9, 8.0)])


@pytest.mark.parametrize(
    ("query", "body"),
    [
        ("timestamp=1772431200", ""),
        ("lat=0&lon=0", ""),
        ("lat=91&lon=24", ""),
        ("lat=nan&lon=24", ""),
        ("lat=60&lon=24&valid=false", ""),
        ("lat=60&lon=24&timestamp=soon", ""),
        ("", '{"location": [7, {"coords": {"latitude": [], "longitude": 1e999}}]}'),
        ("", '{"location": {"timestamp": {}, "coords": {"latitude": 60, "longitude": 24}}}'),
        ("", '{"location": '),
    ],
)
def test_what_is_no_position_is_left_out(query, body):
    assert read_message(f"id=T&{query}", body.encode()) == ("T", [])


def fix(east, seconds):
    return {"lat": spot(east).lat, "lon": spot(east).lon, "timestamp": int(OPENED + seconds)}


def test_a_token_moves_its_own_vehicle_and_a_replay_shows_where_it_was(serve):
    served = serve(town(errand("r", 10, 20)))
    token, vehicles = served.driver_token("A"), lambda: served.state.vehicles
    served.advance(1)
    assert served.http.get("/gps", params={"id": token, **fix(0.5, 60)}).status_code == 200
    wait_until(lambda: vehicles()["A"].seen)
    served.advance(4)
    assert served.http.post(f"/d/{token}", data={"id": "B", **fix(2, 300)}).status_code == 200
    wait_until(lambda: vehicles()["A"].plan[0].begin == approx(13, abs=0.01))
    assert vehicles()["B"].seen is None
    served.restart()
    replay = open_replay(served.path)
    were = [east_of(replay.at(minute).state.vehicles["A"].seen) for minute in (2, 5)]
    assert were == approx([0.5, 2], abs=0.01)


def test_only_a_wrong_token_is_refused_so_no_bad_fix_is_sent_for_ever(serve):
    served = serve(town(errand("r", 10, 20)))
    token = served.driver_token("A")
    for useless in ({}, fix(1, -1e9), fix(1, 1e15), fix(900, 0)):
        assert served.http.post("/gps", params={"id": token, **useless}).status_code == 200
    for wrong in ("", "A", served.customer_token("r")):
        assert served.http.post("/gps", params={"id": wrong, **fix(0, 0)}).status_code == 401
    served.advance(1)
    served.http.post("/gps", params={"id": token, **fix(1, 60)})
    wait_until(lambda: served.state.vehicles["A"].seen)
    log = open_replay(served.path).all_events()
    assert [len(e.sightings) for e in log if isinstance(e, events.VehiclesSighted)] == [1]


def test_a_shift_on_a_plane_says_that_it_takes_no_positions(serve):
    served = serve(line([van("A", 0)]))
    answer = served.http.get("/gps", params={"id": served.driver_token("A"), **fix(0, 0)})
    assert (answer.status_code, answer.text[:7]) == (200, "Ignored")
