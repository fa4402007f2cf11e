import shutil
from datetime import datetime, time

import pytest
from msgspec.structs import replace

import resources
from engine.formats.scenario.editing import Changes, Source
from engine.model import InputError

SETTINGS = """# Agreed with the depot.
start = 2026-03-02T08:00:00
[travel]
kind = "plane"  # No map yet.
[costs]
km_empty = 2.0
"""
VEHICLES = "id;start_x;start_y;shift_start;Tyre size\nA;0;0;08:00;205\nB;1;1;09:00;=1\n"
REQUESTS = "id,pickup_x,pickup_y,due,vehicle\nR1,1,1,{due},B\n"


def source_in(folder, due="10:00"):
    files = {"scenario.toml": SETTINGS, "vehicles.csv": VEHICLES}
    for name, text in {**files, "requests.csv": REQUESTS.format(due=due)}.items():
        (folder / name).write_text(text)
    return Source.open(folder)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_a_changed_setting_leaves_every_other_byte_as_it_was(tmp_path):
    source, before = source_in(tmp_path), contents(tmp_path)
    source.save(Changes({"costs.km_empty": 3.5, "tariff": None, "dispatch.standby": None}))
    expected = {**before, "scenario.toml": SETTINGS.replace("2.0", "3.5").encode()}
    assert contents(tmp_path) == expected


def test_columns_of_the_users_own_stay_with_a_renamed_vehicle(tmp_path):
    source = source_in(tmp_path)
    a, b = source.scenario.vehicles
    fleet = (b, replace(a, id="C"), replace(a, id="D"))
    saved = source.save(Changes(vehicles=fleet, former_ids={"C": "A"}))
    assert saved.scenario.vehicles == fleet
    lines = (tmp_path / "vehicles.csv").read_text().splitlines()
    assert [line.split(",")[-1] for line in lines] == ["Tyre size", "'=1", "205", ""]


def test_a_change_that_would_break_the_scenario_leaves_the_folder_as_it_was(tmp_path):
    source, before = source_in(tmp_path), contents(tmp_path)
    with pytest.raises(InputError, match="requests"):
        source.save(Changes({"name": "New"}, source.scenario.vehicles[:1]))
    assert contents(tmp_path) == before


def test_a_fleet_that_was_changed_elsewhere_meanwhile_is_not_overwritten(tmp_path):
    source = source_in(tmp_path)
    (tmp_path / "vehicles.csv").write_text(VEHICLES + "C;2;2;10:00;\n")
    with pytest.raises(InputError, match="changed meanwhile"):
        source.save(Changes(vehicles=source.scenario.vehicles[1:]))
    assert len(Source.open(tmp_path).scenario.vehicles) == 3


def test_a_vehicle_that_starts_earlier_moves_the_start_and_no_other_time(tmp_path):
    source = source_in(tmp_path)
    a, b = source.scenario.vehicles
    scenario = source.save(Changes(vehicles=[a, replace(b, shift_start=-60)])).scenario
    assert scenario.start == datetime(2026, 3, 2, 7)
    assert [vehicle.shift_start for vehicle in scenario.vehicles] == [60, 0]
    assert scenario.calendar.local(scenario.requests[0].due).time() == time(10)


def test_the_start_is_not_moved_under_requests_that_count_from_it(tmp_path):
    source, before = source_in(tmp_path, due="120"), contents(tmp_path)
    a, b = source.scenario.vehicles
    with pytest.raises(InputError, match="before 08:00"):
        source.save(Changes(vehicles=[a, replace(b, shift_start=-60)]))
    assert contents(tmp_path) == before


def test_generated_vehicles_become_rows_only_once_one_is_changed_and_demand_stays(tmp_path):
    folder = shutil.copytree(resources.SCENARIOS / "corridor", tmp_path / "corridor")
    source = Source.open(folder)
    first, *others = fleet = source.scenario.vehicles
    added = source.save(Changes(vehicles=[replace(first, id="Spare"), *fleet]))
    assert added.document == source.document
    assert len(added.scenario.vehicles) == len(fleet) + 1
    changed = added.save(Changes(vehicles=[replace(first, capacity=7), *others]))
    assert "fleet" not in changed.document
    assert changed.scenario.vehicles == (replace(first, capacity=7), *others)
    assert changed.scenario.requests == source.scenario.requests
