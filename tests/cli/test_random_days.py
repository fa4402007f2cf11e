"""Random scenario folders through the commands, judged by a checker that shares no code."""

import runpy

import pytest

from engine import cli
from engine.formats.scenario import write_scenario
from engine.policies.catalogue import DESCRIPTIONS
from tests.routing.random_cases import random_scenario
from tests.shared_data import shared

UNKNOWN_TO_THE_CHECKER = (
    "visits",
    "factors",
    "rush hours",
    "unreachable",
    "shared service",
    "loaded breaks",
)
RESULTS = ("stops.csv", "requests.csv", "summary.json")


@pytest.fixture(scope="module")
def check():
    return runpy.run_path(str(shared("../tools/check_results.py")))["check"]


def run(*words):
    assert cli.run([str(word) for word in words], None) == 0


def folder_of(seed, parent):
    print("seed", seed)
    folder = parent / f"day-{seed}"
    write_scenario(random_scenario(seed, 14, 3, without=UNKNOWN_TO_THE_CHECKER), folder)
    return folder


@pytest.mark.parametrize(("number", "policy"), list(enumerate(DESCRIPTIONS)))
def test_a_simulated_day_passes_the_check_and_its_log_agrees(check, number, policy, tmp_path):
    for seed in range(4 * number, 4 * number + 4):
        day, log = folder_of(seed, tmp_path), tmp_path / f"{seed}.shift"
        played, exported = tmp_path / "played", tmp_path / "exported"
        run("simulate", day, "--out", played, "--policy", policy, "--log", log)
        assert check(day, played, live=True).faults == []
        run("export", log, "--out", exported)
        for name in RESULTS:
            assert (exported / name).read_text() == (played / name).read_text()


@pytest.mark.parametrize(("seconds", "threads"), [(0, 1), (0.02, 1), (0.02, 2)])
def test_a_solved_day_passes_the_check(check, seconds, threads, tmp_path):
    for seed in range(12):
        day, out = folder_of(seed, tmp_path), tmp_path / "out"
        run("solve", day, "--out", out, "--seconds", seconds, "--threads", threads)
        assert check(day, out).faults == []
