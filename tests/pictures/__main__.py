"""One window goes through the scenes, each of which is handed a way to `take` its pictures."""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication

from gui.main_window import MainWindow
from tests.gui.waiting import wait
from tests.pictures import (
    bad_day,
    call,
    desk,
    meals,
    paper,
    phones,
    planning,
    promises,
    replay,
    setting_up,
    transfer,
)

IMAGES = Path(__file__).parents[2] / "docs" / "images"
SIZE = (1500, 940)

#: Each begins where the one before it left the window.
SCENES = (
    desk.take_desk,
    promises.take_promises,
    call.take_call,
    desk.take_dark_desk,
    desk.take_policy,
    bad_day.take_bad_day,
    replay.take_replay_and_what_if,
    desk.take_welcome,
    meals.take_lunch_rush,
    transfer.take_transfer,
    paper.take_sheet_and_report,
    phones.take_phones,
    planning.take_planning,
    setting_up.take_guide_and_editor,
)


def take_pictures(window, folder):
    def take(name, widget=window, settle=1.2):
        wait(settle)
        widget.grab().save(str(folder / f"{name}.png"))

    for scene in SCENES:
        scene(window, take)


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
        finally:
            window.close()


if __name__ == "__main__":
    main()
