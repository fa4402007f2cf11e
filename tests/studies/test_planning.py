import csv
import math
from collections import Counter
from functools import partial

import pytest

from engine import cli
from engine.model import InputError
from engine.studies.planning import fleet_size
from engine.studies.planning.answer import ask
from engine.studies.planning.basis import Basis
from engine.studies.planning.fleet_size import Goal, next_sizes, smallest_fleet
from engine.studies.planning.measures import paired
from engine.studies.planning.policy import judged
from engine.studies.planning.sweep import sweep, values_in
from engine.studies.runs import Runner
from engine.studies.simulate import simulate
from resources import SCENARIOS
from tests.studies.plays import town


@pytest.fixture
def basis(tmp_path):
    return Basis.open([town(tmp_path / "town")])


@pytest.fixture
def runner(tmp_path):
    return Runner(0, folder=tmp_path / "runs")


@pytest.fixture
def command(capsys, monkeypatch):
    monkeypatch.setattr("engine.studies.runs.runner.core_count", lambda: 0)
    return lambda *words: (cli.run(list(map(str, words)), None), *capsys.readouterr())


def trips(day):
    return Counter((r.first.place, r.last.place) for r in day.requests)


def test_a_resampled_day_has_the_same_trips_and_windows_at_other_times(basis):
    given, other = basis.day(0), basis.day(1)
    assert given == basis.scenario and other == basis.day(1) != basis.day(2)
    assert trips(other) == trips(given)
    assert [r.id for r in other.requests] != [r.id for r in given.requests]
    assert [r.first.latest - r.ready for r in other.requests] == pytest.approx([8] * 40)
    for old, new in zip(given.requests, other.requests, strict=True):
        assert 0 <= new.ready - old.ready <= 2  # The rush keeps its shape.


def test_more_demand_and_more_vehicles_include_less(basis):
    half, usual, more = (set(basis.day(1, demand=factor).requests) for factor in (0.5, 1, 2.5))
    assert half < usual < more
    assert (len(half), len({request.id for request in more})) == (20, 100)
    few, many = (basis.day(1, vehicles=count).vehicles for count in (3, 9))
    assert many[:3] == few and {vehicle.capacity for vehicle in many} == {4}
    assert {vehicle.start for vehicle in many} <= {r.first.place for r in usual}


def test_twice_the_generated_demand_comes_in_the_same_hours():
    basis = Basis.open([SCENARIOS / "truckloads"], ["demand.count=400"])
    usual, double = basis.day(3).requests, basis.day(3, demand=2).requests
    assert len(double) == 800
    assert double[-1].received == pytest.approx(usual[-1].received, rel=0.15)


def days(costs, missed=None):
    day = {"requests": 100, "served": 1.0, "wait": 5.0}
    return [
        {**day, "cost": cost, "missed": count}
        for cost, count in zip(costs, missed or [0] * len(costs), strict=True)
    ]


def test_pairing_finds_a_small_lead_on_days_that_differ_widely(basis):
    answer = judged({"append": days([103, 502, 901]), "auto": days([100, 500, 898.5])}, basis)
    assert answer.finding == ("auto", ())
    assert "costs 0.5% less than “append”" in answer.sentence
    extra = answer.table.rows[1][-1]
    assert (extra.value, extra.margin) == pytest.approx((2.5, 4.303 * 0.5 / 3**0.5), abs=1e-3)


def test_a_lead_that_comes_and_goes_is_noise(basis):
    answer = judged({"append": days([110, 95, 104]), "auto": days([100, 100, 100])}, basis)
    assert answer.finding == ("auto", ("append",))
    assert "is noise, so there is no reason to leave “append”" in answer.sentence


@pytest.mark.parametrize(
    ("missed", "winner"), [([9, 10, 11], "auto"), ([0, 0, 30], "auto"), ([0, 1, 0], "append")]
)
def test_a_policy_does_not_win_by_serving_fewer(basis, missed, winner):
    answer = judged({"append": days([50] * 3, missed), "auto": days([100] * 3)}, basis)
    assert answer.finding.winner == winner


def test_only_days_that_every_case_has_finished_are_compared():
    a, b, c = ({"day": n} for n in range(3))
    assert paired([a, a, None, b, None, None, c, c, None], 3) == {0: [a, c], 1: [a, c]}


