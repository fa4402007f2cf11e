"""The picture of the Planning window."""

from gui.planning.window import show_planning
from resources import DEMO
from tests.gui.waiting import wait_until


def take_planning(window, take):
    planning = show_planning(window, [DEMO])
    planning.resize(1340, 700)
    wait_until(lambda: planning.basis)
    planning.sheet.form.days.setValue(5)
    planning.go.click()
    wait_until(lambda: not planning.sheet.is_running)
    take("planning", planning)
    planning.close()
