import multiprocessing
import sys

import pytest

from engine.model import FleetdeskError, InputError
from engine.studies.runs import Runner, estimate
from tests.studies.plays import die, echo, hang, refuse, runs_of


@pytest.fixture(autouse=True)
def _one_version(monkeypatch):
    monkeypatch.setattr("engine.studies.runs.kept._program", lambda: "1")


def test_a_confidence_interval_is_students():
    assert estimate([1.0, 2.0, 3.0]) == pytest.approx((2.0, 4.303 / 3**0.5), abs=1e-3)
    assert estimate([5.0]) == (5.0, None)


def test_an_interrupted_study_plays_only_what_is_left(tmp_path):
    runs = runs_of(echo, echo, echo)
    assert next(Runner(0, folder=tmp_path).stream(runs)) == [{"seed": 0}, None, None]
    again = Runner(0, folder=tmp_path)
    assert again.play(runs) == [{"seed": 0}, {"seed": 1}, {"seed": 2}]
    assert (again.reused, again.played) == (1, 2)


def test_a_kept_run_is_not_used_for_anything_else_nor_when_damaged(tmp_path, monkeypatch):
    def reused(runs, **options):
        runner = Runner(0, folder=tmp_path, **options)
        assert runner.play(runs) == [{"seed": 0}]
        return runner.reused

    assert [reused(runs_of(echo)), reused(runs_of(echo))] == [0, 1]
    assert not reused(runs_of(echo), fresh=True)
    next(tmp_path.glob("*.json")).write_text('{"se')
    assert not reused(runs_of(echo))
    assert not reused(runs_of(echo, name="Another"))
    monkeypatch.setattr("engine.studies.runs.kept._program", lambda: "2")
    assert not reused(runs_of(echo))


def test_a_failed_run_loses_no_other(tmp_path):
    runner = Runner(0, folder=tmp_path)
    with pytest.raises(FleetdeskError, match="“number 0” failed: no way"):
        runner.play(runs_of(refuse, echo))
    assert (runner.played, len(list(tmp_path.glob("*.json")))) == (1, 1)


def test_a_process_that_dies_loses_no_other_run_and_cancelling_ends_one_under_way(tmp_path):
    def cancel_when_half_way(doing, share):
        if share == 0.5:
            raise KeyboardInterrupt

    with Runner(1, folder=tmp_path) as runner:
        *_, results = runner.stream(runs_of(echo, die, echo))
        assert results == [{"seed": 0}, None, {"seed": 2}]
        assert "died twice" in runner.failures[0]
        runner.progress = cancel_when_half_way
        with pytest.raises(KeyboardInterrupt):
            runner.play(runs_of(hang))
        assert not multiprocessing.active_children()


def test_a_cluster_without_dask_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"fleetdesk\[cluster\]"):
        Runner(scheduler="unused", folder=tmp_path).play(runs_of(echo))
