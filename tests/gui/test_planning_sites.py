"""The Planning window's questions on sites, rosters and risk."""

import pytest
from PySide6.QtCore import Qt

from engine.formats.scenario import read_scenario, write_scenario
from engine.shift.commands import Accept
from gui.planning.forms import FORMS, RosterForm, SitesForm, StressForm
from gui.planning.site_map import SiteMap
from gui.planning.window import show_planning
from gui.widgets.buttons import Button
from gui.widgets.notices import Banner
from resources import DEMO
from tests.gui.driver import OPENING_MS
from tests.gui.driver import write_scenario as write_town
from tests.studies.test_roster import rush_day


def turn_to(user, kind, folder):
    planning = show_planning(user.window, [folder])
    user.until(lambda: planning.basis is not None)
    planning.tabs[FORMS.index(kind)].click()
    return planning, planning.sheet.form


def find_out(user, planning):
    planning.go.click()
    user.until(lambda: not planning.sheet.is_running, OPENING_MS)
    return planning.sheet.answer


def banner(user, planning, words):
    def found():
        return [each for each in planning.findChildren(Banner) if words in each.message.text()]

    user.until(lambda: bool(found()))
    return found()[0]


def replace_them(warning):
    next(b for b in warning.findChildren(Button) if b.text() == "Replace them").click()


@pytest.fixture
def folder(tmp_path):
    write_scenario(rush_day((10, 10)), tmp_path / "rush")
    return tmp_path / "rush"


def test_hubs_are_mapped_and_saved_and_replaced_only_when_asked(user, folder):
    planning, form = turn_to(user, SitesForm, folder)
    sites = find_out(user, planning).finding.sites
    picture = planning.findChild(SiteMap)
    user.until(picture.isVisible)
    picture.grab()
    camera = picture.canvas.camera
    assert all(picture.rect().contains(camera.pixel(s.place.x, s.place.y).toPoint()) for s in sites)
    planning.sheet.view.buttons[0].click()
    banner(user, planning, "hubs are saved")
    assert [hub.place for hub in read_scenario(folder).hubs] == [site.place for site in sites]

    form.count.setValue(1)
    find_out(user, planning)
    planning.sheet.view.buttons[0].click()
    warning = banner(user, planning, "which has 3")
    assert len(read_scenario(folder).hubs) == 3
    replace_them(warning)
    user.until(lambda: len(planning.basis.scenario.hubs) == 1)
    assert banner(user, planning, "hubs are saved").isVisible()


def test_an_example_is_copied_and_not_changed(user):
    before = read_scenario(DEMO).hubs
    planning, form = turn_to(user, SitesForm, DEMO)
    form.count.setValue(1)
    find_out(user, planning)
    planning.sheet.view.buttons[0].click()
    said = banner(user, planning, "hubs are saved").message.text()
    assert str(DEMO) not in said and read_scenario(DEMO).hubs == before


def test_a_roster_replaces_the_fleet_after_a_warning(user, folder):
    planning, form = turn_to(user, RosterForm, folder)
    form.lengths.setText("three")
    assert find_out(user, planning) is None and "half hours" in planning.sheet.problem.text.text()
    form.lengths.setText("3")
    form.days.setValue(1)
    form.goal.share.setValue(50)
    crew = find_out(user, planning).finding.crew
    planning.sheet.view.buttons[1].click()
    warning = banner(user, planning, "replaces the vehicles")
    assert read_scenario(folder).vehicles != crew
    replace_them(warning)
    banner(user, planning, "roster is saved")
    assert read_scenario(folder).vehicles == crew


def test_the_plan_at_the_desk_is_tested_as_it_stands(user, tmp_path):
    requests = "id,pickup_x,pickup_y,dropoff_x,dropoff_y,pickup_earliest,due\nR1,0,0,40,0,60,102\n"
    user.open(write_town(tmp_path / "town", requests))
    user.until(lambda: bool(user.model.snapshot.quotes))
    user.press(Qt.Key.Key_Space)
    planning, form = turn_to(user, StressForm, tmp_path / "town")
    form.plan.setCurrentIndex(1)
    assert find_out(user, planning) is None
    assert "no plan to test" in planning.sheet.problem.text.text()
    user.model.send(Accept("R1"))
    user.until(lambda: bool(user.model.planned))
    (row,) = find_out(user, planning).table.rows
    assert row[0] == "Drop-off R1" and 0.2 < row[4].value < 0.5
