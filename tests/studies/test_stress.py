from functools import partial

import numpy as np
import pytest
from msgspec.structs import replace

from engine import cli
from engine.formats.scenario import read_scenario
from engine.model import (
    Break,
    DispatchSettings,
    InputError,
    Place,
    Request,
    RushHour,
    Scenario,
    StopKind,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.shift.state import ShiftState
from engine.storage.log import ShiftLog
from engine.storage.reading import read_events
from engine.studies.planning.answer import ask
from engine.studies.planning.basis import Basis
from engine.studies.runs import Runner
from engine.studies.simulate import simulate
from engine.studies.stress.driving import drive, worst_mean
from engine.studies.stress.plans import Plan, Step, Tour, plan_ahead, plan_driven
from engine.studies.stress.question import Candidate, Sampling, compare, stress_test
from engine.studies.stress.speeds import Days, Grid, sample_days
from engine.travel import open_travel
from resources import SCENARIOS

#: Out through one area and on through the next, in one period: 40 minutes each on average.
LEGS = Step(StopKind.PICKUP, "R", (10, 0), 40), Step(StopKind.DROPOFF, "R", (20, 0), 40, limit=80)
EXAMPLE = Plan((Tour("Van", (0, 0), 0, LEGS, limit=80),))
TWO_AREAS = Grid(0, 0, 10, 2, 1, np.zeros(0))


def at(x, y=0.0):
    return Place(x=float(x), y=float(y))


def days_of(first, second):
    return Days(TWO_AREAS, np.array([[first], [second]]) / 40)


def usual_day(plan):
    return sample_days(Grid.around([plan]), 1, 0.0, 0.0, 0)


def busy_day():
    random, requests = np.random.default_rng(3), []
    for n, (a, b, c, d, wait) in enumerate((random.random((30, 5)) * 12).tolist()):
        pickup = Task(at(a, b), 8 * n + 2 * wait, 8 * n + 60, 2)
        dropoff = Task(at(c, d), service=1)
        requests.append(Request(f"R{n}", pickup, dropoff, 8 * n, due=8 * n + 50, max_ride=45))
    fleet = tuple(
        Vehicle(name, at(0), at(0), shift_end=300, rest=Break(15, 100, 160)) for name in "ABC"
    )
    travel = TravelSettings("plane", 40, rush_hours=(RushHour(70, 130, 0.6),))
    return Scenario("Busy", travel, fleet, tuple(requests), dispatch=DispatchSettings("insert"))


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    path = tmp_path_factory.mktemp("logs") / "busy.shift"
    with ShiftLog.create(path, batched=True) as sink:
        simulate(busy_day(), sink=sink)
    return path


def test_the_worked_example():
    assert drive(EXAMPLE, days_of([40], [40])).overtime.mean() == 0
    independent = drive(EXAMPLE, days_of([30, 30, 50, 50], [30, 50, 30, 50]))
    assert independent.overtime.mean() == 5 and independent.risks[0].chance == 0.25
    together = drive(EXAMPLE, days_of([30, 50], [30, 50]))
    assert together.overtime.mean() == 10 and together.risks[0].chance == 0.5
    assert together.risks[0].worst_minutes == 20


@pytest.mark.parametrize(("correlation", "overtime"), [(0, 5), (1, 10)])
def test_the_worked_example_on_sampled_days(correlation, overtime):
    sampled = sample_days(TWO_AREAS, 20_000, 0.25, correlation, 0).slowness
    days = Days(TWO_AREAS, np.where(sampled > np.median(sampled), 50, 30) / 40)
    assert drive(EXAMPLE, days).overtime.mean() == pytest.approx(overtime, abs=0.3)


def test_speeds_are_as_spread_and_as_alike_as_was_asked():
    slowness = sample_days(Grid(0, 0, 1, 3, 2, np.array([60, 120])), 20_000, 0.3, 0.6, 1).slowness
    assert (slowness.mean(), slowness.std()) == pytest.approx((1, 0.3), abs=0.01)
    logs = np.log(slowness).reshape(3, 2, 3, -1)
    others = logs[1, 0, 0], logs[0, 1, 0], logs[0, 0, 1], logs[2, 0, 0], logs[1, 0, 1]
    alike = [np.corrcoef(logs[0, 0, 0], other)[0, 1] for other in others]
    assert alike == pytest.approx([0.6, 0.6, 0.6, 0.36, 0.36], abs=0.03)


def test_speed_changes_during_a_leg_and_on_top_of_a_rush_hour():
    tour = Tour("Van", (0, 0), 45, (Step(StopKind.DROPOFF, "R", (1, 0), 30),), limit=0)
    days = Days(Grid(0, 0, 5, 1, 1, np.array([60.0])), np.array([[[1, 1, 0.5], [1, 2, 9]]]))
    assert drive(Plan((tour,)), days).overtime.tolist() == [75, 90, 60]
    assert drive(Plan((tour,), (RushHour(60, 100, 0.5),)), days).overtime.tolist() == [90, 110, 60]


def test_the_worst_days_are_a_twentieth():
    assert worst_mean(np.arange(100.0)) == 97


def test_at_the_usual_pace_a_day_goes_as_it_went(log):
    state = ShiftState.of(read_events(log))
    plan = plan_driven(state, open_travel(state.scenario))
    outcome = drive(plan, usual_day(plan))
    stops = [risk for risk in outcome.risks if risk.request]
    assert len(stops) == 2 * state.figures.served > 40
    for risk in stops:
        record = state.requests[risk.request]
        began = record.picked_up if risk.kind is StopKind.PICKUP else record.dropped_off
        assert risk.expected == pytest.approx(began, abs=1e-3)
    assert (outcome.late_stops[0], outcome.overtime[0]) == (state.figures.served_late, 0)


def test_at_the_usual_pace_the_work_ahead_goes_as_planned(log):
    logged, under_way = read_events(log), 0
    for now in range(20, 240, 7):
        state = ShiftState.of(event for event in logged if event.at <= now)
        plan = plan_ahead(state, now, open_travel(state.scenario))
        planned = {
            (stop.kind, stop.request): stop.begin
            for record in state.vehicles.values()
            for stop in record.plan
            if stop.request
        }
        risks = drive(plan, usual_day(plan)).risks if planned else []
        driven = {(risk.kind, risk.request): risk.expected for risk in risks if risk.request}
        assert driven == pytest.approx(planned, abs=1e-3)
        under_way += any(record.leg for record in state.vehicles.values())
    assert under_way > 5


def test_a_ride_limit_counts_from_that_days_pickup():
    legs = LEGS[0], replace(LEGS[1], limit=None, max_ride=45)
    outcome = drive(Plan((Tour("Van", (0, 0), 0, legs),)), days_of([90, 10], [40, 50]))
    assert outcome.late_stops.tolist() == [0, 1]


def test_a_late_first_leg_holds_up_the_vehicle_that_takes_the_load_on():
    bring = Step(StopKind.DROPOFF, "leg 1", (10, 0), 40)
    take = Step(StopKind.PICKUP, "leg 2", (10, 0), 0, earliest=45, awaits="leg 1", handling=5)
    plan = Plan((Tour("East", (10, 0), 0, (take, LEGS[1]), 85), Tour("West", (0, 0), 0, (bring,))))
    assert drive(plan, days_of([30, 40, 50], [40, 40, 40])).overtime.tolist() == [0, 0, 10]
    knotted = Plan((Tour("Van", (10, 0), 0, (take, bring), 0),))
    assert drive(knotted, days_of([40], [40])).overtime.tolist() == [85]


def test_only_customers_can_be_kept_waiting_on_a_day_with_transfers():
    day = read_scenario(SCENARIOS / "relay")
    state = simulate(replace(day, requests=day.requests[:8]))
    plan = plan_driven(state, open_travel(day))
    outcome = drive(plan, usual_day(plan))
    assert any(step.awaits for tour in plan.tours for step in tour.steps)
    for risk in (risk for risk in outcome.risks if risk.request):
        whole = state.requests[state.requests[risk.request].whole]
        began = whole.picked_up if risk.kind is StopKind.PICKUP else whole.dropped_off
        assert risk.expected == pytest.approx(began, abs=1e-3)
    assert outcome.risks and outcome.late_stops[0] == state.figures.served_late


def test_plans_meet_the_same_days():
    calendar, quiet = busy_day().calendar, lambda doing, share: None
    eased = Plan((replace(EXAMPLE.tours[0], steps=(LEGS[0], replace(LEGS[1], limit=90))),))
    plans = {"tight": EXAMPLE, "twin": EXAMPLE, "eased": eased}
    candidates = {name: Candidate(plan, calendar, "") for name, plan in plans.items()}
    answer = compare(candidates, Sampling(200), quiet)
    tight, twin, eased = (each.outcome for each in answer.finding)
    assert tight.risks == twin.risks and (eased.late_stops <= tight.late_stops).all()
    assert answer.sentence.startswith("“eased” holds up best")
    del candidates["eased"]
    assert "equally well" in compare(candidates, Sampling(200), quiet).sentence


def test_a_scenario_and_its_log_give_one_answer_every_time(log, tmp_path):
    question = partial(stress_test, sampling=Sampling(100))
    with Runner(0, folder=tmp_path) as runner:
        played, kept = (ask(question, Basis([busy_day()]), runner) for _ in range(2))
        logged = ask(question, Basis.open([log]), runner)
    assert played.table == kept.table == logged.table and runner.played == 1
    assert "overtime; on the worst 5% of days" in played.sentence
    chances = [row[4].value for row in played.table.rows]
    assert chances == sorted(chances, reverse=True) and any(0 < each < 1 for each in chances)


@pytest.mark.parametrize(
    ("requests", "message"),
    [((), "serves no request"), ((Request("R", Task(at(1)), Task(at(2))),), "Nothing can be late")],
)
def test_a_plan_with_nothing_at_stake_is_refused(tmp_path, requests, message):
    day = replace(busy_day(), vehicles=(Vehicle("Van", at(0)),), requests=requests)
    with pytest.raises(InputError, match=message):
        ask(partial(stress_test, sampling=Sampling()), Basis([day]), Runner(0, folder=tmp_path))


def test_the_command_tests_the_work_ahead_in_a_log_that_is_still_open(log, tmp_path, capsys):
    with ShiftLog.create(tmp_path / "open.shift", batched=True) as sink:
        sink.append([event for event in read_events(log) if event.at <= 120])
    words = ["study", "stress", str(tmp_path / "open.shift"), "--csv", str(tmp_path / "stops.csv")]
    assert cli.run(words, None) == 0 and "still ahead at 02:00" in capsys.readouterr().out
    header, *rows = (tmp_path / "stops.csv").read_text().splitlines()
    assert "Chance late (%)" in header and 3 < len(rows) < 30
