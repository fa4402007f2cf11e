import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLineEdit

from engine.formats.scenario import read_scenario
from engine.formats.sheets import Subject
from gui.setup.ways import show_scenario
from gui.sheets import choose_sheet
from gui.sheets.preview import Preview
from tests.gui.driver import write_scenario
from tests.gui.paper import choose_file, shown

CTRL = Qt.KeyboardModifier.ControlModifier
HEADER = "Order,From X,From Y,To X,To Y,Pax\n"
ORDERS = HEADER + "007,1,1,2,2,1\nS2,3,3,4,4,two\n"


@pytest.fixture
def orders(tmp_path):
    (path := tmp_path / "orders.csv").write_text(ORDERS)
    return path


def read(user, preview=None):
    preview = preview or shown(user, Preview)
    user.until(lambda: not preview.stop.isVisible())
    return preview


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(user.window.windowHandle(), kind(QPointF(600, 300), *how))


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.window.activateWindow()
    user.until(user.window.isActiveWindow)
    user.press(Qt.Key.Key_V, CTRL)
    return read(user)


def pick(user, choice, words):
    user.qtbot.keyClick(choice, words[0])
    while choice.view().currentIndex().data() != words:
        before = choice.view().currentIndex()
        user.qtbot.keyClick(choice.view(), Qt.Key.Key_Down)
        assert choice.view().currentIndex() != before
    user.qtbot.keyClick(choice.view(), Qt.Key.Key_Return)


def add_and_close(user, preview):
    with user.qtbot.waitSignal(preview.destroyed, timeout=20_000):
        user.click(preview.add)


def type_over_first_problem(user, preview, text):
    index = preview.problems.model().index(0, 2)
    user.click(preview.problems.viewport(), preview.problems.visualRect(index).center())
    editor = preview.cells.findChild(QLineEdit)
    user.qtbot.keyClicks(editor, text)
    return editor


def test_good_rows_come_in_and_a_bad_one_follows_once_corrected(dispatcher, orders):
    dispatcher.press(Qt.Key.Key_I, CTRL)
    choose_file(dispatcher, orders)
    preview = read(dispatcher)
    assert not preview.isModal()
    assert [len(layer.points) for layer in preview.map.layers] == [1, 1]
    cells = preview.problems.model()
    assert [cells.index(0, at).data() for at in range(3)] == ["3", "Pax", '"two" is not a number']
    dispatcher.click(preview.add)
    dispatcher.until(lambda: "1 there already" in preview.status.text())
    dispatcher.until(lambda: "007" in dispatcher.model.state.requests)

    dispatcher.qtbot.keyClick(type_over_first_problem(dispatcher, preview, "2"), Qt.Key.Key_Return)
    add_and_close(dispatcher, preview)
    dispatcher.until(lambda: len(dispatcher.model.state.requests) == 5)
    assert dispatcher.record("S2").request.load == 2
    assert orders.read_text() == ORDERS


def test_reading_again_updates_an_accepted_request_and_doubles_none(dispatcher):
    add_and_close(dispatcher, paste(dispatcher, HEADER + "S1,1,1,2,2,1\nS2,3,3,4,4,1\n"))
    dispatcher.window.activateWindow()
    dispatcher.until(dispatcher.window.isActiveWindow)
    dispatcher.accept("S1")
    preview = paste(dispatcher, HEADER + "S1,1,1,5,5,1\nS2,3,3,4,4,1\n")
    assert (preview.status.text(), preview.add.text()) == (
        "1 changed · 1 there already",
        "Update 1",
    )
    add_and_close(dispatcher, preview)
    dispatcher.until(lambda: dispatcher.record("S1").request.last.place.x == 5)
    assert len(dispatcher.model.state.requests) == 5


def test_a_corrected_mapping_is_remembered_for_that_layout(dispatcher):
    text = "id,pickup_x,pickup_y,Kolli\nS1,1,1,3\n"
    preview = paste(dispatcher, text)
    assert 'Not used: "Kolli"' in preview.notes.toPlainText()
    pick(dispatcher, preview.mapping.choices[3], "Load")
    read(dispatcher, preview).close()
    assert paste(dispatcher, text).findings.reading.requests[0].load == 3


