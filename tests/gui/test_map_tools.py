"""Picking points and drawing zones, by mouse and key."""

import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from engine.model import Scenario, TravelSettings, Vehicle, Zone
from engine.shift import events
from engine.travel import open_travel
from tests.gui.map_desk import MapDesk, at

FLEET = (Vehicle("Van 1", at(0, 0)), Vehicle("Van 2", at(10, 8)))
PLANE = Scenario("Plane", TravelSettings("plane"), FLEET)
CORNERS = (at(2, 2), at(8, 2), at(8, 6), at(2, 6))
NORTH = Zone("North", ((CORNERS,),))


@pytest.fixture
def desk(qtbot):
    return MapDesk(qtbot, PLANE, open_travel(PLANE))


def outline(desk, corners):
    desk.choose(desk.menu(at(5, 7)), "Draw a zone")
    for corner in corners:
        desk.click(corner)


def test_a_picked_point_is_handed_over_once_and_selects_nothing(desk):
    picked = []
    desk.view.pick_point("Click the pickup", picked.append)
    assert desk.view.overlay.prompt.words.text() == "Click the pickup"
    desk.click(at(10, 8))
    assert desk.model.selection is None
    desk.click(at(3, 3))
    assert [(place.x, place.y) for place in picked] == [pytest.approx((10, 8), abs=0.02)]
    assert not desk.view.overlay.prompt.isVisible()


def test_escape_cancels_a_tool_ahead_of_the_windows_own_shortcut(desk, qtbot):
    picked, escapes = [], []
    QShortcut(QKeySequence("Esc"), desk.view).activated.connect(lambda: escapes.append(1))
    desk.view.pick_point("Click the pickup", picked.append)
    qtbot.keyClick(desk.view.canvas, Qt.Key.Key_Escape)
    desk.click(at(3, 3))
    assert (picked, escapes) == ([], [])
    qtbot.keyClick(desk.view.canvas, Qt.Key.Key_Escape)
    assert escapes == [1]


def test_a_zone_is_drawn_named_and_given_to_a_vehicle(desk, qtbot):
    outline(desk, (*CORNERS, at(1, 5)))
    qtbot.keyClick(desk.view.canvas, Qt.Key.Key_Backspace)
    desk.click(CORNERS[0])
    form = desk.view.zone_form
    assert form.isVisible() and QApplication.activeModalWidget() is None
    qtbot.keyClicks(form.name, "North")
    form.vehicles.setCurrentRow(1)
    qtbot.keyClick(form.vehicles, Qt.Key.Key_Space)
    desk.press(form.save)
    qtbot.waitUntil(form.isHidden)
    (zone,) = desk.model.state.scenario.zones
    assert (zone.name, zone.service_area) == ("North", False)
    drawn = [(round(place.x, 1), round(place.y, 1)) for place in zone.polygons[0][0]]
    assert drawn == [(2, 2), (8, 2), (8, 6), (2, 6)]
    assert [each.vehicle.zones for each in desk.model.state.vehicles.values()] == [(), ("North",)]


def test_an_outline_that_crosses_itself_is_kept_for_mending(desk):
    outline(desk, (at(2, 2), at(8, 6), at(8, 2), at(2, 6)))
    desk.press(desk.view.overlay.prompt.finish)
    assert "crosses itself" in desk.view.overlay.prompt.words.text()
    assert desk.view.tools.active and desk.view.zone_form.isHidden()


def test_a_zone_needs_a_name_of_its_own(desk, qtbot):
    desk.happen(events.ZonesChanged(0.0, (NORTH,), {}))
    outline(desk, CORNERS[:3])
    qtbot.keyClick(desk.view.canvas, Qt.Key.Key_Return)
    form = desk.view.zone_form
    desk.press(form.save)
    assert form.problem.text() == "Give the zone a name."
    qtbot.keyClicks(form.name, "North")
    desk.press(form.save)
    assert form.problem.text() == "Another zone has that name."
    assert desk.model.state.scenario.zones == (NORTH,)


def test_a_renamed_zone_keeps_its_vehicles_and_a_deleted_one_frees_them(desk, qtbot):
    desk.happen(events.ZonesChanged(0.0, (NORTH,), {"Van 1": ("North",)}))
    desk.choose(desk.menu(at(5, 4)), "Edit zone North…")
    qtbot.keyClicks(desk.view.zone_form.name, "side")
    qtbot.keyClick(desk.view.zone_form.name, Qt.Key.Key_Return)
    desk.settle()
    assert desk.model.state.vehicles["Van 1"].vehicle.zones == ("Northside",)
    desk.choose(desk.menu(at(5, 4)), "Delete zone Northside")
    assert desk.model.state.scenario.zones == ()
    assert desk.model.state.vehicles["Van 1"].vehicle.zones == ()


def load(desk, qtbot, file):
    desk.choose(desk.menu(at(5, 7)), "Load zones from GeoJSON…")
    dialog = desk.view.findChild(QFileDialog)
    assert not dialog.isModal()
    name = dialog.findChild(QLineEdit, "fileNameEdit")
    name.setText(str(file))
    qtbot.keyClick(name, Qt.Key.Key_Return)


def test_zones_from_geojson_join_those_already_there(desk, qtbot, tmp_path):
    desk.happen(events.ZonesChanged(0.0, (NORTH,), {"Van 1": ("North",)}))
    shape = {"type": "Polygon", "coordinates": [[[0, 0], [4, 0], [4, 1], [0, 0]]]}
    feature = {"type": "Feature", "properties": {"name": "South"}, "geometry": shape}
    file = tmp_path / "zones.geojson"
    file.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    load(desk, qtbot, file)
    qtbot.waitUntil(lambda: len(desk.model.state.scenario.zones) == 2)
    assert [zone.name for zone in desk.model.state.scenario.zones] == ["North", "South"]
    assert desk.model.state.vehicles["Van 1"].vehicle.zones == ("North",)


def test_a_file_that_is_no_geojson_is_reported_by_name(desk, qtbot, tmp_path):
    file = tmp_path / "notes.json"
    file.write_text("shopping list")
    load(desk, qtbot, file)
    qtbot.waitUntil(lambda: bool(desk.notices))
    assert "notes.json" in desk.notices[0]


def test_a_replay_offers_nothing_that_would_change_the_shift(qtbot):
    desk = MapDesk(qtbot, PLANE, open_travel(PLANE), replay=True)
    menu = desk.menu(at(5, 5))
    assert [a.text() for a in menu.actions() if a.text() and a.isEnabled()] == ["What is here?"]
    menu.close()
