import shutil
import sqlite3
import sys
from contextlib import closing

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt

from engine.formats.scenario import read_scenario
from engine.model import Place, Request, Status, Task
from engine.shift import starts
from engine.shift.commands import Reject, SetSpeed, Submit
from engine.shift.events import Mode
from engine.storage import open_replay
from engine.storage.log import ShiftLog
from gui.desk_model import Kind
from gui.opening import started
from gui.replay.branching import Branch
from gui.setup.start_page import StartPage
from gui.setup.ways import show_scenario
from tests.gui.driver import write_scenario
from tests.gui.past_shifts import button_in, choose, window_at_work
from tests.storage.full_disk import room_for
from tests.storage.shifts import steps, write

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files and limits")
LATER = (
    "id,pickup_x,pickup_y,dropoff_x,dropoff_y,pickup_earliest,received\n"
    "R1,1,0,4,0,30,0\nR2,2,0,5,0,30,0\nR3,3,0,6,0,,100\n"
)


def until_running(user):
    user.until(lambda: user.desk and user.model.can_decide)


def test_a_killed_window_is_read_only_until_then_and_is_resumed_at_the_next_start(user, tmp_path):
    with window_at_work(write_scenario(tmp_path / "town", LATER)) as (process, log):
        user.open(log)
        assert user.model.kind is Kind.REPLAY
        assert "read-only" in user.window.banners[0].message.text()
        assert not user.window.commands["resume"].isEnabled()
        before = user.model.state
        process.kill()

    user.restart()
    user.click(button_in(user.window.banners[0], "Resume"))
    until_running(user)
    state = user.model.state
    assert user.desk.log == log and user.model.snapshot.paused
    assert (state.requests, state.vehicles) == (before.requests, before.vehicles)
    assert (user.record("R1").request.vehicle, list(state.pending)) == ("Far", ["R2"])
    user.accept("R2")
    user.run_flat_out()
    user.model.send(SetSpeed(6000))
    user.until(lambda: user.model.state.figures.served == 2 and "R3" in user.model.state.requests)
    user.restart()
    assert not user.window.banners


def test_a_crashed_shift_that_is_left_is_not_offered_again(user, home, tmp_path):
    (home / "shifts").mkdir()
    with ShiftLog.create(tmp_path / "open.shift") as log:
        for step in steps(1):
            log.append(step)
        for ending in ("", "-wal"):
            shutil.copy(tmp_path / f"open.shift{ending}", home / "shifts" / f"cut.shift{ending}")
    user.restart()
    user.click(button_in(user.window.banners[0], "Leave"))
    user.restart()
    assert not user.window.banners


def test_an_unfinished_shift_is_resumed_from_the_recent_list_and_from_its_replay(dispatcher):
    dispatcher.accept("R1")
    log = dispatcher.desk.log
    dispatcher.window.show_welcome()
    dispatcher.click(button_in(dispatcher.window.page.recent[0], "Resume"))
    until_running(dispatcher)
    dispatcher.accept("R2")
    dispatcher.open(log)
    dispatcher.click(dispatcher.desk.replay_bar.resume)
    until_running(dispatcher)
    assert (dispatcher.desk.log, list(dispatcher.model.state.pending)) == (log, ["R3"])


@posix_only
@pytest.mark.parametrize("trouble", ["full", "gone"])
def test_a_log_that_takes_no_more_is_carried_on_in_another_file(dispatcher, tmp_path, trouble):
    dispatcher.accept("R1")
    dispatcher.pick("R2")
    if trouble == "gone":
        shutil.rmtree(dispatcher.desk.log.parent)
    with room_for(1000 if trouble == "full" else 10**9):
        dispatcher.press(Qt.Key.Key_A)
        dispatcher.until(lambda: dispatcher.window.banners)
    (warning,) = dispatcher.window.banners
    assert trouble in warning.message.text()
    assert dispatcher.record("R2").status is Status.PENDING

    spare = tmp_path / "spare.shift"
    dispatcher.click(button_in(warning, "Carry on"))
    choose(dispatcher, spare)
    dispatcher.until(lambda: dispatcher.desk.log == spare and not dispatcher.window.banners)
    dispatcher.model.send(Reject("R3"))
    dispatcher.until(lambda: dispatcher.record("R3").status is Status.REJECTED)
    shown = dispatcher.model.state
    dispatcher.window.show_welcome()
    assert open_replay(spare).final.requests == shown.requests
    assert dispatcher.window.preferences.recent[0] == spare


