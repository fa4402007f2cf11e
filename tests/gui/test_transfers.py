from PySide6.QtCore import Qt

from engine.formats.scenario import read_scenario, write_scenario
from engine.model import Hub, Place, Status
from gui.setup.editor import ScenarioEditor
from tests.gui.driver import words_in
from tests.transfers.relay_days import worked_example


def stops_on_map(user):
    picture = user.desk.map.picture
    picture.catch_up()
    return [(call.number, call.place.x) for call in picture.route.itinerary.calls]


def test_a_transfer_is_offered_shown_taken_and_undone(user, tmp_path):
    write_scenario(worked_example(handling=5), tmp_path)
    user.open(tmp_path)
    user.until(lambda: user.model.snapshot.quotes)
    user.press(Qt.Key.Key_Space)
    user.until(lambda: user.model.snapshot.paused)
    user.pick("a")
    details = user.panel("details").cards
    user.until(lambda: "West → Mid → East · best" in words_in(details))
    assert stops_on_map(user) == [(1, 10), (2, 50), (3, 50), (4, 90)]
    assert user.model.highlighted_vehicles == ["West", "East"]
    user.window.grab()

    user.press(Qt.Key.Key_A)
    user.until(lambda: user.record("a").is_split)
    user.model.select_request("a")
    user.until(lambda: "Leg 2 · East" in words_in(details))
    assert stops_on_map(user) == [(1, 10), (2, 50), (3, 50), (4, 90)]
    assert user.click_tab("requests").table.rows.rowCount() == 1
    user.click_row(details, next(key for key in details.rows.keys if key.id == "a (leg 2)"))
    user.until(lambda: "All of a" in words_in(details))
    assert user.model.highlighted_vehicles == ["East"]

    user.press(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    user.until(lambda: user.record("a").status is Status.PENDING)
    assert not any(record.plan for record in user.model.state.vehicles.values())
    user.window.grab()


def test_hubs_are_edited_with_the_scenario(user, tmp_path):
    write_scenario(worked_example(), tmp_path)
    editor = ScenarioEditor(user.window, tmp_path)
    editor.show()
    user.until(lambda: editor.sections)
    user.click(editor.tabs["hubs"])
    hubs = editor.sections["hubs"].hubs
    user.click(hubs.add)
    for field, text in zip(hubs.lines[1], ("Mid", "70, 2", "8", "15", "2.5"), strict=True):
        user.qtbot.keyClicks(field.box, text)
    user.click(editor.save)
    assert hubs.lines[1][0].problem == "Listed twice"
    user.qtbot.keyClick(hubs.lines[1][0].box, Qt.Key.Key_End)
    user.qtbot.keyClicks(hubs.lines[1][0].box, "way")
    with user.qtbot.waitSignal(editor.saved, timeout=20_000):
        user.click(editor.save)
    assert read_scenario(tmp_path).hubs[1] == Hub("Midway", Place(x=70, y=2), 8, 15, 2.5)
    editor.close()
