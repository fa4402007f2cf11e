import sqlite3
from contextlib import closing

import pytest

from engine.shift import starts
from engine.shift.events import Mishaps, Mode, TrafficChanged
from engine.shift.state import ShiftState
from engine.storage import checkpoints, open_replay, reading
from engine.storage.log import ShiftLog, read_events
from engine.storage.recovery import recover
from engine.studies.what_if import play
from tests.storage.real_shifts import Recorder, busy_day


@pytest.fixture(scope="module")
def messy_day():
    recorder = Recorder()
    mishaps = Mishaps(delay=0.3, breakdown=0.03, cancellation=0.1, no_show=0.1, failed_delivery=0.2)
    play(starts.practice(busy_day(1, requests=40), Mode.AUTO, mishaps), sink=recorder)
    return recorder.events


@pytest.fixture
def write(path, monkeypatch):
    monkeypatch.setattr(reading, "BLOCK", 20)
    monkeypatch.setattr(checkpoints, "_WORTH_IT", 0)

    def write(day):
        with ShiftLog.create(path, batched=True) as log:
            for event in day:
                log.append([event])
        return path

    return write


def folded_on_opening(path, day):
    """Also checks the state at every tenth event."""
    count, apply = 0, ShiftState.apply

    def counted(state, event):
        nonlocal count
        count += 1
        apply(state, event)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ShiftState, "apply", counted)
        replay = open_replay(path)
    for number in (*range(1, len(day), 10), len(day)):
        shown, live = replay.after(number).state, ShiftState.of(day[:number])
        assert vars(shown) == vars(live)
        assert list(shown.requests) == list(live.requests)
    return count


def test_checkpoints_stand_in_for_folding_all_but_the_last_block(write, messy_day):
    assert folded_on_opening(write(messy_day), messy_day) == len(messy_day) % 20


def test_a_block_that_changes_the_conditions_is_folded(write, messy_day):
    day = [*messy_day[:50], TrafficChanged(messy_day[49].at, 0.5), *messy_day[50:]]
    assert folded_on_opening(write(day), day) == len(day) % 20 + 20


@pytest.mark.parametrize(
    "harm",
    [
        "UPDATE checkpoints SET stamp = stamp + 1",
        "UPDATE checkpoints SET changes = substr(changes, 1, 40)",
        "UPDATE checkpoints SET changes = NULL",
        "DROP TABLE checkpoints",
    ],
)
def test_checkpoints_that_do_not_fit_are_passed_over(write, messy_day, harm):
    path = write(messy_day)
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute(harm)
    assert folded_on_opening(path, messy_day) == len(messy_day) - 1


def test_recovery_takes_no_checkpoint_for_an_event(write, messy_day, tmp_path):
    recover(write(messy_day), tmp_path / "copy.shift")
    assert read_events(tmp_path / "copy.shift") == messy_day
