from PySide6.QtCore import Qt

from engine.formats.scenario.history import write_history
from gui.setup.learning import LearningWindow
from tests.gui.driver import SETTINGS, words_in, write_scenario
from tests.gui.test_booking import open_paused, take_call
from tests.shift.histories import rich_history

BOTH_ON = SETTINGS + 'promises = true\nlook_ahead = "advise"\n'
DEMAND = '[demand]\nkind = "square"\nsize_km = 9\ncount = 20\nminutes = 200\n'


def shows(user, cards, *texts):
    user.until(lambda: all(text in words_in(cards) for text in texts))


def test_offers_carry_windows_and_advice_in_the_details_and_on_the_phone(user, tmp_path):
    folder = write_scenario(tmp_path / "town", settings=BOTH_ON)
    write_history(rich_history(), folder / "history.json")
    form, cards = open_paused(user, folder), user.panel("details").cards
    user.pick("R1")
    shows(user, cards, "pickup 08:30–08:35", "drop-off 08:33–08:38", "in later work")
    user.press(Qt.Key.Key_A)
    user.until(lambda: "R1" not in user.model.state.pending)
    user.model.select_request("R1")
    shows(user, cards, "Promised 08:30–08:35")
    take_call(user)
    shows(user, form.cards, "Tell the customer", "in later work")


def test_with_no_history_the_desk_says_so_and_can_learn_one(user, tmp_path):
    folder = write_scenario(tmp_path / "town", settings=BOTH_ON + DEMAND)
    (folder / "requests.csv").write_text("id,pickup_x,pickup_y,dropoff_x,dropoff_y\nA,1,0,4,0\n")
    open_paused(user, folder)
    user.pick("A")
    cards = user.panel("details").cards
    shows(user, cards, "No history yet", "Pickup 08:01")

    user.panel("policy").commands["learn"].trigger()
    window = user.window.findChild(LearningWindow)
    window.days.setValue(2)
    user.click(window.start)
    user.until(lambda: user.model.state.scenario.history, 60_000)
    shows(user, cards, "Tell the customer", "in later work")
    assert "2 simulated" in window.news.text() and (folder / "history.json").exists()
