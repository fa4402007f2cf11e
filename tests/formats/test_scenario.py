from datetime import datetime

import pytest

from engine.formats.scenario import read_scenario, write_scenario
from engine.model import (
    Break,
    Costs,
    DispatchSettings,
    InputError,
    Place,
    Request,
    RushHour,
    Scenario,
    Task,
    TravelSettings,
    Vehicle,
    Zone,
)
from tests.formats.samples import ONE_VAN, PLANE, folder_with

XY = "id,pickup_x,pickup_y,dropoff_x,dropoff_y"
MATRIX = '[travel]\nkind = "matrix"\nminutes = "minutes.csv"\n'


def test_every_field_survives_writing_and_reading(tmp_path):
    a, b = Place(x=0.1 + 0.2, y=-1e-7, label="=Depot, north"), Place(x=3.0, y=4.0)
    texts = ("-Büro", "+358 01", 'say "hi"\nthen wait', "'=x", "007", "@acme")
    request = Request(
        *("007", Task(a, 1.5, 9.0, 2.0, 1.0), Task(b, 3.0, 50.0, 1.0, 2.0), 0.5, 1.0, 40.0, 0.25),
        *(0.0, (("wheelchairs", 1.0),), 30.0, 12.5, ("lift", "cool"), True, 2, "van 1", *texts),
    )
    vehicle = Vehicle(
        *("van 1", a, b, 5.0, 500.0, 400.0, 3.0, (("wheelchairs", 2.0),), ("lift",), 80.0, 1.125),
        *(0.5, "bike", ("north",), Break(30.0, 200.0, 260.0), "Night driver", "0401"),
    )
    corners = tuple(Place(x=x, y=y) for x, y in ((0.0, 0.0), (9.0, 0.0), (9.0, 9.0)))
    scenario = Scenario(
        "Monday",
        TravelSettings("plane", 45.0, rush_hours=(RushHour(60.0, 120.0, 0.5),)),
        (vehicle, Vehicle("plain", b)),
        (request, Request("visit", None, Task(b))),
        Costs(2.0, 3.0, 4.0, 5.0, 6.0),
        DispatchSettings(policy="blend", standby=False, weight=0.1),
        (Zone("north", ((corners,),), service_area=True),),
        *(datetime(2026, 3, 2, 6), "Europe/Helsinki", "€"),
    )
    write_scenario(scenario, tmp_path)
    assert read_scenario(tmp_path) == scenario


def test_a_matrix_with_gaps_and_no_fleet_survives_too(tmp_path):
    travel = TravelSettings(
        "matrix", minutes=((0.0, None), (2.5, 0.0)), km=((0.0, 1.0), (3.0, 0.0))
    )
    visit = Request("a", Task(Place(row=1, lat=60.0, lon=25.0)))
    write_scenario(scenario := Scenario("Gaps", travel, requests=(visit,)), tmp_path)
    assert read_scenario(tmp_path) == scenario


def test_requests_that_are_merely_impossible_are_valid(tmp_path):
    requests = f"{XY},load,skills,received,pickup_latest\na,0,0,9e5,0,1e6,magic,50,10\n"
    assert len(read_scenario(folder_with(tmp_path, requests=requests)).requests) == 1


@pytest.mark.parametrize("requests", [None, f"{XY}\n"])
def test_there_may_be_no_requests(requests, tmp_path):
    assert read_scenario(folder_with(tmp_path, requests=requests)).requests == ()


def test_a_night_shift_reads_its_clock_times(tmp_path):
    vehicles = (
        "id,start_x,start_y,shift_start,shift_end,break_earliest,break_latest,break_minutes\n"
    )
    vehicles += "van,0,0,18:00,06:00,23:30,01:00,30"
    folder = folder_with(tmp_path, f"start = 2026-03-02T18:00:00\n{PLANE}", vehicles)
    [van] = read_scenario(folder).vehicles
    assert (van.shift_start, van.shift_end, van.rest) == (0, 720, Break(30, 330, 420))


def test_rush_hours_by_the_clock_come_back_each_day(tmp_path):
    rush = '[[travel.rush_hours]]\nfrom = "23:00"\nto = 07:00:00\nspeed = 0.5\n'
    folder = folder_with(tmp_path, f"start = 2026-03-02T06:00:00\n{PLANE}{rush}")
    first, second, third, *_ = read_scenario(folder).travel.rush_hours
    assert (first.end, second.start, second.end, third.start) == (60, 1020, 1500, 2460)


