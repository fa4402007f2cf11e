"""From the welcome page to a shift, and editing the scenario, by clicks and keys."""

import pytest
from PySide6.QtCore import QPoint

import resources
from engine.formats.scenario import read_scenario
from engine.model import Break, Place, Rates, RushHour
from gui.desk_model import Kind
from gui.setup.homes import own_scenarios
from gui.sheets.preview import Preview
from tests.gui.driver import OPENING_MS, write_scenario
from tests.gui.setting_up import (
    ALL_DAY,
    NO_REQUESTS,
    choose_file,
    open_editor,
    open_folder,
    save,
    start,
    start_page,
    turn_to,
    type_in,
)


@pytest.fixture
def town(tmp_path):
    return write_scenario(tmp_path / "town", NO_REQUESTS, settings=ALL_DAY)


# The guide


def test_the_guide_leads_from_an_extract_to_a_live_shift(user, tmp_path):
    user.click(user.window.page.new)
    guide = user.window.page
    (wrong := tmp_path / "holiday.osm.pbf").write_bytes(b"Not a map")
    user.click(guide.map.picker.choose)
    choose_file(user, wrong)
    user.until(lambda: "not an OpenStreetMap extract" in guide.map.picker.status.text())
    assert not guide.next.isEnabled()
    user.click(guide.map.picker.choose)
    choose_file(user, resources.DEMO / "helsinki.osm.pbf")
    user.until(guide.next.isEnabled, OPENING_MS)
    user.click(guide.next)

    step = guide.vehicles
    type_in(user, step.kinds[0].count, "2")
    type_in(user, step.kinds[0].capacity, "12")
    user.click(step.more)
    type_in(user, step.base, "annankatu 16")
    user.click(guide.next)
    assert guide.step is step and "suggested address" in step.base.note.text()
    user.until(lambda: step.map.view.picture.backdrop.tiles)
    user.click(step.map.view.canvas.viewport())
    base = step.base.value
    user.click(guide.next)

    type_in(user, guide.hours.title, "Corner couriers")
    type_in(user, guide.hours.opens, "22")
    type_in(user, guide.hours.closes, "6:30")
    type_in(user, guide.hours.zone, "helsinki")
    guide.hours.zone.box.completer().popup().hide()
    user.click(guide.next)
    user.click(next(iter(guide.priority.options.cards.values())))
    user.click(guide.next)

    start(user, "live")
    scenario = user.model.state.scenario
    assert user.model.kind is Kind.LIVE
    assert [(v.id, v.capacity, v.profile) for v in scenario.vehicles] == [
        ("Van 1", 12, "car"),
        ("Van 2", 12, "car"),
        ("Bike 1", None, "bike"),
    ]
    van = scenario.vehicles[0]
    assert van.start == van.end == base and base.label
    assert scenario.service_minutes == 3
    assert user.model.words.period(van.shift_start, van.shift_end) == "22:00–06:30"
    assert (scenario.timezone, scenario.costs.late_minute) == ("Europe/Helsinki", 0.3)
    assert scenario.travel.map == str(own_scenarios()[0] / "helsinki.osm.pbf")
    user.window.show_welcome()
    assert [entry.accessibleName() for entry in user.window.page.fleets] == ["Corner couriers"]


def test_preparing_a_map_can_be_cancelled_and_a_fleet_without_one_can_practise(user):
    user.click(user.window.page.new)
    guide = user.window.page
    user.click(guide.map.options.cards["demo"])
    user.click(guide.map.picker.cancel)
    assert "Cancelled" in guide.map.picker.status.text() and not guide.next.isEnabled()
    user.click(guide.map.options.cards["none"])
    user.click(guide.next)
    type_in(user, guide.vehicles.base, "50.77, 6.08")
    for _ in range(3):
        user.click(guide.next)
    user.click(start_page(user).mishaps, at=QPoint(8, 8))
    start(user, "practice")
    assert user.model.kind is Kind.PRACTICE and user.model.state.mishaps is not None
    assert user.model.state.scenario.travel.kind == "straight"
    user.run_flat_out()
    user.until(lambda: user.model.state.figures.served)


# The editors