def test_an_unclear_date_is_asked_about_and_one_in_the_past_is_pointed_out(dispatcher):
    preview = paste(dispatcher, "id,pickup_x,pickup_y,due\nS1,1,1,02/03/2026 10:00\n")
    assert not preview.add.isEnabled()
    dispatcher.click(preview.questions.options["dates", "mdy"])
    assert "has passed; check the date: S1" in read(dispatcher, preview).notes.toPlainText()
    dispatcher.click(preview.questions.options["dates", "dmy"])
    assert read(dispatcher, preview).findings.reading.requests[0].due == 120


def test_a_dropped_sheet_of_vehicles_adds_to_the_fleet_and_changes_it(dispatcher, tmp_path):
    (tmp_path / "vans.csv").write_text("vehicle,start_x,start_y,capacity\nNear,0,0,9\nNew,5,5,2\n")
    drop(dispatcher, tmp_path / "vans.csv")
    add_and_close(dispatcher, read(dispatcher))
    dispatcher.until(lambda: dispatcher.model.state.vehicles["Near"].vehicle.capacity == 9)
    assert list(dispatcher.model.state.vehicles) == ["Near", "Far", "Tiny", "New"]


def test_a_sheet_dropped_on_the_welcome_page_waits_for_a_scenario(user, orders, tmp_path):
    listed = "id,pickup_x,pickup_y,due,Gate\nR1,1,0,09:00,north\n"
    folder = write_scenario(tmp_path / "town", listed)
    drop(user, orders)
    preview = read(user)
    assert "set up a fleet or open a scenario" in preview.status.text()
    assert not preview.add.isEnabled()
    show_scenario(user.window, folder)
    user.until(preview.add.isEnabled)
    type_over_first_problem(user, preview, "2")
    add_and_close(user, preview)
    requests = read_scenario(folder).requests
    assert [(r.id, r.due, r.load) for r in requests] == [
        ("R1", 60, 1),
        ("007", None, 1),
        ("S2", None, 2),
    ]
    assert (folder / "requests-earlier-1.csv").read_text() == listed


def test_a_sheet_without_places_says_so_and_can_still_be_mapped(dispatcher):
    preview = paste(dispatcher, "id,name,Ost,Nord\nS1,Shop,1,2\n")
    assert "no coordinates or addresses" in preview.status.text()
    for at, words in ((2, "Pickup x"), (3, "Pickup y")):
        pick(dispatcher, preview.mapping.choices[at], words)
    assert read(dispatcher, preview).findings.reading.requests[0].first.place.y == 2


def test_a_long_reading_can_be_stopped(user, tmp_path):
    (tmp_path / "long.csv").write_text(HEADER + "".join(f"{n},1,1,2,2,1\n" for n in range(100_000)))
    drop(user, tmp_path / "long.csv")
    preview = shown(user, Preview)
    user.click(preview.stop)
    user.qtbot.wait(200)
    assert (preview.status.text(), preview.findings) == ("Stopped.", None)


def test_an_editor_is_handed_the_good_rows(user, tmp_path):
    scenario, taken = read_scenario(write_scenario(tmp_path / "town")), []
    choose_sheet(user.window, scenario, Subject.VEHICLES, taken.append)
    choose_file(user, tmp_path / "town" / "vehicles.csv")
    add_and_close(user, read(user))
    assert [reading.vehicles for reading in taken] == [scenario.vehicles]


def test_a_long_problem_is_shown_whole_on_several_lines(dispatcher):
    rows = f"S1,1,1,2,2,two\nS2,1,1,2,2,{'ask at the gate ' * 8}\n"
    problems = paste(dispatcher, HEADER + rows).problems
    dispatcher.until(lambda: problems.rowHeight(1) > problems.rowHeight(0))
    assert problems.rowHeight(1) >= problems.sizeHintForRow(1)
