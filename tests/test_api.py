import csv
import json
import re
from pathlib import Path

import pytest

from engine import api, cli

PAGE = (Path(__file__).parent.parent / "docs" / "python.md").read_text("utf-8")


def block(language):
    return re.search(f"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


@pytest.fixture
def printed(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(block("python"), {})
    return capsys.readouterr().out


def test_the_manuals_example_prints_what_the_manual_says(printed):
    assert printed == block("text")
    assert json.loads(Path("plan/summary.json").read_text())["km"] == 9


def test_the_manual_lists_exactly_the_public_names():
    assert sorted(re.findall(r"^\| `(\w+)", PAGE, re.MULTILINE)) == sorted(api.__all__)


def test_a_log_gives_the_results_of_the_command_that_wrote_it(printed):
    assert cli.run(["simulate", "town", "--out", "out", "--log", "day.shift"], None) == 0
    results = api.read_log("day.shift")
    assert results.summary == json.loads(Path("out/summary.json").read_text())
    rows = csv.DictReader(Path("out/requests.csv").read_text().splitlines())
    assert results.requests == {row.pop("id"): api.Outcome(**row) for row in rows}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"settings": {"dispatch.polcy": "insert"}}, "dispatch.policy"),
        ({"settings": {"dispatch.divert": 3}}, "divert"),
        ({"seconds": -1}, "seconds"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_input_is_named(printed, arguments, words):
    with pytest.raises(api.FleetdeskError, match=words):
        api.solve("town", **arguments)
