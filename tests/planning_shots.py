"""The picture of the Planning window, for tests/screenshots.py."""

from gui.planning.window import show_planning
from resources import DEMO


def take_planning_picture(window, folder, wait, wait_until):
    planning = show_planning(window, [DEMO])
    planning.resize(1340, 700)
    wait_until(lambda: planning.basis)
    planning.sheet.form.days.setValue(5)
    planning.go.click()
    wait_until(lambda: not planning.sheet.is_running)
    wait(0.5)
    planning.grab().save(str(folder / "planning.png"))
    planning.close()
