import csv
from statistics import fmean

import pytest

from engine.formats.foreign import read_foreign
from engine.formats.scenario import read_scenario
from engine.formats.scenario.editing import Changes, Source
from engine.model import InputError
from engine.studies.simulate import simulate
from resources import SCENARIOS
from tests.cli.test_commands import run
from tests.meals.published_rules import check
from tests.shared_data import shared

#: The courier is 3 minutes from the restaurant, which is 4 from the first door and 6 from the next.
TABLES = {
    "instance_parameters.txt": (
        "meters_per_minute|pickup service minutes|dropoff service minutes|target click-to-door|"
        "maximum click-to-door|pay per order|guaranteed pay per hour\n320|4|4|40|90|10|15\n"
    ),
    "restaurants.txt": "restaurant|x|y\nr1|700|0\nr2|700|900\n",
    "couriers.txt": "courier|x|y|on_time|off_time\nc1|0|0|5|22\n",
    "orders.txt": (
        "order|x|y|placement_time|restaurant|ready_time\n"
        "o1|1700|0|2|r1|20\no2|2340|0|3|r1|22\no3|900|0|4|r1|23\n"
    ),
}


def write_day(folder, old="", new=""):
    folder.mkdir()
    for name, text in TABLES.items():
        (folder / name).write_text(text.replace(old, new).replace("|", "\t"), encoding="utf-8")
    return folder


def play(day, scratch, *options):
    assert run("import", day, "--out", scratch / "scenario") == 0
    results = scratch / "results"
    assert run("simulate", scratch / "scenario", "--out", results, *options) == 0
    return results


def test_a_small_day_comes_out_as_by_hand(tmp_path):
    """Both are collected at the off-time, 22, and handed over at 30 and 36; o3 is too late."""
    day = write_day(tmp_path / "day")
    assert check(day, play(day, tmp_path)) == (3, [30 - 2, 36 - 3], [])
    assert read_scenario(tmp_path / "scenario") == read_foreign(day / "orders.txt")[0]


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("|r1|22", "|r1|23", "o2 is not ready"),
        ("|5|22", "|5|21", "after its off-time"),
        ("|5|22", "|19|22", "leaves too soon"),
        ("320|4|4", "300|4|4", "too fast"),
        ("320|4|4", "320|4|6", "leaves too soon"),
        ("|40|90", "|20|30", "o2 takes too long"),
        ("|3|r1", "|3|r2", "joins a bundle from elsewhere"),
        ("o1|1700|0|2", "o1|1700|0|19", "before it is placed"),
        ("o1|1700|0", "o1|1700|1", "wrong door"),
    ],
)
def test_the_checker_notices_each_rule_when_the_day_is_made_stricter(tmp_path, old, new, fault):
    results = play(write_day(tmp_path / "day"), tmp_path)
    with open(results / "stops.csv", encoding="utf-8") as file:
        first = next(row["request"] for row in csv.DictReader(file) if row["request"])
    if "placed" in fault and first == "o2":
        old, new = "o2|2340|0|3", "o2|2340|0|19"
    faults = check(write_day(tmp_path / "stricter", old, new), results).faults
    assert any(fault in each for each in faults), faults


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("|r1|22", "|r9|22", r"orders.txt, line 3: restaurant r9 is not in"),
        ("|r1|22", "|r1|soon", r"orders.txt, line 3: ready_time"),
        ("|r1|22", "|r1", r"orders.txt, line 3: it has 5 cells"),
        ("o2|", "o1|", r"orders.txt, line 3: order o1 is listed twice"),
        ("|5|22", "|5|4", r"couriers.txt, line 2: off_time"),
        ("|on_time", "|from", r"couriers.txt, line 1: the column on_time is missing"),
        ("\n320", "\n0", r"instance_parameters.txt, line 2: meters_per_minute"),
    ],
)
def test_a_bad_table_is_named_with_its_line(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read_foreign(write_day(tmp_path / "day", old, new))


@pytest.mark.parametrize("policy", ["auto", "batch"])
def test_a_real_day_keeps_the_published_rules(tmp_path, policy):
    day = shared("grubhub_mdrp/0o50t100s1p100")
    outcome = check(day, play(day, tmp_path, "--policy", policy))
    assert (outcome.faults, len(outcome.click_to_door)) == ([], 252)
    assert fmean(outcome.click_to_door) < {"auto": 31.19, "batch": 33}[policy]


def test_the_demo_is_served_and_its_copy_takes_the_map_along(tmp_path):
    copy = Source.open(SCENARIOS / "meals").save_as(tmp_path / "copy", Changes())
    assert copy.scenario.travel.map == str((tmp_path / "copy" / "helsinki.osm.pbf").resolve())
    state = simulate(copy.scenario)
    assert state.figures.served == len(copy.scenario.requests)
    assert any(record.stated_ready for record in state.requests.values())
