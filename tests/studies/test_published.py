import pytest
from msgspec.structs import replace

from engine import cli
from engine.studies.published import POOLING, STUDIES, TRUCKLOADS
from engine.studies.published.study import reproduce
from engine.studies.runs import Runner, runner
from engine.studies.simulate import simulate
from tests.policies.shifts import bundled


def study(capsys, *words):
    status = cli.run(["study", *words], open_desk=None)
    return status, *capsys.readouterr()


def test_append_and_insert_cost_about_what_was_published():
    both = replace(TRUCKLOADS, lines=TRUCKLOADS.lines[:2])
    for finding in reproduce(both, range(4), Runner(0, fresh=True)):
        published = finding.line.published["cost"]
        assert finding.estimate("cost").mean == pytest.approx(published, rel=0.07)


def test_without_a_warm_up_the_measured_cost_is_that_of_the_shift(monkeypatch):
    monkeypatch.setattr("engine.studies.published.truckloads._WARM_UP_REQUESTS", 0)
    state = simulate(bundled("truckloads", "insert", "demand.count=200"))
    assert TRUCKLOADS.measure(state)["cost"] == pytest.approx(state.figures.cost / 200 / 100)


def test_a_pooling_wait_includes_the_stop_and_a_trip_the_ride():
    roomy = replace(POOLING.lines[2], overrides=("demand.per_hour=300", "fleet.count=300"))
    [measures] = Runner(0, fresh=True).play([POOLING.run(roomy, 0, 7200)])
    assert 30 < measures["wait"] < 90
    assert measures["trip"] - measures["wait"] == pytest.approx(30 + 452.7, rel=0.1)


@pytest.mark.parametrize(
    ("words", "shown"),
    [
        (["truckloads", "--policy", "append"], "(0.213)"),
        (["corridor"], "(0.057)"),
        (["priority", "--policy", "reserve"], "(-14)"),
    ],
)
def test_the_command_prints_intervals_beside_the_published_figures(
    capsys, monkeypatch, words, shown
):
    monkeypatch.setattr(runner, "core_count", lambda: 0)
    status, out, _ = study(capsys, *words, "--runs=2", "--requests=20", "--fresh")
    assert status == 0
    assert any("±" in line and shown in line for line in out.splitlines())
    assert "auto" not in out


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ([], ["STUDY"]),
        (["ferries"], list(STUDIES)),
        (["pooling", "--policy", "append"], ["blend", "earliest-finish"]),
        (["pooling", "--runs", "0"], ["--runs", "from 1"]),
    ],
)
def test_bad_arguments_get_one_plain_message(capsys, words, said):
    status, out, err = study(capsys, *words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert all(word in err for word in said)
