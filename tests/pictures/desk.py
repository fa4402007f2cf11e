"""The pictures of the desk itself."""

from engine.shift.commands import SetMode, SetPaused, SetSpeed
from engine.shift.events import Mode
from tests.gui.waiting import wait_until


def play_into_the_morning(model):
    """Auto works the first hours, and then requests are left to gather in the inbox."""
    for command in (SetMode(Mode.AUTO), SetSpeed(600)):
        model.send(command)
    wait_until(lambda: model.now > 130)
    model.send(SetMode(Mode.MANUAL))
    model.send(SetSpeed(120))
    wait_until(lambda: len(model.snapshot.quotes) >= 3)
    model.send(SetPaused(True))
    model.send(SetSpeed(4))
    wait_until(lambda: model.snapshot.speed == 4)
    model.select_request(list(model.state.pending)[-1])


def take_desk(window, take):
    """Leaves the demo paused, with a pending request selected."""
    window.open_demo()
    wait_until(lambda: window.desk)
    play_into_the_morning(window.desk.model)
    take("desk")


def take_dark_desk(window, take):
    desk = window.desk
    window.set_theme("dark")
    vehicles = desk.model.state.vehicles
    desk.model.select_vehicle(max(vehicles, key=lambda key: len(vehicles[key].plan)))
    desk.docks.show_panel("figures")
    take("desk-dark")
    window.set_theme("light")


def take_policy(window, take):
    window.desk.docks.show_panel("journal")
    window.desk.docks.show_panel("policy")
    take("policy")


def take_welcome(window, take):
    window.show_welcome()
    take("welcome")