def test_overrides_take_values_with_or_without_quotation_marks(tmp_path):
    overrides = ["dispatch.weight=.5", "dispatch.policy=blend", 'name="A"', "dispatch.divert=false"]
    scenario = read_scenario(folder_with(tmp_path), overrides=overrides)
    assert scenario.dispatch == DispatchSettings(policy="blend", weight=0.5, divert=False)
    with pytest.raises(InputError, match=r"The setting dispatch.wieght=1: .* mean dispatch.weight"):
        read_scenario(tmp_path, overrides=["dispatch.wieght=1"])


def test_unused_columns_are_named(tmp_path):
    warnings = []
    read_scenario(
        folder_with(tmp_path, requests=f"{XY},colour\na,0,0,1,1,red"), warn=warnings.append
    )
    assert warnings == [f'{tmp_path / "requests.csv"}: Not used: "colour"']


FAULTS = {
    "line 3: travel.sped_kmh is not a known key; did you mean travel.speed_kmh": {
        "toml": f"{PLANE}sped_kmh = 3"
    },
    "did you mean dispatch.policy": {"toml": f'policy = "auto"\n{PLANE}'},
    "travel.speed_kmh must be a number above 0, not 0": {"toml": f"{PLANE}speed_kmh = 0"},
    "costs.km_empty must be a number from 0, not inf": {"toml": f"{PLANE}[costs]\nkm_empty = inf"},
    "must be one of matrix, plane, roads, straight": {"toml": '[travel]\nkind = "boat"'},
    "dispatch.policy must be one of auto, ": {"toml": f'{PLANE}[dispatch]\npolicy = "best"'},
    "travel is missing": {"toml": ""},
    "not valid TOML": {"toml": "[travel"},
    "timezone must be one such as": {"toml": f'timezone = "Mars"\n{PLANE}'},
    "travel.map names": {"toml": '[travel]\nkind = "roads"\nmap = "town.pbf"'},
    "rush_hours[1].to must be later": {
        "toml": f"{PLANE}[[travel.rush_hours]]\nfrom = 9\nto = 5\nspeed = 1"
    },
    "vehicles.csv does not exist": {"vehicles": None},
    "vehicles.csv, row 3, column id: the id": {"vehicles": f"{ONE_VAN}van,1,1"},
    "row 2, column start_lat: plane travel needs start_x": {
        "vehicles": "id,start_lat,start_lon\nvan,60,25"
    },
    'column zones: there is no zone "east"': {"vehicles": "id,x,y,zones\nvan,0,0,east"},
    "a break needs break_minutes": {"vehicles": "id,x,y,break_latest\nvan,0,0,5"},
    'row 2, column pickup_y: "nan" is not a number': {"requests": f"{XY}\na,0,nan,1,1"},
    "row 2, column dropoff_y: dropoff_y is missing": {"requests": f"{XY}\na,0,0,1,"},
    "row 2, column pickup_x: the place is missing": {"requests": f"{XY}\na,,,,"},
    'column load: "-1" must not be negative': {"requests": f"{XY},load\na,0,0,1,1,-1"},
    'column vehicle: there is no vehicle "bus"': {"requests": f"{XY},vehicle\na,0,0,1,1,bus"},
    "an order of stops needs a vehicle": {"requests": f"{XY},pickup_order\na,0,0,1,1,1"},
    "two columns named load": {"requests": f"{XY},load,load\na,0,0,1,1,1,2"},
    "minutes.csv, row 2: it has 1 cells": {"toml": MATRIX, "minutes": "0,1\n1"},
    "minutes.csv, row 2, column 2: from a place to itself": {"toml": MATRIX, "minutes": "0,1\n1,3"},
    "minutes.csv, row 1, column 2: -1": {"toml": MATRIX, "minutes": "0,-1\n1,0"},
    "column start_place: the matrix has no place 2": {
        "toml": MATRIX,
        "minutes": "0,1\n1,0",
        "vehicles": "id,start_place\nvan,2",
    },
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_gets_one_line_that_says_where(message, tmp_path):
    with pytest.raises(InputError) as raised:
        read_scenario(folder_with(tmp_path, **FAULTS[message]))
    assert message in str(raised.value)
    assert str(tmp_path) in str(raised.value)
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize(
    ("corners", "message"),
    [("[[0,0],[1,1],[1,0],[0,1],[0,0]]", "Self-intersection"), ("[[0,0],[1]]", "coordinates")],
)
def test_a_broken_zone_is_refused(corners, message, tmp_path):
    geometry = f'{{"type": "Polygon", "coordinates": [{corners}]}}'
    feature = f'{{"type": "Feature", "properties": {{"name": "a"}}, "geometry": {geometry}}}'
    (tmp_path / "z.geojson").write_text(feature)
    with pytest.raises(InputError, match=f"z.geojson, feature 1: .*{message}"):
        read_scenario(folder_with(tmp_path, f'zones = "z.geojson"\n{PLANE}'))
