import multiprocessing

import pytest
from PySide6.QtGui import QImage

from engine.formats.scenario import read_scenario
from gui.planning.window import PlanningWindow, show_planning
from gui.setup.homes import own_scenarios
from resources import SCENARIOS
from tests.gui.driver import OPENING_MS
from tests.gui.paper import save_as, shown
from tests.studies.plays import town


@pytest.fixture
def in_place(monkeypatch):
    monkeypatch.setattr("engine.studies.runs.runner.core_count", lambda: 0)


def opened(user, *paths):
    planning = show_planning(user.window, paths)
    user.until(lambda: planning.basis or planning.unreadable.isVisible())
    return planning


def find_out(user, planning):
    user.click(planning.go)
    user.until(lambda: not planning.sheet.is_running, OPENING_MS)
    return planning.sheet


def compare(user, planning, *policies):
    for name, box in planning.sheet.form.policies.items():
        box.setChecked(name in policies)
    planning.sheet.form.days.setValue(4)
    return find_out(user, planning)


def test_one_click_adopts_the_winner_in_the_scenario_and_its_running_shift(
    user, tmp_path, in_place
):
    user.open(folder := town(tmp_path / "town"))
    user.window.commands["planning"].trigger()
    planning = opened(user)
    assert planning.title.text() == "Planning for Mill <b>town</b>"
    view = compare(user, planning, "append", "insert").view
    assert view.sentence.text().startswith("“insert” suits you best")
    user.click(view.buttons[0])
    user.until(lambda: "“insert”" in planning.about.text())
    assert read_scenario(folder).dispatch.policy == "insert"
    user.until(lambda: user.model.state.scenario.dispatch.policy == "insert")


def test_adopting_for_an_example_makes_a_fleet_of_ones_own(user):
    from gui.planning.adopting import adopt

    planning = opened(user, SCENARIOS / "priority")
    adopt(planning, planning.basis, "insert")
    user.until(lambda: user.window.page.fleets)
    assert read_scenario(own_scenarios()[0]).dispatch.policy == "insert"
    assert read_scenario(SCENARIOS / "priority").dispatch.policy == "reserve"


@pytest.mark.parametrize(("question", "heading"), [(1, "Vehicles,Goal"), (2, "Demand ×,Served")])
def test_an_answer_saves_as_csv_and_png(user, tmp_path, in_place, question, heading):
    planning = opened(user, town(tmp_path / "town"))
    user.click(planning.tabs[question])
    assert not planning.csv.isEnabled()
    planning.sheet.form.days.setValue(2)
    assert len(find_out(user, planning).view.charts) >= 2
    for button, name in ((planning.csv, "table.csv"), (planning.png, "charts.png")):
        user.click(button)
        save_as(user, tmp_path / name)
        user.until((tmp_path / name).exists)
    assert (tmp_path / "table.csv").read_text(encoding="utf-8").startswith(heading)
    image = QImage(str(tmp_path / "charts.png"))
    middle = {image.pixel(x, image.height() // 2) for x in range(image.width())}
    assert len(middle) > 5


def test_what_cannot_be_opened_or_answered_is_explained(user, tmp_path, in_place):
    (tmp_path / "old.shift").write_text("Not a log")
    planning = opened(user, tmp_path / "old.shift")
    assert "old.shift" in planning.unreadable.text.text() and not planning.go.isEnabled()
    sheet = find_out(user, opened(user, town(tmp_path / "town", count=3)))
    assert sheet.problem.isVisible() and "too little history" in sheet.problem.text.text()


@pytest.mark.parametrize("ending", ["stop", "close"])
def test_stopping_or_closing_ends_the_workers(user, tmp_path, ending):
    user.click(user.window.page.planning)
    planning = shown(user, PlanningWindow)
    user.until(lambda: planning.basis)
    planning.sheet.form.days.setValue(1000)
    user.click(planning.go)
    user.until(multiprocessing.active_children)
    if ending == "stop":
        user.click(planning.go)
        assert "Finished runs are kept" in planning.sheet.doing.text()
    else:
        planning.close()
    user.until(lambda: not multiprocessing.active_children())
