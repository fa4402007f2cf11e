"""The orders API, on a line where a kilometre takes a minute."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest

import resources
from engine.formats.scenario import read_scenario
from engine.model import Place, StopKind, Tariff, TravelSettings, Vehicle
from engine.shift import commands
from engine.shift.events import Mode
from engine.storage.log import read_events
from tests.link.served import OPENED, Served
from tests.polling import wait_until
from tests.shift.bench import line, van


def order(key="a", **fields):
    return {"id": key, "pickup_x": 10, "pickup_y": 0, "dropoff_x": 25, "dropoff_y": 0, **fields}


def morning(**terms):
    """Minute 0, and the moment of opening, is 08:00 in Helsinki."""
    terms = {"start": datetime(2026, 3, 2, 8), "timezone": "Europe/Helsinki", **terms}
    return line([van("v", 0, capacity=4), van("w", 100, capacity=4)], **terms)


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    served = Served(morning(), tmp_path_factory.mktemp("link") / "a.shift", Mode.MANUAL)
    yield served
    served.close()


def test_an_order_is_on_disk_and_decided_when_it_is_answered(serve):
    link = serve(morning())
    answer = link.api.post("/api/requests", json=order("2026/7 ä", due="8:20"))
    assert [type(event).__name__ for event in read_events(link.path)].count("RequestAccepted") == 1
    assert answer.status_code == 201
    assert answer.json() == {
        "id": "2026/7 ä",
        "status": "accepted",
        "reason": "",
        "vehicle": "v",
        "pickup_at": "2026-03-02T08:10:00+02:00",
        "dropoff_at": "2026-03-02T08:25:00+02:00",
        "late_minutes": 5,
        "receiver": "",
        "request": order("2026/7 ä", due="2026-03-02T08:20:00+02:00"),
        "promise": None,
    }
    assert link.api.get(answer.headers["location"]).json() == answer.json()
    assert link.api.get("/api/requests/b").status_code == 404

    heavy = link.api.post("/api/requests", json=order("heavy", load=5)).json()
    assert heavy["status"] == "rejected" and heavy["reason"]


def test_sending_again_makes_no_second_even_after_an_edit_and_a_restart(serve):
    link = serve(morning(tariff=Tariff(base=100.0)))
    first = order(notes="Ring", pickup_latest="9:00")
    link.advance(1)
    assert link.api.post("/api/requests", json=first).status_code == 201
    link.do(commands.Move("a", "w", force=True))
    link.api.patch("/api/requests/a", json={"notes": "Knock"}).raise_for_status()
    link.restart()
    link.advance(1)

    again = link.api.post("/api/requests", json=first | {"pickup_latest": 60})
    assert (again.status_code, again.json()["request"]["notes"]) == (200, "Knock")
    for other in ({"load": 2}, {"revenue": 1}, {"received": 30}, {"vehicle": "v"}):
        conflict = link.api.post("/api/requests", json=first | other)
        assert (conflict.status_code, conflict.json()["field"]) == (409, "id")
    assert list(link.state.requests) == ["a"]


def test_of_many_senders_at_once_one_creates_it_and_no_change_is_lost(serve):
    link = serve(morning())
    changes = [{"name": "N"}, {"phone": "1"}, {"notes": "Ring"}, {"account": "A"}]
    with ThreadPoolExecutor(8) as pool:
        sent = pool.map(lambda _: link.api.post("/api/requests", json=order()), range(8))
        assert sorted(answer.status_code for answer in sent) == [200] * 7 + [201]
        list(pool.map(lambda change: link.api.patch("/api/requests/a", json=change), changes))
    request = link.state.requests["a"].request
    assert (request.name, request.phone, request.notes, request.account) == ("N", "1", "Ring", "A")


def test_a_request_for_later_is_kept_changed_and_received_in_its_time(serve):
    link = serve(morning())
    later = order(received="8:30")
    assert link.api.post("/api/requests", json=later).json()["status"] == "pending"
    link.restart()
    assert link.api.post("/api/requests", json=later).status_code == 200
    assert link.api.post("/api/requests", json=order()).status_code == 409
    assert link.api.patch("/api/requests/a", json={"load": 3}).json()["request"]["load"] == 3
    assert not link.state.requests
    link.advance(31)
    assert link.api.get("/api/requests/a").json()["status"] == "accepted"


def test_a_change_touches_only_its_fields(serve):
    link = serve(morning())
    sent = order(pickup_earliest=12.3456789, due=90, pickup_address="Gate 1", skills=[], notes="x")
    link.api.post("/api/requests", json=sent)
    link.api.patch("/api/requests/a", json={"pickup_x": 11, "due": None}).raise_for_status()
    request = link.state.requests["a"].request
    assert (request.pickup.place, request.pickup.earliest) == (Place(x=11, y=0), 12.3456789)
    assert (request.due, request.notes) == (None, "x")

    count = link.state.event_count
    assert link.api.patch("/api/requests/a", json={}).status_code == 200
    for change in ({"id": "b"}, {"pickup_latest": 5}):
        assert link.api.patch("/api/requests/a", json=change).json()["field"] in change
    assert link.state.event_count == count


def test_cancelling_is_safe_to_repeat_and_is_not_the_dispatchers_to_undo(serve):
    link = serve(morning())
    for key in "ab":
        link.api.post("/api/requests", json=order(key))
    for _ in range(2):
        gone = link.api.delete("/api/requests/a", params={"reason": "Shop closed"}).json()
        assert (gone["status"], gone["reason"]) == ("cancelled", "Shop closed")
    assert link.snapshot.undo is None
    link.do(commands.MarkDone("v", "b", StopKind.PICKUP))
    refused = link.api.delete("/api/requests/b")
    assert refused.status_code == 409 and "on board" in refused.json()["error"]


def test_a_quote_changes_nothing(shared):
    count = shared.state.event_count
    unnamed = {name: value for name, value in order().items() if name != "id"}
    best = shared.api.post("/api/quotes", json=unnamed).json()["offers"][0]
    assert (best["name"], best["added_km"]) == ("v", 25)
    refused = shared.api.post("/api/quotes", json=unnamed | {"pickup_latest": 4}).json()
    assert not refused["fits"] and "6 min" in refused["remedy"]
    assert shared.state.event_count == count


def test_vehicles_plans_and_pages_of_requests(serve):
    link = serve(morning())
    for key, load in (("a", 1), ("b", 9), ("c", 1), ("d", 1)):
        link.api.post("/api/requests", json=order(key, load=load))
    vehicles = link.api.get("/api/vehicles").json()["vehicles"]
    assert [(each["id"], each["activity"]) for each in vehicles] == [
        ("v", "driving"),
        ("w", "idle"),
    ]
    plan = link.api.get("/api/vehicles/v").json()["plan"]
    assert [stop["place"]["x"] for stop in plan] == [10] * 3 + [25] * 3

    wanted = {"status": "accepted", "limit": 2}
    first = link.api.get("/api/requests", params=wanted).json()
    last = link.api.get("/api/requests", params=wanted | {"start": first["next"]}).json()
    assert [each["id"] for each in first["requests"] + last["requests"]] == ["a", "c", "d"]
    assert last["next"] is None


@pytest.mark.parametrize(
    "due",
    [90, "90", "9:30", "9:30 am", "2026-03-02T09:30", "2026-03-02T07:30:00Z", "2.3.2026 9:30"],
)
def test_a_time_may_be_written_as_in_a_sheet(shared, due):
    shared.api.post("/api/requests", json=order(repr(due), due=due)).raise_for_status()
    assert shared.state.requests[repr(due)].request.due == 90


def test_an_offset_is_honoured_where_the_scenario_has_no_zone(serve):
    link = serve(line([van("v", 0)]))
    answer = link.api.post("/api/requests", json=order(due="2026-03-02T16:00:00+09:00")).json()
    assert link.state.requests["a"].request.due == 60
    assert datetime.fromisoformat(answer["request"]["due"]).timestamp() == OPENED + 3600


def test_a_place_may_be_an_address_or_a_matrix_row(serve):
    demo = read_scenario(resources.DEMO)
    streets = serve(line(demo.vehicles[:1], travel=demo.travel), Mode.MANUAL)
    known = demo.requests[0].first.place
    sent = {"id": "a", "pickup_address": known.label, "dropoff_address": "60.17, 24.94"}
    found = streets.api.post("/api/requests", json=sent).json()["request"]
    assert found["pickup_lat"] == pytest.approx(known.lat, abs=1e-3)
    assert found["dropoff_lon"] == 24.94
    lost = streets.api.post("/api/requests", json=sent | {"pickup_address": "Qqqq 9"})
    assert lost.json()["field"] == "pickup_address"

    travel = TravelSettings("matrix", minutes=((0.0, 7.0), (7.0, 0.0)))
    matrix = serve(line([Vehicle("v", Place(row=0))], travel=travel))
    assert matrix.api.post("/api/requests", json={"id": 7, "pickup_place": 1}).json()["id"] == "7"
    outside = matrix.api.post("/api/requests", json={"id": 8, "pickup_place": 2})
    assert outside.json()["field"] == "pickup_place"


@pytest.mark.parametrize(
    ("fields", "field", "words"),
    [
        ({"id": None}, "id", "missing"),
        ({"id": "a\nb"}, "id", "address"),
        ({"pickup_x": "east"}, "pickup_x", "not a number"),
        ({"pickup_y": None}, "pickup_y", "missing"),
        ({"dropoff_x": 1e11}, "dropoff_x", "too large"),
        ({"load": -1}, "load", "negative"),
        ({"load": "NaN"}, "load", "not a number"),
        ({"load": True}, "load", "a number"),
        ({"due": "soon"}, "due", "not a time"),
        ({"due": "03/04/2026 9:00"}, "due", "unclear"),
        ({"pickup_earliest": 20, "pickup_latest": 10}, "pickup_latest", "ends before"),
        ({"pickup_lattest": 10}, "pickup_lattest", "did you mean pickup_latest?"),
        ({"vehicle": "x"}, "vehicle", "no vehicle"),
        ({"notes": {"a": 1}}, "notes", "must be text"),
        ({"notes": "x" * 2001}, "notes", "longer"),
    ],
)
def test_an_error_names_the_field(shared, fields, field, words):
    answer = shared.api.post("/api/requests", json=order("bad") | fields)
    assert (answer.status_code, answer.json()["field"]) == (422, field)
    assert words in answer.json()["error"]
    assert "bad" not in shared.state.requests


def test_a_log_that_takes_no_more_confirms_nothing(serve, tmp_path):
    link = serve(morning())
    link.api.post("/api/requests", json=order("a"))
    link.path.unlink()
    assert [link.api.post("/api/requests", json=order(k)).status_code for k in "bc"] == [503, 503]
    assert "deleted" in link.api.get("/api/shift").json()["trouble"]

    link.do(commands.CarryOn(str(tmp_path / "rescued.shift")))
    assert list(link.state.requests) == ["a"]
    assert link.api.post("/api/requests", json=order("b")).status_code == 201


def test_a_vehicle_shows_its_last_position_until_that_is_stale(serve):
    fleet = [Vehicle("v", Place(lat=60.17, lon=24.94))]
    link = serve(line(fleet, travel=TravelSettings("straight")))
    fix = {"id": link.driver_token("v"), "lat": 60.1701, "lon": 24.94, "timestamp": int(OPENED)}
    link.http.post("/gps", params=fix)
    position = wait_until(lambda: link.api.get("/api/vehicles/v").json()["position"])
    assert (position["lat"], position["stale"]) == (60.1701, False)
    link.advance(30)
    assert link.api.get("/api/vehicles/v").json()["position"]["stale"]
