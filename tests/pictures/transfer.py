"""The picture in docs/transfers.md."""

from engine.shift.commands import SetPaused
from engine.shift.events import Mode
from resources import SCENARIOS
from tests.gui.waiting import wait_until


def take_transfer(window, take):
    """From the welcome page."""
    window.open_path(SCENARIOS / "relay", Mode.MANUAL)
    wait_until(lambda: window.desk and window.desk.model.snapshot.quotes)
    model = window.desk.model
    model.send(SetPaused(True))
    model.select_request("R-1")
    wait_until(lambda: model.alternative and model.quote.refusals)
    take("transfer")
    window.show_welcome()
