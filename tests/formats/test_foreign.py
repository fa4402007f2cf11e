import json
from datetime import datetime

import pytest

from engine.formats.foreign import read_foreign
from engine.formats.scenario import read_scenario, write_scenario
from engine.model import InputError, Place, Request, Task
from tests.shared_data import shared

LI_LIM = "2 10 1\n0 0 0 0 0 99 0 0 0\n1 5 5 -3 20 60 2 2 0\n2 1 2 3 10 50 1 0 1\n"
CORDEAU_NODES = "0 0 0 0 0 0 600\n1 1 2 3 1 0 90\n2 5 5 3 -1 40 60\n"


@pytest.fixture
def imported(tmp_path):
    def read(content):
        (tmp_path / "case").write_text(content if isinstance(content, str) else json.dumps(content))
        return read_foreign(tmp_path / "case")

    return read


def test_li_lim_requests_are_named_by_their_pickup(imported):
    scenario, _ = imported(LI_LIM)
    pickup, dropoff = Task(Place(x=1, y=2), 10, 50, 1), Task(Place(x=5, y=5), 20, 60, 2)
    assert scenario.requests == (Request("2", pickup, dropoff, load=3),)
    assert [(v.capacity, v.shift_end, v.fixed_cost) for v in scenario.vehicles] == [
        (10, 99, 1e4)
    ] * 2


def test_both_cordeau_layouts_mean_the_same(imported):
    scenario, _ = imported(f"1 1 480 3 30\n{CORDEAU_NODES}3 0 0 0 0 0 600\n")
    assert imported(f"1 2 480 3 30\n{CORDEAU_NODES}")[0] == scenario
    assert (scenario.requests[0].max_ride, scenario.vehicles[0].max_duration) == (30, 480)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LI_LIM.rsplit("2 1 2", 1)[0], "line 3: the other end of node 1 is missing"),
        (LI_LIM.replace("10 50", "10 x"), 'line 4: "x" is not a number'),
        (f"1 8 480 3 30\n{CORDEAU_NODES}", "promises 8"),
        ("NAME: a\nSIZE: 3\nCAPACITY: 1\nNODES\n", "ends too soon"),
        ("Dear dispatcher", "is not a Li & Lim"),
        ('{"vehicles": [', "line 1, column 15"),
        ({"vehicles": [{"id": 1, "start": [200, 0]}]}, r"vehicles\[0\].start"),
        ({"vehicles": [{"id": 1, "start_index": 1}], "matrix": [[0]]}, "vehicle 1 needs an index"),
    ],
)
def test_a_broken_file_gets_a_message_that_says_where(content, message, imported):
    with pytest.raises(InputError, match=message):
        imported(content)


def test_vroom_units_and_depot_loads_are_translated(imported):
    monday = 1_772_431_200
    van = {"id": 7, "start": [24.9, 60.1], "end": [24.9, 60.1], "capacity": [4, 2]}
    job = {"id": 1, "location": [25.0, 60.2], "service": 90, "delivery": [3, 1]}
    scenario, _ = imported(
        {"vehicles": [van | {"time_window": [monday, monday + 600]}], "jobs": [job]}
    )
    depot, shop = Task(Place(lat=60.1, lon=24.9)), Task(Place(lat=60.2, lon=25.0), service=1.5)
    assert scenario.requests == (Request("1", depot, shop, load=3, named_loads=(("2", 1),)),)
    assert (scenario.start, scenario.vehicles[0].shift_end) == (datetime(2026, 3, 2, 6), 10)


def test_every_vroom_field_that_is_not_honoured_is_named(imported):
    rest = {"id": 1, "service": 60, "max_load": [1]}
    first = {
        "id": 1,
        "start_index": 0,
        "max_tasks": 3,
        "breaks": [rest],
        "costs": {"per_task_hour": 1},
    }
    job = {"id": 1, "location_index": 1, "delivery": [1], "time_windows": [[0, 5], [9, 99]]}
    grid = [[0, 60], [60, 0]]
    _, warnings = imported(
        {
            "vehicles": [first, {"id": 2, "start_index": 1, "profile": "bike"}],
            "jobs": [job],
            "matrices": {"car": {"durations": grid, "costs": grid}},
        }
    )
    for field in (
        *("vehicles.max_tasks", "breaks.max_load", "per_task_hour", "matrices.car.costs"),
        *("jobs.delivery is not", "time_windows", "profile bike"),
    ):
        assert any(field in warning for warning in warnings), field


@pytest.mark.parametrize(
    ("name", "requests"),
    [
        ("li_lim/100/lc101.txt", 53),
        ("sartori_buriol/n100/bar-n100-1.txt", 50),
        ("cordeau_darp/ab/a2-16.txt", 16),
        ("vroom_json/example_1.json", 5),
        ("vroom_json/example_2.json", 2),
    ],
)
def test_public_files_become_scenario_folders(name, requests, tmp_path):
    scenario, _ = read_foreign(shared(name))
    write_scenario(scenario, tmp_path)
    assert len(scenario.requests) == requests
    assert read_scenario(tmp_path) == scenario
