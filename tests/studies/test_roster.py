from datetime import datetime
from functools import partial
from itertools import combinations_with_replacement

import numpy as np
import pytest
from msgspec.structs import replace

from engine import cli
from engine.formats.scenario import read_scenario, write_scenario
from engine.model import (
    Break,
    DispatchSettings,
    InputError,
    Place,
    Request,
    Scenario,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.studies.planning.answer import ask
from engine.studies.planning.basis import Basis
from engine.studies.planning.fleet_size import Goal
from engine.studies.planning.measures import measures_of
from engine.studies.roster.cover import Span, cover, on_duty
from engine.studies.roster.crew import Shift, crew_of, crewed, save_roster
from engine.studies.roster.question import parse_lengths, roster
from engine.studies.roster.search import Search, best_of
from engine.studies.runs import Runner
from engine.studies.simulate import simulate

DEPOT = Place(x=0.0, y=0.0)
GOAL = Goal(0.9, within=10)


def rush_day(by_hour=(3, 6, 16, 6, 3), **terms):
    random, requests = np.random.default_rng(0), []
    for hour, count in enumerate(by_hour):
        for minute, *corners in random.random((count, 5)).tolist():
            a, b = (Place(x=12 * x - 6, y=12 * y - 6) for x, y in (corners[:2], corners[2:]))
            tasks = Task(a, service=2), Task(b, service=2)
            requests.append(Request(f"R{len(requests)}", *tasks, 60 * (hour + minute), **terms))
    return Scenario(
        "Rush",
        TravelSettings("plane", 40),
        (Vehicle("Van", DEPOT, DEPOT, capacity=1, driver="Day driver"),),
        tuple(sorted(requests, key=lambda request: request.received)),
        dispatch=DispatchSettings("earliest-finish"),
        start=datetime(2026, 3, 2, 8),
    )


@pytest.fixture
def runner(tmp_path):
    with Runner(0, folder=tmp_path / "runs") as runner:
        yield runner


def test_the_worked_example_takes_four_shifts():
    assert cover([1, 2, 3, 3, 2, 1], [3]) == [(0, 3), (1, 4), (2, 5), (3, 6)]


def test_covers_equal_brute_force_in_paid_time_and_then_in_shifts():
    spans = [Span(start, start + length) for length in (2, 3) for start in range(5)]
    rosters = [some for count in range(7) for some in combinations_with_replacement(spans, count)]
    working = np.array([on_duty(some, 5) for some in rosters])

    def merit(some):
        return sum(end - start for start, end in some), len(some)

    for need in np.random.default_rng(0).integers(0, 3, (10, 5)):
        found = cover(need.tolist(), [2, 3])
        enough = np.flatnonzero((working >= need).all(axis=1))
        assert (on_duty(found, 5) >= need).all()
        assert merit(found) == min(merit(rosters[at]) for at in enough)


def test_a_roster_that_falls_short_is_repaired_where_it_does(runner):
    *_, checks = Search(Basis([rush_day()]), runner, GOAL, (2, 3), 1).checks()
    first, best = checks[0], best_of(checks, GOAL)
    assert not first.meets(GOAL) and best.meets(GOAL)
    assert best.roster.paid_minutes > first.roster.paid_minutes
    added = best.roster.on_duty - first.roster.on_duty
    assert added[10] > max(2, added[8])
    assert {shift.end - shift.start for shift in best.roster.shifts} <= {120, 180}


def test_the_saved_roster_does_what_was_said_of_it(runner, tmp_path):
    day = rush_day()
    answer = ask(partial(roster, goal=GOAL, lengths=(2.5, 4), days=1), Basis([day]), runner)
    save_roster(answer.finding.crew, day, tmp_path / "day" / "vehicles.csv")
    text = (tmp_path / "day" / "vehicles.csv").read_text()
    write_scenario(day, tmp_path / "day")
    (tmp_path / "day" / "vehicles.csv").write_text(text)
    saved = read_scenario(tmp_path / "day")
    assert ",08:00," in text and saved.vehicles == answer.finding.crew
    reached = GOAL.reached(measures_of(simulate(saved)))
    assert reached >= 0.9 and f"{int(1000 * reached) / 10}% are picked up within" in answer.sentence


def test_a_goal_that_drivers_cannot_meet_is_said_to_be(runner):
    day = rush_day((10, 10), skills=("crane",))
    answer = ask(partial(roster, goal=GOAL, lengths=(2,), days=1), Basis([day]), runner)
    assert answer.sentence.startswith("No roster was found") and not answer.finding.meets_goal


def test_too_little_history_is_refused(runner):
    with pytest.raises(InputError, match="too little history"):
        ask(partial(roster, goal=GOAL), Basis([rush_day((3,))]), runner)


def test_a_vehicle_works_one_shift_at_a_time_and_the_ablest_works_first():
    plain = Vehicle("Plain", DEPOT, rest=Break(30, 0, 10), driver="Day driver")
    cold = Vehicle("Cold", DEPOT, skills=("cold",))
    day = replace(rush_day(skills=("cold",)), vehicles=(plain, cold))
    shifts = [Shift(480, 600), Shift(540, 1020), Shift(600, 720), Shift(660, 780)]
    crew = crew_of(shifts, day)
    assert [each.id for each in crew] == ["Cold", "Plain", "Cold (2)", "Vehicle 3"]
    assert [(each.shift_start, each.shift_end) for each in crew[:2]] == [(0, 120), (60, 540)]
    assert crew[1].rest == Break(30, 270, 330)
    earlier = crewed(replace(day, start=datetime(2026, 2, 27, 7)), shifts, day)
    assert earlier.calendar.clock(earlier.vehicles[0].shift_start) == "08:00"


@pytest.mark.parametrize("text", ["", "four", "4, 0", "7.25", "25", "nan", "inf"])
def test_odd_lengths_of_shift_are_refused(text):
    with pytest.raises(InputError, match="whole or half hours"):
        parse_lengths(text)


def test_the_command_replaces_a_fleet_only_when_told_to(tmp_path, capsys):
    write_scenario(day := rush_day((10, 10)), tmp_path)
    words = ["study", "roster", str(tmp_path), "--out", str(tmp_path), "--days", "1"]
    words += ["--shifts", "3", "--goal", "50", "--processes", "1"]
    assert cli.run(words, None) == 2 and "--force" in capsys.readouterr().err
    assert read_scenario(tmp_path).vehicles == day.vehicles
    assert cli.run([*words, "--force"], None) == 0 and "08:00–11:00" in capsys.readouterr().out
    assert {each.shift_end - each.shift_start for each in read_scenario(tmp_path).vehicles} == {180}
