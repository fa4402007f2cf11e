"""The picture in docs/promises.md."""

from msgspec.structs import replace

from engine.shift.commands import SetDispatch
from tests.gui.waiting import wait_until


def take_promises(window, take):
    """On the paused demo, with a pending request selected."""
    model = window.desk.model
    usual = model.state.scenario.dispatch
    model.send(SetDispatch(replace(usual, promises=True, look_ahead="advise")))
    wait_until(lambda: model.quote and model.quote.offers[0].forecast)
    take("promises")
    model.send(SetDispatch(usual))
    wait_until(lambda: model.state.scenario.dispatch == usual)
