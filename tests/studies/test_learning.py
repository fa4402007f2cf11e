import json
from statistics import fmean

import pytest
from msgspec.structs import replace

from engine.cli import run
from engine.formats.scenario import read_scenario
from engine.model import InputError, Task
from engine.shift.state import ShiftState
from engine.storage.reading import read_events
from engine.studies.learning.drift import Arrival, Grid, as_in_life
from engine.studies.learning.lesson import learn, open_basis
from engine.studies.report.foresight import foresight_of
from engine.studies.simulate import simulate
from tests.shift.bench import at, line, trip, van
from tests.shift.histories import with_history

PARCELS = """
travel = {kind = "plane", speed_kmh = 30}
fleet = {count = 2, start_x = 5, start_y = 5}
dispatch = {policy = "insert", promises = true}
demand = {kind = "square", size_km = 10, per_hour = 12, minutes = 240, service = 3}
"""


def fleetdesk(*words):
    return run([str(word) for word in words], None)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "scenario.toml").write_text(PARCELS)
    return tmp_path


def held(shifts):
    kept = [foresight_of(shift) for shift in shifts]
    return sum(each.held for each in kept) / sum(each.windows for each in kept)


def test_windows_hold_about_four_in_five_on_unseen_days_and_after_learning_again(folder):
    basis = open_basis(folder)
    history = learn(basis.scenario, simulated=12, basis=basis)
    shifts = [simulate(replace(basis.day(n), history=history)) for n in range(1, 11)]
    kept = [foresight_of(shift) for shift in shifts]
    assert 0.74 < held(shifts) < 0.86
    assert fmean(each.error for each in kept) < 0.8 * fmean(each.bare_error for each in kept)

    again = learn(basis.scenario, shifts)
    later = [simulate(replace(basis.day(n), history=again)) for n in range(11, 21)]
    widths = [fmean(foresight_of(shift).width for shift in days) for days in (shifts, later)]
    assert 0.74 < held(later) < 0.86 and widths[1] == pytest.approx(widths[0], rel=0.2)


def test_with_no_later_requests_the_drift_is_zero():
    requests = [trip(f"r{n}", 5, 9, received=100.0 * n) for n in range(40)]
    scenario = line([van("A", 0)], requests)
    history = learn(replace(scenario, requests=()), [simulate(scenario)])
    drifts = [d for band in history.pickups + history.dropoffs for d in band.drifts]
    assert {(d.low, d.mean, d.high) for d in drifts} == {(0, 0, 0)} and history.held == 1
    assert held([simulate(with_history(scenario, history, promises=True))]) == 1


def test_what_real_drivers_add_to_the_drift_is_carried_into_the_replays():
    def arrivals(*drifts):
        return [Arrival(0.0, 0.0, 10.0, 10.0 + drift, Task(at(0)), None) for drift in drifts]

    moved = as_in_life(Grid(arrivals(0)), arrivals(0, 2), arrivals(0, 8), arrivals(3, 11))
    assert [each.drift for each in moved] == [3, 5]


def test_past_demand_has_neither_the_shifts_own_requests_nor_anything_personal():
    own = [trip(f"r{n}", 5, n, received=20.0 * n) for n in range(40)]
    other = [trip("x", 1, 2, received=30.0, due=90.0, name="Bakery", phone="555", vehicle="A")]
    days = [line([van("A", 0)], requests) for requests in (own, other)]
    history = learn(days[0], [simulate(day) for day in days], simulated=1)
    assert history.demand == (trip("", 1, 2, received=30.0, due=90.0),) and history.days == 1


def test_a_history_is_learnt_used_and_kept_in_the_log(folder, capsys):
    past, log = folder / "past.shift", folder / "day.shift"
    assert fleetdesk("simulate", folder, "--out", folder / "a", "--log", past, "--seed", 1) == 0
    assert fleetdesk("learn", folder, past, "--simulate", 1) == 0
    assert "Learnt from 1 logged and 1 simulated shifts" in capsys.readouterr().out
    assert fleetdesk("simulate", folder, "--out", folder / "b", "--log", log) == 0
    state = ShiftState.of(read_events(log))
    assert state.scenario.history == read_scenario(folder).history
    assert foresight_of(state).windows == 2 * state.figures.served > 0
    assert read_scenario(folder / "b" / "scenario").history == state.scenario.history
    assert read_scenario(folder, overrides=['history=""']).history is None


ON_EARTH = {"demand": [{"id": "", "pickup": {"place": {"lat": 60.0, "lon": 25.0}}}]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "own.json does not exist"),
        ("{", "own.json is not a history"),
        ('{"dropoffs": [{"until": 1, "drifts": []}]}', r"not a history .*dropoffs\[0\].drifts"),
        (json.dumps(ON_EARTH), "past demand needs x and y"),
    ],
)
def test_a_bad_history_is_refused_in_plain_words(folder, text, message):
    if text is not None:
        (folder / "own.json").write_text(text)
    with pytest.raises(InputError, match=message):
        read_scenario(folder, overrides=["history=own.json"])


def test_too_little_to_learn_from_leaves_no_file(folder, capsys):
    assert fleetdesk("learn", folder, "--simulate", 0) == 2
    assert "too little" in capsys.readouterr().err and not (folder / "history.json").exists()
