from datetime import date

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

import resources
from engine.model import Place, Status
from gui.setup.homes import diary_of
from tests.gui.driver import SETTINGS, words_in, write_scenario

Key, CONTROL = Qt.Key, Qt.KeyboardModifier.ControlModifier
TARIFF = SETTINGS + "[tariff]\nbase = 5\nper_km = 2\n"


def open_paused(user, path):
    user.open(path)
    user.press(Key.Key_Space)
    user.until(lambda: user.model.snapshot.paused)
    return user.desk.booking.form


@pytest.fixture
def form(user, tmp_path):
    return open_paused(user, write_scenario(tmp_path / "town", settings=TARIFF))


def say(user, text):
    """Type it, and press Enter to go on to the next field."""
    field = QApplication.focusWidget()
    user.qtbot.keyClicks(field, text)
    user.qtbot.keyClick(QApplication.activePopupWidget() or field, Key.Key_Return)
    user.until(lambda: QApplication.focusWidget() is not field)


def take_call(user, name="Bakery", phone="040 123 4567", start="1, 0", end="4, 0"):
    user.press(Key.Key_N)
    for text in (name, phone, start, end):
        say(user, text)


def fill(user, form, field, text):
    form.fields.go_to(field)
    user.press(Key.Key_A, CONTROL)
    user.qtbot.keyClicks(QApplication.focusWidget(), text)


def booked(user, key="C2-1"):
    user.until(lambda: user.model.selected_request == key)
    return user.record(key)


def test_a_call_is_quoted_priced_and_accepted_from_the_keyboard_alone(user, form):
    take_call(user)
    user.until(lambda: user.model.offer)
    assert user.model.offer.vehicle == "Near"
    assert "Tiny" in words_in(form.cards)
    assert form.fields.boxes["revenue"].placeholderText() == "€11 by the tariff"
    assert len(user.model.state.requests) == 3
    user.desk.grab()
    calls = user.desk.map.picture.route.itinerary.calls
    assert [(call.request, call.number) for call in calls] == [("C2-1", 1), ("C2-1", 2)]

    for field in ("when", "time", "return", "price"):
        assert not form.confirm_button.hasFocus(), field
        user.press(Key.Key_Return)
    user.press(Key.Key_Return)
    record = booked(user)
    assert (record.status, record.vehicle, record.request.revenue) == (Status.ACCEPTED, "Near", 11)
    assert record.request.name == "Bakery"
    assert user.model.draft is None
    assert form.fields.entry().name == ""


def test_the_quote_follows_the_typing_and_a_refusal_loses_nothing(user, form):
    take_call(user)
    user.until(lambda: user.model.offer)
    fill(user, form, "load", "9")
    user.until(lambda: "No offer" in words_in(form.cards))
    user.press(Key.Key_F9)
    user.until(form.problem.isVisible)
    assert (form.fields.entry().load, len(user.model.state.requests)) == ("9", 3)
    user.press(Key.Key_F8)
    assert booked(user).status is Status.PENDING


def test_a_trip_with_its_return_goes_to_the_vehicle_that_was_picked(user, form):
    take_call(user)
    user.press(Key.Key_A)
    fill(user, form, "time", "930")
    fill(user, form, "back_at", "11")
    user.until(lambda: "Return trip" in words_in(form.cards))
    user.click_row(form.cards, next(key for key in form.cards.rows.keys if key.id == "Far"))
    user.press(Key.Key_Return, CONTROL)
    out, back = booked(user), user.record("C2-2")
    assert (out.vehicle, out.request.due, back.status) == ("Far", 90, Status.ACCEPTED)
    assert (back.request.pickup.place, back.request.pickup.earliest) == (Place(x=4, y=0), 180)


def test_places_are_clicked_on_the_map_and_a_call_survives_a_look_at_the_inbox(user, form):
    user.click(user.panel("inbox").new)
    user.click(form.fields.ends["pickup"].pick)
    canvas = user.desk.map.canvas
    for pixel in (QPoint(300, 200), QPoint(400, 250)):
        user.click(canvas.viewport(), pixel)
    entry = form.fields.entry()
    assert entry.pickup.place.x < entry.dropoff.place.x
    user.accept("R1")
    assert not form.in_sight
    user.press(Key.Key_N)
    assert form.fields.entry() == entry
    user.until(lambda: user.model.offer)


def test_a_customer_is_known_by_phone_in_a_later_shift(user, form, tmp_path):
    take_call(user)
    user.press(Key.Key_F9)
    user.until(form.customers.file.exists)
    user.restart()
    form = open_paused(user, tmp_path / "town")
    user.press(Key.Key_N)
    fill(user, form, "phone", "+358401234567")
    popup = form.fields.callers["phone"].suggestions.popup()
    user.until(popup.isVisible)
    user.qtbot.keyClick(popup, Key.Key_Down)
    user.qtbot.keyClick(popup, Key.Key_Return)
    entry = form.fields.entry()
    assert (entry.name, entry.pickup.place) == ("Bakery", Place(x=1, y=0))


def test_a_weekly_booking_from_tomorrow_goes_into_the_diary(user, form):
    take_call(user)
    fill(user, form, "time", "7:15")
    user.qtbot.keyClick(form.fields.timing.day, Key.Key_Down)
    user.click(form.fields.timing.weekly, QPoint(6, 8))
    user.click(form.fields.timing.weekdays[3])
    user.click(form.confirm_button)
    user.until(lambda: "In the diary" in user.window.toast.text())
    (booking,) = diary_of(user.window).bookings()
    assert (booking.first_day, booking.weekdays) == (date(2026, 3, 3), (1, 3))
    assert booking.request.pickup.earliest == 7 * 60 + 15
    assert len(user.model.state.requests) == 3


def test_an_edit_changes_only_what_was_typed_and_puts_the_call_back(user, form):
    user.accept("R1")
    before = user.record("R1").request
    user.press(Key.Key_N)
    say(user, "Florist")
    user.press(Key.Key_Escape)
    user.click_row(user.click_tab("requests").table, "R1")
    user.press(Key.Key_E)
    fill(user, form, "load", "3")
    user.until(lambda: user.model.offer)
    user.press(Key.Key_F9)
    after = booked(user, "R1").request
    assert (after.load, after.pickup, after.notes) == (3, before.pickup, before.notes)
    assert form.fields.entry().name == "Florist"


def test_an_unclear_address_is_asked_about_and_a_used_one_is_remembered(user):
    form = open_paused(user, resources.DEMO)
    user.press(Key.Key_N)
    fill(user, form, "pickup", "Mikonkatu")
    user.press(Key.Key_Tab)
    start = form.fields.ends["pickup"]
    user.until(start.problem.isVisible)
    assert "house number" in start.problem.text()
    assert start.end.place is None

    fill(user, form, "pickup", "mikonkatu 8")
    popup = start.box.suggestions.popup()
    user.until(popup.isVisible)
    user.qtbot.keyClick(popup, Key.Key_Return)
    user.until(form.fields.ends["dropoff"].box.hasFocus)
    say(user, "Bulevardi 13")
    user.press(Key.Key_F9)
    assert booked(user).status is Status.ACCEPTED
    book = user.model.travel.addresses.book
    user.until(lambda: len(book.matching("")) == 2)
    assert {place.label for place in book.matching("")} == {"Mikonkatu 8", "Bulevardi 13"}