def test_every_column_of_a_vehicle_is_edited_and_the_requests_are_left_alone(user, tmp_path):
    folder = write_scenario(tmp_path / "town")
    requests = (folder / "requests.csv").read_bytes()
    open_folder(user, folder)
    editor = open_editor(user)
    fleet = editor.sections["fleet"]
    user.click_row(fleet.list, 2)
    user.click(fleet.remove)
    user.click(fleet.add)
    typed = {
        **{"id": "Night van", "driver": "Relief", "phone": "+358 1", "start": "3, 4", "end": "5 6"},
        **{"shift_start": "20:00", "shift_end": "4:00", "max_duration": "400", "minutes": "30"},
        **{"earliest": "23:30", "latest": "0:30", "capacity": "7,5", "skills": "cold; lift"},
        **{"named_capacities": "kg 800; seats 2", "speed_factor": "0.8", "fixed_cost": "40"},
        "cost_factor": "1.2",
    }
    for name, text in typed.items():
        type_in(user, fleet.form.fields[name], text)
    *others, van = save(user, editor).vehicles
    assert [other.id for other in others] == ["Near", "Far"]
    assert (van.id, van.driver, van.phone) == ("Night van", "Relief", "+358 1")
    assert (van.start, van.end) == (Place(x=3, y=4), Place(x=5, y=6))
    assert (van.shift_start, van.shift_end, van.max_duration) == (720, 1200, 400)
    assert (van.rest, van.capacity, van.skills) == (Break(30, 930, 990), 7.5, ("cold", "lift"))
    assert van.named_capacities == (("kg", 800), ("seats", 2))
    assert (van.speed_factor, van.fixed_cost, van.cost_factor) == (0.8, 40, 1.2)
    assert (folder / "requests.csv").read_bytes() == requests


def test_a_vehicles_place_is_picked_on_the_map_or_read_from_a_sheet(user, town, tmp_path):
    open_folder(user, town)
    editor = open_editor(user)
    fleet = editor.sections["fleet"]
    end = fleet.form.fields["end"]
    user.click(end.pick)
    user.click(end.map.view.canvas.viewport())
    (sheet := tmp_path / "more.csv").write_text("id,start_x,start_y\nFar,7,7\nNew,8,8\n")
    user.click(fleet.read_sheet)
    choose_file(user, sheet)
    user.until(lambda: user.window.findChild(Preview))
    user.click(user.window.findChild(Preview).add)
    user.until(lambda: len(fleet.vehicles) == 4)
    near, far, _, new = save(user, editor).vehicles
    assert near.end.x == pytest.approx(5, abs=0.1)
    assert (far.start.x, new.id) == (7, "New")


def test_a_fault_shows_beside_its_field_and_nothing_is_saved_or_dropped_unasked(user, town):
    before = read_scenario(town)
    open_folder(user, town)
    editor = open_editor(user)
    fleet = editor.sections["fleet"]
    fields = fleet.form.fields
    for name, text in {"id": "Far", "capacity": "-1", "zones": "North"}.items():
        type_in(user, fields[name], text)
    user.click_row(fleet.list, 1)
    turn_to(user, editor, "costs")
    user.click(editor.save)
    assert fleet.isVisible() and fields["id"].box.text() == "Far"
    assert [fields[name].note.text() for name in ("id", "capacity", "zones")] == [
        "Another vehicle has this name",
        "Cannot be negative",
        "There is no zone “North” on this map",
    ]
    assert not user.window.close() and editor.isVisible()
    user.click(editor.discard)
    assert read_scenario(town) == before


def test_costs_policy_rush_hours_and_tariff_are_saved_in_a_copy_of_a_bundled_scenario(user):
    original = read_scenario(resources.DEMO)
    user.click(user.window.page.demo_options)
    editor = open_editor(user)
    type_in(user, turn_to(user, editor, "costs").fields["late_minute"], "4")
    user.click(turn_to(user, editor, "policy").form.controls["divert"], at=QPoint(8, 8))
    periods = turn_to(user, editor, "rush_hours").periods
    user.click(periods.add)
    for field, text in zip(periods.lines[0], ("16", "17:30", "60"), strict=True):
        type_in(user, field, text)
    tariff = turn_to(user, editor, "tariff")
    type_in(user, tariff.rates[0], "5")
    user.click(tariff.accounts.add)
    for field, text in zip(tariff.accounts.lines[0], ("St. Mary", "3", "1.5"), strict=False):
        type_in(user, field, text)
    type_in(user, turn_to(user, editor, "fleet").form.fields["shift_start"], "7:00")

    copy = save(user, editor)
    assert [editor.folder] == own_scenarios() and read_scenario(resources.DEMO) == original
    assert (copy.costs.late_minute, copy.dispatch.divert) == (4, False)
    assert (copy.start.hour, copy.travel.rush_hours[0]) == (7, RushHour(540, 630, 0.6))
    assert (copy.tariff.base, copy.tariff.accounts) == (5, {"St. Mary": Rates(3, 1.5)})
    assert [r.id for r in copy.requests] == [r.id for r in original.requests]
    user.until(lambda: getattr(user.window.page, "folder", None) == editor.folder)
