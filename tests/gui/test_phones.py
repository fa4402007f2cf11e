"""What the desk shows of drivers' taps and positions."""

import pytest

from engine.model import Status, StopKind
from engine.shift import starts
from engine.shift.commands import Move
from engine.shift.commands.phones import GpsFix, Locate, TakeTap
from engine.shift.events import Button, Mode, Tap
from engine.shift.session import Session
from engine.storage.log import ShiftLog
from gui.opening import Opened
from tests.gui.driver import column_of, words_in
from tests.shift.earth import errand, spot, town


@pytest.fixture
def live(user, tmp_path):
    start, log = starts.live(town(errand("R1", 10, 20)), Mode.AUTO, 86400), tmp_path / "live.shift"
    user.minute = 0
    user.session = Session(
        start,
        lambda: ShiftLog.create(log, upcoming=start.upcoming),
        wall_time=lambda: 86400 + 60 * user.minute,
    )
    user.window.launch("Live", lambda progress: Opened(user.session, log))
    user.until_open()
    user.until(lambda: user.model.state.vehicles["A"].plan)
    return user


def test_a_vehicle_is_drawn_where_it_was_seen_and_is_stale_everywhere_when_silent(live):
    place, picture = spot(0.3, 0.2), live.desk.map.picture
    live.minute = 1
    live.until(lambda: live.model.now >= 1)
    live.session.send(Locate((GpsFix("A", 1.0, place.lat, place.lon),)))
    table = live.click_tab("vehicles").table
    live.until(lambda: column_of(table, 2) == ["Live", ""])
    live.click_row(table, "A")
    live.minute = 6
    live.until(lambda: column_of(table, 2) == ["Stale 5 min", ""])
    live.until(lambda: "No position since 00:01" in words_in(live.panel("details").cards))
    picture.catch_up()
    assert picture.fleet.position_of("A") == pytest.approx(live.session.travel.xy(place), abs=0.01)
    assert picture.fleet.name_of(0) == "A · GPS stale"


def test_drivers_alerts_are_honoured_or_dismissed_with_a_click(live):
    inbox, alerts = live.panel("inbox"), live.panel("inbox").alerts
    live.session.send(Move("R1", "B"))
    live.session.send(TakeTap("A", Tap("1", Button.DONE, 0.0, "R1", StopKind.PICKUP)))
    live.session.send(TakeTap("B", Tap("2", Button.PROBLEM, 0.0, reason="<b>Flat</b> tyre")))
    live.until(lambda: len(alerts.rows.keys) == 2)
    assert "It is now with B" in words_in(alerts) and "<b>Flat</b> tyre" in words_in(alerts)
    live.click(alerts.viewport(), alerts.fix_area("R1").center())
    live.until(lambda: live.record("R1").status is Status.ON_BOARD and len(alerts.rows.keys) == 1)
    live.click_row(alerts, alerts.rows.keys[0])
    assert (live.record("R1").vehicle, live.model.selected_vehicle) == ("A", "B")
    live.click(inbox.dismiss)
    live.until(lambda: not alerts.rows.keys and inbox.dismiss.isHidden())
