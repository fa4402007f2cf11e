from PySide6.QtCore import Qt

from tests.gui.driver import column_of, words_in
from tests.meals.test_grubhub import write_day


def test_the_dispatcher_says_that_food_is_later_and_then_ready(dispatcher):
    dispatcher.accept("R1")
    dispatcher.press(Qt.Key.Key_Y, Qt.KeyboardModifier.ShiftModifier)
    dispatcher.press(Qt.Key.Key_Return)
    dispatcher.until(lambda: dispatcher.record("R1").request.ready > 34)
    cards = dispatcher.panel("details").cards
    dispatcher.until(lambda: "First stated as 08:30" in words_in(cards))
    dispatcher.press(Qt.Key.Key_Y)
    dispatcher.until(lambda: dispatcher.record("R1").request.ready <= dispatcher.model.now)
    journal = dispatcher.click_tab("journal").table
    dispatcher.until(lambda: "R1 is ready" in column_of(journal, 2))


def test_a_grubhub_folder_opens_and_its_settings_can_be_switched(user, tmp_path):
    user.open(write_day(tmp_path / "day"))
    controls = user.click_tab("policy", beside="details").form.controls
    user.until(controls["bundles"].isChecked)
    controls["buffer"].setValue(5)
    user.until(lambda: user.model.state.scenario.dispatch.buffer == 5)
