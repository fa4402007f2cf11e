import json
import shutil
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtWidgets import QFileDialog

import resources
from engine.folders import error_log
from engine.model import Status
from engine.shift import handling
from engine.shift.events import Mode
from engine.shift.views.units import Units
from engine.storage import open_replay
from gui import theme
from gui.desk_model import Kind
from gui.pages.welcome import WelcomePage
from gui.replay.what_if import WhatIfWindow
from tests.gui.driver import REQUESTS, words_in, write_scenario
from tests.gui.past_shifts import choose


def test_the_demo_opens_from_the_welcome_page_with_requests_to_decide(user):
    user.click(user.window.page.demo)
    user.until_open()
    user.until(lambda: user.model.snapshot.quotes)
    assert user.desk.header.badge.text() == "PRACTICE"
    assert user.model.state.mode is Mode.MANUAL
    assert user.desk.log.exists()


def test_a_closed_shift_is_reopened_and_wound_both_ways(dispatcher):
    dispatcher.accept("R1")
    dispatcher.run_flat_out()
    dispatcher.until(lambda: dispatcher.record("R1").status is Status.SERVED)
    dispatcher.restart()
    dispatcher.click(dispatcher.window.page.recent[0])
    dispatcher.until_open()
    model, slider = dispatcher.model, dispatcher.desk.replay_bar.slider
    assert (model.kind, dispatcher.desk.header.badge.text()) == (Kind.REPLAY, "REPLAY")

    dispatcher.click(slider, QPoint(slider.width() - 2, slider.height() // 2))
    dispatcher.until(lambda: model.state.figures.served == 1)
    dispatcher.click(slider, QPoint(slider.width() // 2, slider.height() // 2))
    dispatcher.until(lambda: dispatcher.record("R1").status is Status.ACCEPTED)
    dispatcher.click_row(dispatcher.panel("inbox").requests, "R2")
    assert not dispatcher.window.commands["reject"].isEnabled()
    wound_to = model.now
    dispatcher.press(Qt.Key.Key_Space)
    dispatcher.until(lambda: model.now > wound_to)


def test_a_bad_scenario_names_file_row_and_column_and_can_be_tried_again(user, tmp_path):
    folder = write_scenario(tmp_path / "town", REQUESTS.replace("R2,2,0", "R2,two,0"))
    user.open(folder)
    message = user.window.page.message.text()
    assert all(part in message for part in ("requests.csv", "3", "pickup_x"))
    write_scenario(folder)
    user.click(user.window.page.buttons[-1])
    user.until_open()
    assert user.desk is not None


def test_a_file_that_is_no_shift_is_refused_plainly(user, tmp_path):
    path = tmp_path / "notes.shift"
    path.write_text("Not a database at all. " * 20)
    user.open(path)
    assert "notes.shift" in user.window.page.message.text()
    assert not error_log().exists()


def test_opening_can_be_cancelled(user, tmp_path):
    user.window.open_path(write_scenario(tmp_path / "town"))
    user.click(user.window.page.cancel)
    user.qtbot.wait(300)
    assert isinstance(user.window.page, WelcomePage)


def test_a_foreign_file_opens_with_its_warnings(user, tmp_path):
    path = tmp_path / "problem.json"
    problem = {
        "vehicles": [{"id": 1, "start_index": 0, "max_tasks": 3}],
        "jobs": [{"id": 7, "location_index": 1}],
        "matrices": {"car": {"durations": [[0, 600], [600, 0]]}},
    }
    path.write_text(json.dumps(problem))
    user.click(user.window.page.ways_in[-1])
    dialog = user.window.findChild(QFileDialog)
    dialog.selectFile(str(path))
    dialog.accept()
    user.until_open()
    assert "max_tasks" in user.window.banners[0].details.toPlainText()


def test_an_engine_failure_is_shown_and_logged_and_the_shift_is_safe(
    dispatcher, faults, monkeypatch
):
    dispatcher.accept("R1")
    dispatcher.pick("R2")
    monkeypatch.setattr(handling, "handle", lambda *_: 1 / 0)
    with faults.watching():
        dispatcher.press(Qt.Key.Key_A)
        dispatcher.until(lambda: dispatcher.window.banners)
    assert str(error_log()) in dispatcher.window.banners[0].message.text()
    assert "ZeroDivisionError" in error_log().read_text()
    assert not dispatcher.window.commands["reject"].isEnabled()
    assert open_replay(dispatcher.desk.log).final.requests["R1"].status is Status.ACCEPTED


def test_an_unexpected_error_is_written_down_once_and_the_user_told_where(user, faults):
    with faults.watching():
        for _ in range(3):
            QTimer.singleShot(0, lambda: {}["missing"])
        user.until(lambda: user.window.banners)
        user.qtbot.wait(20)
    assert [str(error_log()) in banner.message.text() for banner in user.window.banners] == [True]
    assert error_log().read_text().count("KeyError") == 1


def test_theme_units_and_layout_are_remembered(dispatcher, tmp_path):
    for name in ("theme_dark", "units_mi"):
        dispatcher.window.commands[name].trigger()
    dispatcher.click(dispatcher.desk.docks.docks["timeline"].detach)
    theme.use(theme.LIGHT)
    dispatcher.restart()
    dispatcher.open(tmp_path / "town")
    assert theme.palette().is_dark
    assert dispatcher.model.units is Units.MILES
    timeline = dispatcher.desk.docks.docks["timeline"]
    assert timeline.isFloating() and timeline.isVisible()
    dispatcher.window.commands["reset_layout"].trigger()
    assert not timeline.isFloating()


def test_nothing_slow_is_imported_on_the_way_to_the_first_window():
    script = (
        "import sys; from gui.app import MainWindow, QApplication;"
        "app = QApplication([]); MainWindow().show(); print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    slow = {"numba", "ortools", "sqlite_utils", "pandas", "scipy", "osmium", "pyqtgraph"}
    assert slow.isdisjoint(run.stdout.split())


@pytest.mark.parametrize(
    "example", range(len(list(resources.SCENARIOS.glob("*/scenario.toml"))) - 1)
)
def test_each_example_opens_from_the_welcome_page_and_takes_work(user, example):
    user.click(user.window.page.examples[example])
    user.until_open()
    user.run_flat_out()
    user.until(lambda: user.model.state.requests)
    assert not user.model.failure


def test_a_shift_on_roads_is_replayed_without_its_extract_but_a_branch_asks_for_it(user, tmp_path):
    folder = shutil.copytree(resources.DEMO, tmp_path / "copy")
    (folder / "helsinki.osm.pbf").rename(folder / "town.osm.pbf")  # Or the demo's would be found.
    settings = folder / "scenario.toml"
    settings.write_text(settings.read_text("utf-8").replace("helsinki.osm", "town.osm"), "utf-8")
    user.open(folder)
    user.accept("R-101")
    log = user.desk.log
    user.press(Qt.Key.Key_W, Qt.KeyboardModifier.ControlModifier)
    shutil.rmtree(folder)
    user.open(log)
    user.qtbot.keyClick(user.desk.replay_bar.slider, Qt.Key.Key_End)
    user.until(lambda: user.model.planned)
    user.model.select_request("R-101")
    assert user.model.travel is None
    user.desk.docks.show_panel("details")
    assert "Kalevankatu 9" in words_in(user.panel("details").cards)

    user.click(user.desk.replay_bar.what_if)
    form = user.window.findChild(WhatIfWindow)
    user.click(form.by_hand)
    user.until(lambda: form.remedy)
    assert "town.osm.pbf is not there" in form.status.text()
    user.click(form.remedy)
    choose(user, resources.DEMO / "helsinki.osm.pbf")
    user.until(lambda: user.desk and user.model.kind is Kind.PRACTICE)
    assert user.record("R-101").status is Status.ACCEPTED
