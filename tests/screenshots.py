"""Makes the pictures in docs/images from the running demo.

xvfb-run -s "-screen 0 2800x1600x24" .venv/bin/python -m tests.screenshots [FOLDER]
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from engine.shift.commands import SetMode, SetPaused, SetSpeed
from engine.shift.events import Mode
from gui.main_window import MainWindow
from tests.paper_screenshots import take_paper_pictures
from tests.planning_shots import take_planning_picture
from tests.replay_shots import take_replay_pictures
from tests.setup_screenshots import take_setup_pictures
from tests.shots_of_a_call import take_call
from tests.shots_of_a_transfer import take_transfer
from tests.shots_of_bad_days import take_bad_day
from tests.shots_of_meals import take_lunch_rush
from tests.shots_of_promises import take_promises

IMAGES = Path(__file__).parent.parent / "docs" / "images"
SIZE = (1500, 940)


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()


def wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("The demo did not get as far as the next picture")
        wait(0.02)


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


def take_pictures(window, folder):
    def take(name):
        wait(1.2)
        window.grab().save(str(folder / f"{name}.png"))

    window.open_demo()
    wait_until(lambda: window.desk)
    desk = window.desk
    play_into_the_morning(desk.model)
    take("desk")
    take_promises(window, take, wait_until)
    take_call(window, take, wait_until)

    window.set_theme("dark")
    vehicles = desk.model.state.vehicles
    desk.model.select_vehicle(max(vehicles, key=lambda key: len(vehicles[key].plan)))
    desk.docks.show_panel("figures")
    take("desk-dark")

    window.set_theme("light")
    desk.docks.show_panel("journal")
    desk.docks.show_panel("policy")
    take("policy")
    take_bad_day(window, take, wait_until)

    take_replay_pictures(window, folder, wait, wait_until)

    window.show_welcome()
    take("welcome")
    take_lunch_rush(window, take, wait_until)
    window.show_welcome()
    take_transfer(window, take, wait_until)
    window.show_welcome()


def main():
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else IMAGES
    folder.mkdir(parents=True, exist_ok=True)
    QApplication([])
    with tempfile.TemporaryDirectory() as home:
        os.environ["FLEETDESK_HOME"] = home
        window = MainWindow()
        window.set_theme("light")
        window.resize(*SIZE)
        window.show()
        try:
            take_pictures(window, folder)
            take_paper_pictures(window, folder, wait, wait_until)
            take_planning_picture(window, folder, wait, wait_until)
            take_setup_pictures(window, folder, wait, wait_until)
        finally:
            window.close()


if __name__ == "__main__":
    main()
