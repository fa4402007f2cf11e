"""The picture in docs/bad-days.md."""

from engine.model import Status
from engine.shift.commands import BreakDown, Delay
from tests.gui.hands import carry_to, drop_at, lane_point, lift, stop_point
from tests.gui.waiting import wait_until


def spoil_the_morning(model):
    """The busiest vehicle is held up, and the next busiest breaks down."""
    vehicles = model.state.vehicles
    held, broken = sorted(vehicles, key=lambda key: -len(vehicles[key].plan))[:2]
    model.send(Delay(held, 25, "Lift out of order"))
    model.send(BreakDown(broken, "Puncture"))
    wait_until(lambda: model.state.vehicles[broken].broken_at is not None)


def take_bad_day(window, take):
    """On a paused desk with work in hand."""
    desk, model = window.desk, window.desk.model
    desk.docks.show_panel("timeline")
    desk.docks.show_panel("details")
    spoil_the_morning(model)
    waiting = [key for key in model.planned if model.state.requests[key].status is Status.ACCEPTED]
    key = min(waiting, key=model.planned.get)
    holder = model.state.requests[key].vehicle
    other = next(v for v, r in model.state.vehicles.items() if v != holder and not r.broken_at)
    lift(stop_point(desk, key, "pickup"))
    carry_to(lane_point(desk, other, model.now + 8))
    take("bad-day")
    drop_at((desk.header, desk.header.rect().center()))
