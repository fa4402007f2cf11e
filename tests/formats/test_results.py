"""Results and exports of a shift small enough to check by hand."""

import csv
import json
from datetime import datetime
from xml.etree import ElementTree

import pytest
from msgspec.structs import replace
from python_calamine import CalamineWorkbook

from engine.formats.exports import write_outcomes, write_plan, write_routes
from engine.formats.results import write_results
from engine.formats.sheets import Context, Sheet, Subject
from engine.model import (
    InputError,
    Place,
    PlannedStop,
    Request,
    Scenario,
    StopKind,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.shift import events
from engine.shift.state import ShiftState

DEPOT, SHOP, HOME = (Place(lat=60.0 + step / 100, lon=25.0) for step in range(3))
# The clocks go back during this shift, 90 minutes in.
SCENARIO = Scenario(
    "Night",
    TravelSettings("straight"),
    (Vehicle("<van>", DEPOT, shift_end=300.0),),
    start=datetime(2026, 10, 25, 2, 30),
    timezone="Europe/Helsinki",
)
PARCEL = Request(
    "007", Task(SHOP, 5.0, 100.0, 1.0), Task(HOME), received=1.0, phone="+358 1", notes="=1+1"
)
REFUSED = Request("=cmd", Task(HOME), received=1.0)


@pytest.fixture
def state():
    """The van has picked the parcel up, waited, and is on its way."""
    plan = (
        PlannedStop(StopKind.PICKUP, "007", 2.0, 4.0, 5.0, 6.0, 1.0),
        PlannedStop(StopKind.DROPOFF, "007", 8.0, 10.0, 10.0, 10.0, 1.0),
    )
    return ShiftState.of(
        [
            events.ShiftOpened(0.0, SCENARIO, events.Mode.AUTO, True),
            events.RequestReceived(1.0, PARCEL, 1.0),
            events.RequestReceived(1.0, REFUSED, 1.0),
            events.RequestAccepted(1.0, "007", "<van>", events.Decider.POLICY),
            events.RequestRejected(1.0, "=cmd", "Too far, sorry", events.Decider.POLICY),
            events.RoutePlanned(1.0, "<van>", plan),
            events.VehicleDeparted(2.0, "<van>", SHOP, 4.0, 1.0),
            events.VehicleArrived(4.0, "<van>"),
            events.StopBegan(5.0, "<van>", StopKind.PICKUP, "007"),
            events.StopFinished(6.0, "<van>"),
            events.VehicleDeparted(8.0, "<van>", HOME, 10.0, 1.0),
        ]
    )


def rows(path):
    return list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_depart_is_when_the_vehicle_really_left(state, tmp_path):
    write_results(state, tmp_path)
    stops = [(row[1], *map(float, row[5:])) for row in rows(tmp_path / "stops.csv")[1:]]
    assert stops == [("start", 0, 0, 2), ("pickup", 4, 5, 8)]


def test_every_request_that_is_not_served_has_a_reason(state, tmp_path):
    write_results(state, tmp_path)
    assert rows(tmp_path / "requests.csv")[1:] == [
        ["007", "open", "On board", "<van>"],
        ["'=cmd", "rejected", "Too far, sorry", ""],
    ]


def test_results_never_replace_a_scenarios_requests(state, tmp_path):
    (tmp_path / "scenario.toml").touch()
    with pytest.raises(InputError, match="holds a scenario"):
        write_results(state, tmp_path)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_outcomes_read_back_as_the_same_requests(suffix, state, tmp_path):
    write_outcomes(state, path := tmp_path / f"outcomes.{suffix}")
    assert Sheet.open(path).read(Context.of(SCENARIO)).requests == (PARCEL, REFUSED)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_plan_reads_back_pinned_to_its_vehicles_in_order(suffix, state, tmp_path):
    write_plan(state, path := tmp_path / f"plan.{suffix}")
    pickup, dropoff = replace(PARCEL.pickup, order=1), replace(PARCEL.dropoff, order=2)
    pinned = replace(PARCEL, vehicle="<van>", pickup=pickup, dropoff=dropoff)
    assert Sheet.open(path).read(Context.of(SCENARIO)).requests == (pinned,)


def test_a_workbook_also_holds_the_fleet(state, tmp_path):
    write_plan(state, path := tmp_path / "plan.xlsx")
    reading = Sheet.open(path, Subject.VEHICLES).read(Context.of(SCENARIO))
    assert reading.vehicles == SCENARIO.vehicles


def test_no_cell_becomes_a_formula(state, tmp_path):
    write_outcomes(state, tmp_path / "a.csv")
    write_outcomes(state, tmp_path / "a.xlsx")
    assert not [c for row in rows(tmp_path / "a.csv") for c in row if c.startswith(("=", "+"))]
    # A formula would come back as its value.
    page = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_name("Requests")
    assert "=1+1" in page.to_python()[1]


def test_geojson_has_longitude_first_and_the_planned_part_too(state, tmp_path):
    write_routes(state, tmp_path / "routes.geojson")
    line, *stops = json.loads((tmp_path / "routes.geojson").read_text())["features"]
    assert line["geometry"]["coordinates"] == [[25.0, 60.0], [25.0, 60.01], [25.0, 60.02]]
    assert [stop["properties"]["done"] for stop in stops] == [True, True, False]


def test_gpx_keeps_names_as_text_and_times_in_utc(state, tmp_path):
    write_routes(state, tmp_path / "routes.gpx")
    route = ElementTree.parse(tmp_path / "routes.gpx").find("{*}rte")
    assert route.findtext("{*}name") == "<van>"
    assert route.findall("{*}rtept")[1].findtext("{*}time") == "2026-10-24T23:35:00Z"