@posix_only
def test_a_shift_that_is_closed_with_its_file_gone_is_written_anew(dispatcher):
    dispatcher.accept("R1")
    dispatcher.desk.log.unlink()
    dispatcher.window.show_welcome()
    rescued = dispatcher.window.preferences.recent[0]
    assert open_replay(rescued).final.requests["R1"].status is Status.ACCEPTED


def test_a_damaged_log_is_recovered_into_a_copy_and_left_as_it_is(user, tmp_path):
    path = write(tmp_path / "day.shift", steps(200))
    damaged = path.read_bytes()[: path.stat().st_size // 2]
    path.write_bytes(damaged)
    user.open(path)
    user.click(button_in(user.window.page, "Recover"))
    user.until(lambda: user.desk)
    assert user.desk.log != path and path.read_bytes() == damaged
    assert 0 < user.model.source.replay.final.figures.requests < 200
    assert "This copy holds the shift up to" in user.window.banners[0].message.text()


def test_a_log_from_a_newer_version_asks_for_an_update(user, tmp_path):
    path = write(tmp_path / "day.shift", steps(1))
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 99")
    user.open(path)
    assert "newer Fleetdesk" in user.window.page.message.text()


def test_a_copy_without_names_is_saved_while_the_shift_runs(dispatcher, tmp_path):
    dispatcher.window.commands["anonymous"].trigger()
    choose(dispatcher, tmp_path / "copy.shift")
    dispatcher.until(lambda: "Saved as" in dispatcher.window.toast.text())
    requests = open_replay(tmp_path / "copy.shift").final.requests.values()
    assert [record.request.notes for record in requests] == ["", "", ""]


def test_a_live_shift_is_resumed_on_the_real_clock_and_branches_into_practice(user, tmp_path):
    scenario = replace(read_scenario(write_scenario(tmp_path / "town", LATER)), start=None)
    user.window.launch("Live", lambda tell: started(starts.live(scenario, Mode.MANUAL), tell))
    until_running(user)
    user.accept("R1")
    log, left_at = user.desk.log, user.model.now
    user.window.show_welcome()
    user.click(button_in(user.window.page.recent[0], "Resume"))
    until_running(user)
    assert user.model.kind is Kind.LIVE and user.record("R1").status is Status.ACCEPTED
    user.until(lambda: user.model.now > left_at)

    replay = open_replay(log)
    was, branch = (
        Branch(replay, log, replay.at(replay.end)).at_once(lambda *_: None).states.values()
    )
    assert branch.practice and (was.figures.served, branch.figures.served) == (2, 2)


def test_the_word_that_a_resumed_shift_is_paused_goes_once_it_runs(dispatcher):
    dispatcher.window.show_welcome()
    dispatcher.click(button_in(dispatcher.window.page.recent[0], "Resume"))
    until_running(dispatcher)
    assert "paused" in dispatcher.window.banners[0].message.text()
    dispatcher.press(Qt.Key.Key_Space)
    dispatcher.until(lambda: not dispatcher.window.banners)


def test_resuming_from_the_recent_list_warns_of_work_that_was_carried_over(user, tmp_path):
    def start_live():
        user.until(lambda: isinstance(user.window.page, StartPage))
        user.click(user.window.page.live)
        user.until_open()

    settings = 'name = "Town"\ntimezone = "UTC"\n[travel]\nkind = "plane"\n'
    town = write_scenario(tmp_path / "town", "id,pickup_x,pickup_y\n", settings=settings)
    show_scenario(user.window, town)
    start_live()
    user.until(lambda: "Press N" in user.panel("inbox").requests.placeholder)
    user.model.send(Submit((Request("Left", Task(Place(x=9, y=0))),)))
    user.until(lambda: "Left" in user.model.state.requests)
    log = user.desk.log
    user.window.commands["next_day"].trigger()
    start_live()
    assert "This is the shift of" in user.window.banners[0].message.text()
    user.window.show_welcome()
    user.click(button_in(user.window.page.recent[1], "Resume"))
    until_running(user)
    assert user.desk.log == log
    assert "also in the next day's shift (1)" in user.window.banners[-1].message.text()
