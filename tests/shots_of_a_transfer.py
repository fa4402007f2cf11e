"""The picture in docs/transfers.md, for `tests.screenshots`."""

from engine.shift.commands import SetPaused
from engine.shift.events import Mode
from resources import SCENARIOS


def take_transfer(window, take, wait_until):
    """From the welcome page."""
    window.open_path(SCENARIOS / "relay", Mode.MANUAL)
    wait_until(lambda: window.desk and window.desk.model.snapshot.quotes)
    model = window.desk.model
    model.send(SetPaused(True))
    model.select_request("R-1")
    wait_until(lambda: model.alternative and model.quote.refusals)
    take("transfer")
