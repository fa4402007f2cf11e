import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.model import Place, Request, Status, Task
from engine.shift.commands import Submit
from gui import sound
from gui.booking.customers import Customer
from gui.booking.slips import REASONS

Key, Modifier = Qt.Key, Qt.KeyboardModifier


def click_with(user, view, key, modifier):
    middle = view.visualRect(view.rows.index(view.rows.row_of(key), 0)).center()
    user.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, modifier, middle)


def statuses(user):
    return [record.status for record in user.model.state.requests.values()]


def test_a_batch_is_accepted_and_what_does_not_fit_stays_selected(dispatcher):
    inbox = dispatcher.panel("inbox").requests
    dispatcher.click_row(inbox, "R1")
    click_with(dispatcher, inbox, "R3", Modifier.ShiftModifier)
    assert len(inbox.selectedIndexes()) == 3
    assert dispatcher.panel("details").buttons["accept"].text() == "Accept 3"
    dispatcher.press(Key.Key_A)
    dispatcher.until(lambda: not dispatcher.model.batch)
    assert statuses(dispatcher) == [Status.ACCEPTED, Status.ACCEPTED, Status.PENDING]
    assert dispatcher.model.selected_request == "R3"


def test_rows_of_the_table_are_rejected_together_with_a_quick_reason(dispatcher):
    table = dispatcher.click_tab("requests").table
    dispatcher.click_row(table, "R1")
    click_with(dispatcher, table, "R3", Modifier.ControlModifier)
    for key in (Key.Key_R, Key.Key_Down, Key.Key_Down, Key.Key_Return):
        dispatcher.press(key)
    dispatcher.until(lambda: list(dispatcher.model.state.pending) == ["R2"])
    assert dispatcher.record("R1").reason == dispatcher.record("R3").reason == REASONS[1]


def test_a_plain_click_ends_the_batch_and_a_reason_can_be_typed(dispatcher):
    dispatcher.click_row(dispatcher.panel("inbox").requests, "R2")
    dispatcher.press(Key.Key_A, Modifier.ControlModifier)
    assert dispatcher.model.batch == ("R1", "R2", "R3")
    dispatcher.click_row(dispatcher.panel("inbox").requests, "R2")
    dispatcher.press(Key.Key_R, Modifier.ShiftModifier)
    dispatcher.qtbot.keyClicks(QApplication.focusWidget(), "unpaid bills")
    dispatcher.press(Key.Key_Return)
    dispatcher.until(lambda: dispatcher.record("R2").reason == "unpaid bills")
    assert list(dispatcher.model.state.pending) == ["R1", "R3"]


def test_advance_bookings_are_planned_together(dispatcher):
    dispatcher.click(dispatcher.panel("inbox").plan)
    slip = dispatcher.desk.hands.slip
    dispatcher.until(lambda: slip.proposal)
    assert statuses(dispatcher) == [Status.PENDING] * 3
    dispatcher.click(slip.confirm)
    dispatcher.until(lambda: list(dispatcher.model.state.pending) == ["R3"])


def test_a_search_that_is_stopped_shows_its_best_so_far(dispatcher):
    """With too many requests for a proof, which would end the search by itself."""
    more = (Request(f"M{n}", Task(Place(x=n, y=1), 30), Task(Place(x=n, y=2))) for n in range(15))
    dispatcher.model.send(Submit(tuple(more)))
    dispatcher.until(lambda: len(dispatcher.model.state.pending) == 18)
    dispatcher.click(dispatcher.panel("inbox").plan)
    slip = dispatcher.desk.hands.slip
    dispatcher.until(lambda: slip.progress.value() > 0)
    dispatcher.click(slip.confirm)
    dispatcher.until(lambda: slip.proposal)
    assert len(slip.proposal.placed) == 17
    assert slip.progress.value() < 90


def search(user, text):
    user.press(Key.Key_F, Modifier.ControlModifier)
    user.qtbot.keyClicks(QApplication.focusWidget(), text)
    user.press(Key.Key_Return)
    user.until(lambda: not user.desk.map.search.text())


def test_one_box_finds_requests_vehicles_places_and_customers(dispatcher):
    model, view = dispatcher.model, dispatcher.desk.map
    search(dispatcher, "fragile")
    assert model.selected_request == "R1"
    search(dispatcher, "7, 3")
    assert view.picture.marked == Place(x=7, y=3)
    search(dispatcher, "far")
    dispatcher.press(Key.Key_F)
    dispatcher.until(lambda: (view.canvas.camera.x, view.canvas.camera.y) == (10, 0))
    assert (model.selected_vehicle, view.following) == ("Far", True)

    form = dispatcher.desk.booking.form
    form.customers.remember(Customer("Florist", "555 0100"))
    search(dispatcher, "flor")
    assert (form.in_sight, form.fields.entry().phone) == (True, "555 0100")


@pytest.mark.parametrize("is_on", [True, False])
def test_a_new_request_sounds_only_if_asked_and_that_is_remembered(dispatcher, monkeypatch, is_on):
    played = []
    monkeypatch.setattr(sound, "play", played.append)
    if is_on:
        dispatcher.window.commands["sound"].trigger()
        played.clear()
    dispatcher.model.send(Submit((Request("R4", Task(Place(x=1, y=1))),)))
    dispatcher.until(lambda: "R4" in dispatcher.model.state.pending)
    assert played == ["request"] * is_on
    dispatcher.restart()
    assert dispatcher.window.commands["sound"].isChecked() is is_on


def test_many_are_accepted_in_portions_even_if_none_of_one_portion_fits(dispatcher):
    too_far = [Request(f"Far {n}", Task(Place(x=900, y=0), latest=60)) for n in range(100)]
    near = [Request(f"Near {n}", Task(Place(x=n % 7, y=0))) for n in range(10)]
    dispatcher.model.send(Submit((*too_far, *near)))
    dispatcher.until(lambda: len(dispatcher.model.state.pending) == 113)
    told = []
    dispatcher.model.noticed.connect(lambda words, _: told.append(words))
    dispatcher.press(Key.Key_A, Modifier.ShiftModifier)
    dispatcher.press(Key.Key_A)
    dispatcher.until(lambda: len(dispatcher.model.batch) == 101)
    progress = [f"Accepting: {done} of 113" for done in (0, 50, 100)]
    assert told == [*progress, "12 accepted; no vehicle fits the other 101"]