@pytest.mark.parametrize(
    ("curve", "share"),
    [
        (lambda n: 1 - math.exp(-n / 27), 0.9),
        (lambda n: min(1, n / 37), 1),
        (lambda n: n > 150, 0.5),
    ],
)
def test_the_search_ends_at_the_smallest_fleet_in_few_rounds(curve, share):
    tried, sizes, width = {}, [10, 27, 74, 200], math.inf
    while sizes:
        tried |= {size: [{"meeting": curve(size)}] for size in sizes}
        sizes, width = next_sizes(tried, Goal(share), width)
    smallest = next(size for size in range(10, 201) if curve(size) >= share)
    assert {smallest - 1, smallest} <= set(tried) and len(tried) <= 20


def test_the_smallest_fleet_meets_the_goal_and_one_fewer_does_not(basis, runner):
    def share(size):
        records = simulate(basis.day(0, vehicles=size)).requests.values()
        return (
            sum(r.picked_up is not None and r.picked_up - r.request.ready <= 6 for r in records)
            / 40
        )

    answer = ask(partial(smallest_fleet, goal=Goal(0.6, within=6), days=1), basis, runner)
    assert share(answer.finding - 1) < 0.6 <= share(answer.finding)
    assert f"You need {answer.finding} vehicles for 60% picked up within 6 min" in answer.sentence
    assert answer.table.rows[answer.chosen][2].value == share(answer.finding)


def test_a_goal_that_no_fleet_meets_is_said_to_be_so(basis, runner):
    answer = ask(partial(smallest_fleet, goal=Goal(1.0), most=2, days=1), basis, runner)
    assert answer.finding is None
    assert "No fleet of up to 2 meets 100% served" in answer.sentence
    assert "try larger fleets" in answer.sentence


def test_a_failed_run_is_owned_up_to(basis, runner, monkeypatch):
    played = fleet_size.PLAYED
    monkeypatch.setattr(
        fleet_size, "PLAYED", lambda day, seed, tell: 1 / 0 if seed else played(day, seed, tell)
    )
    answer = ask(partial(smallest_fleet, goal=Goal(0.1), least=2, most=2, days=2), basis, runner)
    assert answer.finding == 2 and "1 of the runs failed" in answer.notes[0]


def test_a_sweep_tells_a_change_from_none(basis, runner):
    busier = ask(partial(sweep, key="demand", values=["1", "3"], days=3), basis, runner)
    assert busier.sentence.startswith("Taking demand from ×1 to ×3 moves the share served from")
    assert busier.table.rows[1][1].value < busier.table.rows[0][1].value
    idle = ask(partial(sweep, key="dispatch.weight", values=["0", "1"], days=2), basis, runner)
    assert "no difference at all under the policy “append”" in idle.sentence
    assert values_in('1, 2 [0, 5],"a b"') == ["1", "2", "[0, 5]", '"a b"']


def test_logs_are_played_again_as_they_came_in(basis, command, tmp_path):
    for name in "ab":
        command(
            "simulate", basis.folder, "--out", tmp_path / "out", "--log", tmp_path / f"{name}.shift"
        )
    logged = Basis.open([tmp_path])
    assert [day.requests for day in logged.given] == [basis.scenario.requests] * 2
    assert logged.day(2, ["costs.km_empty=3"]).costs.km_empty == 3
    with pytest.raises(InputError, match="needs a scenario folder"):
        logged.day(0, ["fleet.count=3"])

    table = tmp_path / "new" / "table.csv"
    words = ["--policies=append,insert", "--days=4", "--fresh", "--csv", table]
    status, out, _ = command("study", "policy", tmp_path, *words)
    assert status == 0 and out.startswith("“insert” suits you best")
    best, other = csv.DictReader(table.read_text(encoding="utf-8").splitlines())
    assert float(best["Served (%)"]) > float(other["Served (%)"]) > 1
    assert float(other["More missed"]) > float(other["More missed ±"]) > 0


@pytest.mark.parametrize(
    ("count", "words", "said"),
    [
        (5, ["policy"], "too little history"),
        (5, ["fleet"], "too little history"),
        (40, ["policy", "--policies=auto"], "at least two"),
        (40, ["policy", "--policies=auto,best"], 'no policy "best"'),
        (40, ["fleet", "--min=9", "--max=3"], "above the largest"),
        (40, ["fleet", "--goal=101"], "from 1 to 100"),
        (40, ["sweep", "--key=costs.km_emty", "--values=1,2"], "did you mean costs.km_empty"),
        (40, ["sweep", "--key=demand", "--values=1,nan"], "A factor on demand"),
        (40, ["sweep", "--key=vehicles", "--values=1,2.5"], "A fleet has from 1"),
        (40, ["sweep", "--key=demand", "--values=2,2"], "different values"),
    ],
)
def test_a_bad_question_gets_one_plain_message(command, tmp_path, count, words, said):
    status, out, err = command("study", words[0], town(tmp_path / "town", count), *words[1:])
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert said in err
