"""The picture in docs/meals.md."""

from engine.model import Status
from engine.shift.commands import SetPaused, SetSpeed
from engine.shift.events import Mode
from resources import SCENARIOS
from tests.gui.waiting import wait_until


def take_lunch_rush(window, take):
    earlier = window.desk
    window.open_path(SCENARIOS / "meals", Mode.AUTO)
    wait_until(lambda: window.desk not in (None, earlier))
    model = window.desk.model

    def kept_waiting():
        return [
            key
            for key, record in model.state.requests.items()
            if record.status is Status.ACCEPTED
            and record.stated_ready is not None
            and record.request.ready > model.now + 2
        ]

    model.send(SetSpeed(600))
    wait_until(lambda: model.now > 50)
    model.send(SetSpeed(30))
    wait_until(kept_waiting)
    key = kept_waiting()[0]
    model.send(SetPaused(True))
    model.select_request(key)
    take("meals")
    window.show_welcome()
