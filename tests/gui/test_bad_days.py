"""In a live shift, whose clock the tests set and whose vehicles move only when they say so."""

import pytest
from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from engine.formats.scenario import read_scenario
from engine.model import Status, StopKind
from engine.shift import starts
from engine.shift.events import Mode
from engine.shift.session import Session
from engine.storage.log import ShiftLog
from gui.opening import Opened
from gui.planning.sources import likeliest
from gui.setup.homes import note_origin
from tests.gui.driver import SETTINGS, column_of, words_in, write_scenario
from tests.gui.hands import CTRL, SHIFT, choose, lane_point, stop_point, targets_of, write
from tests.gui.paper import pages_of, save_as

Keys = Qt.Key
REQUESTS = (
    "id,pickup_x,pickup_y,dropoff_x,dropoff_y,load,pickup_service,due,revenue\n"
    "R1,3,0,8,0,2,2,25,50\n"
    "R2,2,0,5,0,2,2,,50\n"
)
EIGHT_O_CLOCK = 1772438400


@pytest.fixture
def live(user, tmp_path):
    """R1 is accepted for Near, and selected."""
    folder = write_scenario(tmp_path / "town", REQUESTS, settings=SETTINGS)
    scenario = replace(read_scenario(folder), timezone="UTC")
    start, log = starts.live(scenario, Mode.MANUAL, EIGHT_O_CLOCK), tmp_path / "live.shift"
    user.minute = 0
    session = Session(
        start,
        lambda: ShiftLog.create(log, upcoming=start.upcoming),
        wall_time=lambda: EIGHT_O_CLOCK + 60 * user.minute,
    )
    user.window.launch("Live", lambda progress: Opened(session, log))
    user.until_open()
    user.accept("R1")
    return user


def pass_to(user, minute):
    user.minute = minute
    user.until(lambda: user.model.now >= minute)


def near(user):
    return user.model.state.vehicles["Near"]


def load_up(user):
    pass_to(user, 4)
    user.press(Keys.Key_D)
    user.until(lambda: "R1" in near(user).aboard and near(user).serving is None)


def assert_told_everywhere(user, words):
    """On the timeline, in the details and in the journal."""
    chart = user.panel("timeline").chart
    marks = [target for target in targets_of(user.desk) if target.incident]
    assert any(words in chart.drawing.tip(mark) for mark in marks)
    user.until(lambda: words in words_in(user.panel("details").cards))
    journal = user.click_tab("journal").table
    user.until(lambda: any(words in text for text in column_of(journal, 2)))


def test_a_live_shift_has_no_pause_and_its_stops_are_marked_by_button_and_key(live):
    header, details = live.desk.header, live.panel("details")
    assert "LIVE" in header.badge.text()
    assert not (header.pause.isVisible() or live.window.commands["pause"].isEnabled())
    pass_to(live, 3)
    live.click(details.buttons["mark_arrived"])
    live.until(lambda: near(live).place.x == 3 and not details.buttons["mark_arrived"].isEnabled())
    live.click(details.buttons["mark_done"])
    live.until(lambda: details.next_stop.text().startswith("Drop off R1"))
    live.qtbot.wait(QApplication.doubleClickInterval() + 50)
    pass_to(live, 9)
    live.press(Keys.Key_D, SHIFT)
    live.until(lambda: near(live).place.x == 8)
    live.press(Keys.Key_D)
    live.until(lambda: live.record("R1").status is Status.SERVED)
    live.press(Keys.Key_D, SHIFT | Qt.KeyboardModifier.ControlModifier)
    live.until(lambda: live.record("R1").status is Status.ON_BOARD)


def test_a_double_press_marks_only_one_stop(live, monkeypatch):
    monkeypatch.setattr(QApplication, "doubleClickInterval", lambda: 60_000)
    load_up(live)
    live.press(Keys.Key_D)
    live.accept("R2")
    assert live.record("R1").status is Status.ON_BOARD


def test_a_stop_that_is_not_marked_shows_as_overdue(live):
    live.click(*lane_point(live.desk, "Near"))
    pass_to(live, 4)
    live.until(lambda: near(live).overdue_since)
    pass_to(live, 12)
    live.until(lambda: live.panel("details").status.text().startswith("Overdue"))
    live.until(lambda: "R1 not marked for" in words_in(live.panel("inbox").alerts))


@pytest.mark.parametrize(
    ("entry", "status"), [("No-show…", Status.NO_SHOW), ("Cancel the request…", Status.CANCELLED)]
)
def test_a_request_is_struck_off_with_its_reason(live, entry, status):
    choose(live, stop_point(live.desk, "R1", "pickup"), entry)
    write("Door locked\r")
    live.until(lambda: live.record("R1").status is status)
    assert_told_everywhere(live, "Door locked")


