"""From one day to the next, with the diary's bookings, by clicks and keys."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from PySide6.QtCore import QPoint, Qt

from engine.model import Calendar, Place, Request, Task, Vehicle
from engine.shift.commands import AddVehicle, Submit
from gui.setup.diary_window import DiaryWindow, Occasion
from gui.setup.homes import diary_for, diary_of
from tests.gui.driver import words_in, write_scenario
from tests.gui.setting_up import (
    ALL_DAY,
    NO_REQUESTS,
    ZONE,
    open_folder,
    start,
    start_page,
)


@pytest.fixture
def town(tmp_path):
    return write_scenario(tmp_path / "town", NO_REQUESTS, settings=ALL_DAY)


def today():
    return datetime.now(ZoneInfo(ZONE)).replace(tzinfo=None, hour=0, minute=0, second=0)


def book(folder, days_ahead, **repeats):
    calendar = Calendar(today(), ZONE)
    at = calendar.minute(today() + timedelta(days=days_ahead, hours=23, minutes=59))
    request = Request("R", Task(Place(x=1, y=0), at), Task(Place(x=2, y=0)), name="Bakery")
    return diary_for(folder).book(request, calendar, **repeats)


def test_a_booking_enters_once_though_the_shift_is_started_twice(user, town):
    book(town, 0)
    book(town, 1)
    open_folder(user, town)
    start(user, "live")
    user.until(lambda: user.model.state.requests)
    log = user.desk.log
    user.restart()
    user.click(user.window.page.fleets[0])
    assert start_page(user).live.text() == "Resume the shift"
    book(town, 0)
    start(user, "live")
    user.until(lambda: "B3" in user.model.state.requests)
    assert user.desk.log == log and list(user.model.state.requests) == ["B1", "B3"]


def test_tomorrow_has_todays_fleet_its_unfinished_work_and_the_diarys_bookings(user, town):
    book(town, 1, weekdays=range(7))
    open_folder(user, town)
    start(user, "live")
    extra = Vehicle("Hired", Place(x=5, y=5))
    user.model.send(AddVehicle(extra))
    user.model.send(Submit((Request("Left", Task(Place(x=9, y=0)), Task(Place(x=9, y=9))),)))
    user.until(lambda: "Left" in user.model.state.requests)
    user.window.commands["next_day"].trigger()
    assert "(1)" in start_page(user).carry_over.text()
    start(user, "live")
    tomorrow = today() + timedelta(days=1)
    user.until(lambda: {*user.model.state.requests} == {"Left", f"B1-{tomorrow:%m%d}"})
    assert user.model.state.scenario.start.date() == tomorrow.date()
    assert "Hired" in user.model.state.vehicles


def test_work_left_after_tomorrow_was_opened_early_is_carried_over_once_on_resuming(user, town):
    def go_to_tomorrow():
        user.window.show_welcome()
        user.click(user.window.page.fleets[0])
        user.qtbot.keyClick(start_page(user).day.box, Qt.Key.Key_Down)
        return user.window.page

    def take_request(x):
        user.model.send(Submit((Request("R1", Task(Place(x=x, y=0))),)))
        user.until(lambda: "R1" in user.model.state.requests)

    open_folder(user, town)
    start(user, "live")
    take_request(9)
    assert not go_to_tomorrow().carry_over.isChecked()
    start(user, "live")
    take_request(5)
    user.click(go_to_tomorrow().carry_over, at=QPoint(8, 8))
    start(user, "live")
    user.until(lambda: len(user.model.state.requests) == 2)
    assert user.record(f"R1 ({today():%d %b})").request.first.place.x == 9
    assert not go_to_tomorrow().carry_over.isVisible()


def test_a_practice_shift_goes_on_to_the_next_day_with_a_diary_apart(dispatcher, tmp_path):
    calendar = dispatcher.model.words.calendar
    diary_of(dispatcher.window).book(Request("R", Task(Place(x=1, y=0), 25 * 60)), calendar)
    dispatcher.window.commands["next_day"].trigger()
    dispatcher.until_open()
    dispatcher.until(lambda: {*dispatcher.model.state.requests} >= {"R1", "R2", "B1"})
    assert dispatcher.model.state.scenario.start == datetime(2026, 3, 3, 8)
    assert dispatcher.record("B1").request.first.earliest == 60
    assert diary_for(tmp_path / "town").bookings() == []


def test_the_diary_lists_skips_and_deletes_bookings(user, town):
    missed, weekly = book(town, -2), book(town, 1, weekdays=[0, 3])
    user.click(open_folder(user, town).diary)
    view, day = user.window.findChild(DiaryWindow), next(weekly.days_from(today().date()))
    user.click_row(view.list, Occasion(day, weekly.number))
    assert "Missed" in words_in(view.list) and "every Mon, Thu · Bakery" in words_in(view.list)
    user.click(view.skip)
    user.until(lambda: "Skipped" in words_in(view.list))
    user.click_row(view.list, Occasion(missed.first_day, missed.number))
    user.click(view.delete)
    assert len(diary_for(town).bookings()) == 2
    user.click(view.delete)
    user.until(lambda: "Missed" not in words_in(view.list))
    assert [(b.name, b.skipped) for b in diary_for(town).bookings()] == [("B2", {day})]
