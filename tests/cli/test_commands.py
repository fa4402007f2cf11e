import csv
import json
import subprocess
import sys

import pytest

import resources
from engine import cli
from tests.formats.samples import PLACES, TRIP, folder_with
from tests.shared_data import shared

REQUESTS = "id,received,pickup_x,pickup_y,dropoff_x,dropoff_y\na,0,3,4,3,0\nb,20,3,0,0,0\n"


def no_desk(path, demo):
    raise AssertionError("The desk was opened")


def run(*words):
    return cli.run([str(word) for word in words], no_desk)


def test_the_desk_is_given_its_path_or_the_demo(tmp_path):
    opened = []
    for words in ([], ["--demo"], [str(tmp_path)]):
        cli.run(words, lambda *arguments: opened.append(arguments))
    assert opened == [(None, False), (None, True), (tmp_path, False)]


def test_the_export_of_a_log_is_the_result_of_its_simulation(tmp_path):
    scenario, log = folder_with(tmp_path / "day", requests=REQUESTS), tmp_path / "day.shift"
    assert run("simulate", scenario, "--out", tmp_path / "a", "--log", log) == 0
    assert run("export", log, "--out", tmp_path / "b", "--also", "xlsx") == 0
    for name in ("stops.csv", "requests.csv", "summary.json"):
        assert (tmp_path / "a" / name).read_text() == (tmp_path / "b" / name).read_text()
    assert (tmp_path / "b" / "plan.xlsx").exists()

    for moment in ("7", "00:07"):
        assert run("export", log, "--out", tmp_path / "c", "--at", moment) == 0
        assert (tmp_path / "c" / "requests.csv").read_text().splitlines()[1:] == [
            "a,open,On board,van"
        ]


def test_an_imported_file_is_solved_and_passes_the_independent_check(tmp_path):
    scenario, out = tmp_path / "scenario", tmp_path / "out"
    assert run("import", shared("li_lim/100/lc101.txt"), "--out", scenario) == 0
    assert run("solve", scenario, "--out", out, "--seconds", "0.2") == 0
    check = [sys.executable, shared("../tools/check_results.py"), scenario, out]
    assert subprocess.run(check).returncode == 0


def test_generated_demand_is_saved_beside_the_results(tmp_path):
    words = ["--set", "demand.count=5", "--policy", "append", "--seed", "3", "--out", tmp_path]
    assert run("simulate", resources.SCENARIOS / "truckloads", *words) == 0
    assert json.loads((tmp_path / "summary.json").read_text())["requests"] == 5
    assert len((tmp_path / "scenario" / "requests.csv").read_text().splitlines()) == 6


def test_read_prints_the_good_rows_and_exits_2_for_the_bad(tmp_path, capsys):
    sheet = tmp_path / "orders.csv"
    sheet.write_text(f"id,{PLACES},due\na,{TRIP},3/4/2026 9:00\nb,{TRIP},\n")
    assert run("read", sheet) == 2
    out, err = capsys.readouterr()
    assert [row["id"] for row in csv.DictReader(out.splitlines())] == ["b"]
    assert "row 2, column due" in err
    assert "--dates dmy" in err
    assert run("read", sheet, "--dates", "dmy") == 0
    assert "2026-04-03T09:00:00" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("simulat", "neither a file nor a command"),
        ("simulate day", "--out"),
        ("simulate nowhere --out out", "nowhere does not exist"),
        ("simulate day --out out --policy best", "must be one of auto, "),
        ("simulate day --out day/vehicles.csv", "is a file"),
        ("simulate day --out day", "holds a scenario"),
        ("solve day --out out --seconds nan", "must be a number from 0"),
        ("export day/vehicles.csv --out out", "vehicles.csv"),
        ("read day", "is a folder"),
    ],
)
def test_a_mistake_is_one_line_and_status_2(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(folder_with(tmp_path / "day").parent)
    assert run(*words.split()) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert message in line


def test_an_interruption_is_no_traceback(capsys):
    def interrupted(path, demo):
        raise KeyboardInterrupt

    assert cli.run([], interrupted) == 130
    assert capsys.readouterr().err == "fleetdesk: interrupted\n"


def test_reading_a_sheet_imports_neither_qt_nor_the_compiler(tmp_path):
    sheet = folder_with(tmp_path, requests=REQUESTS) / "requests.csv"
    script = (
        "import sys, main; sys.exit(main.main() or bool({'PySide6', 'numba'} & {*sys.modules}))"
    )
    assert subprocess.run([sys.executable, "-c", script, "read", sheet]).returncode == 0
