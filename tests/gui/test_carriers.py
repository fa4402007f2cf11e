from PySide6.QtCore import Qt

from engine.formats.scenario import read_scenario
from engine.model import Band, Carrier, Status
from engine.routing.quote import Via
from engine.shift.commands import SetPaused
from engine.shift.views.details import Key
from gui.setup.editor import ScenarioEditor
from tests.gui.driver import OPENING_MS, words_in, write_scenario
from tests.gui.hands import CTRL, SHIFT
from tests.gui.test_booking import fill, take_call
from tests.gui.test_setting_up import save, turn_to, type_in

Keys = Qt.Key
CARRIERS = "name,per_job,capacity,phone\nSwift <i>,8,,555 0100\nBikes,6,1,\n"


def at_the_desk(user, folder):
    (write_scenario(folder) / "carriers.csv").write_text(CARRIERS)
    user.open(folder)
    user.model.send(SetPaused(True))
    user.until(lambda: len(user.model.snapshot.quotes) == 3 and user.model.snapshot.paused)
    return user.panel("details").cards


def becomes(user, key, status):
    user.until(lambda: user.record(key).status is status)


def test_a_carrier_is_chosen_by_key_or_click_and_undone(user, tmp_path):
    cards = at_the_desk(user, tmp_path / "town")
    user.pick("R1")
    user.until(lambda: "Far" in words_in(cards))  # The full quote follows the brief one.
    shown = words_in(cards)
    assert "Bikes has room for only 1" in shown
    assert shown.index("Near") < shown.index("Hand to a carrier for €8\nSwift <i> · 555 0100")
    assert shown.index("Hand to a carrier for €8") < shown.index("Far")
    user.press(Keys.Key_2)
    user.press(Keys.Key_A)
    becomes(user, "R1", Status.SUBCONTRACTED)
    user.until(lambda: "Handed over for €8" in words_in(cards))
    user.press(Keys.Key_Z, CTRL)
    becomes(user, "R1", Status.PENDING)

    user.pick("R3")
    assert "Hand to a carrier for €6" in words_in(user.panel("inbox").requests)
    user.click_row(cards, Key("offer", via=Via("carrier", "Swift <i>")))
    user.press(Keys.Key_A)
    becomes(user, "R3", Status.SUBCONTRACTED)
    assert user.record("R3").subcontract.carrier == "Swift <i>"


def test_accepted_work_is_handed_over_and_taken_back(user, tmp_path):
    at_the_desk(user, tmp_path / "town")
    user.accept("R1")
    user.model.select_request("R1")
    user.press(Keys.Key_H)
    slip = user.desk.hands.slip
    user.until(slip.confirm.isEnabled)
    assert slip.about.text() == "On Near it costs €4. Bikes has room for only 1."
    user.press(Keys.Key_Return)
    becomes(user, "R1", Status.SUBCONTRACTED)
    user.until(lambda: not slip.is_open)
    user.press(Keys.Key_H, SHIFT)
    becomes(user, "R1", Status.ACCEPTED)


def test_a_carrier_is_added_in_the_editor(user, tmp_path):
    editor = ScenarioEditor(user.window, write_scenario(tmp_path / "town"))
    editor.show()
    user.until(lambda: editor.sections, OPENING_MS)
    page = turn_to(user, editor, "carriers")
    user.click(page.carriers.add)
    name, _, _, tariff, *_ = page.carriers.lines[0]
    type_in(user, name, "Bulk")
    type_in(user, tariff, "10 up to 10")
    user.click(editor.save)
    assert "must have no end" in tariff.problem
    assert read_scenario(editor.folder).carriers == ()
    type_in(user, tariff, "10 up to 10; 6")
    assert save(user, editor).carriers == (Carrier("Bulk", tariff=(Band(10, 10), Band(6))),)


def test_a_call_that_no_vehicle_fits_is_booked_with_a_carrier(user, tmp_path):
    at_the_desk(user, tmp_path / "town")
    take_call(user)
    form = user.desk.booking.form
    fill(user, form, "load", "9")
    user.until(lambda: "Hand to a carrier for €8 · best" in words_in(form.cards))
    user.press(Keys.Key_F9)
    user.until(lambda: user.model.state.figures.carrier_loads == {"Swift <i>": 9})