def test_a_failed_delivery_is_tried_again_and_then_returned(live):
    load_up(live)
    pass_to(live, 9)
    failed = live.panel("details").links["fail_delivery"]
    live.click(failed)
    write("20\tShop shut\r")
    live.until(lambda: live.record("R1").request.last.earliest == 29)
    live.click(failed)
    live.click(live.desk.hands.slip.take_back)
    live.until(lambda: live.panel("details").status.text() == "Returning")
    assert_told_everywhere(live, "Shop shut")


def test_a_delay_raises_an_alert_whose_fix_is_one_click(live):
    live.press(Keys.Key_L)
    write("40\tFlat tyre\r")
    alerts = live.panel("inbox").alerts
    live.until(lambda: "R1 will be" in words_in(alerts) and alerts.fix_area("R1").isValid())
    live.click(alerts.viewport(), alerts.fix_area("R1").center())
    live.until(lambda: live.record("R1").vehicle == "Far" and not alerts.rows.keys)
    live.click(*lane_point(live.desk, "Near"))
    assert_told_everywhere(live, "Flat tyre")


def test_whoever_collects_a_stranded_load_is_told_from_whom(live, tmp_path):
    load_up(live)
    choose(live, lane_point(live.desk, "Near"), "Broken down…")
    write("\r")
    live.until(lambda: live.record("R1").vehicle == "Far")
    note = "Collect from Near, which broke down here"
    live.click(*lane_point(live.desk, "Far"))
    live.until(lambda: words_in(live.panel("details").cards).count(note) == 1)
    live.press(Keys.Key_P, CTRL)
    save_as(live, tmp_path / "run.pdf")
    assert "Collect from Near" in " ".join(pages_of(tmp_path / "run.pdf"))


def test_no_link_in_details_is_cut_short(live):
    live.until(lambda: live.panel("details").links["no_show"].isVisible())
    shown = [link for link in live.panel("details").links.values() if link.isVisible()]
    live.until(lambda: all(link.width() >= link.sizeHint().width() for link in shown), 2000)


def test_planning_on_a_fleets_first_day_goes_by_the_running_shift(live, tmp_path):
    note_origin(live.window.preferences, live.desk.log, tmp_path / "town")
    assert likeliest(live.window) == [live.desk.log]


def test_a_breakdown_names_its_load_and_another_vehicle_collects_it(live):
    load_up(live)
    slip = choose(live, lane_point(live.desk, "Near"), "Broken down…")
    assert "R1" in slip.about.text()
    write("Gearbox\r")
    live.until(lambda: live.record("R1").vehicle == "Far")
    live.until(lambda: live.window.toast.text() == "Far takes R1.")
    live.until(lambda: live.panel("details").status.text() == "Broken down")
    assert_told_everywhere(live, "Gearbox")
    live.click(live.panel("details").links["repair"])
    live.until(lambda: near(live).broken_at is None)


def test_a_driver_takes_a_break_and_leaves_early(live):
    live.click(*lane_point(live.desk, "Far"))
    live.press(Keys.Key_B)
    write("20\r")
    live.until(lambda: live.model.state.vehicles["Far"].serving)
    serving = live.model.state.vehicles["Far"].serving
    assert (serving.kind, serving.finish - serving.begin) == (StopKind.BREAK, 20)
    choose(live, lane_point(live.desk, "Far"), "Leaves early…")
    write("0930\r")
    live.until(lambda: live.model.state.vehicles["Far"].vehicle.shift_end == 90)


def test_a_vehicle_is_added_where_the_map_is_clicked(live):
    live.window.commands["add_vehicle"].trigger()
    slip = live.desk.hands.slip
    write("Near")
    assert not slip.confirm.isEnabled()
    write("er")
    live.click(slip.where)
    live.click(live.desk.map.canvas.viewport(), QPoint(300, 200))
    live.click(slip.confirm)
    live.until(lambda: live.model.selected_vehicle == "Nearer")
    added = live.model.state.vehicles["Nearer"].vehicle
    assert added.capacity == 4 and added.start != near(live).vehicle.start


def test_slowed_traffic_moves_the_plan_back_and_stays_in_the_header(live):
    planned = live.model.planned["R1"][1]
    live.press(Keys.Key_T)
    write("50\r")
    traffic = live.desk.header.traffic
    live.until(lambda: traffic.isVisible() and traffic.text() == "Traffic 50%")
    assert live.model.planned["R1"][1] >= planned + 5
    live.click(traffic)
    live.click(live.desk.hands.slip.usual)
    live.until(traffic.isHidden)


def test_ending_the_shift_names_what_is_unfinished(live):
    load_up(live)
    live.click(live.desk.header.end)
    assert live.desk.hands.slip.unfinished.rows.keys == ["R1", "R2"]
    live.press(Keys.Key_Return, CTRL)
    live.until(lambda: live.model.state.ended and live.window.banners)
    assert "R1, R2" in live.window.banners[0].message.text()
    live.until(lambda: live.panel("inbox").requests.placeholder == "The shift is over.")
    assert not live.window.commands["mark_done"].isEnabled()
