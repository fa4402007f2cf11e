import pytest
from PySide6.QtCore import Qt

from gui.faults import FaultWatch
from tests.gui.driver import Driver, write_scenario


@pytest.fixture
def user(qtbot):
    """At the welcome page."""
    driver = Driver(qtbot)
    yield driver
    driver.window.close()


@pytest.fixture
def dispatcher(user, tmp_path):
    """At a paused shift in Manual, with three requests in the inbox."""
    user.open(write_scenario(tmp_path / "town"))
    user.until(lambda: len(user.model.snapshot.quotes) == 3)
    user.press(Qt.Key.Key_Space)
    user.until(lambda: user.model.snapshot.paused)
    return user


@pytest.fixture
def faults(user):
    """Unexpected errors are caught as in the running program, and do not fail the test."""
    watch = FaultWatch(user.window)
    watch.caught.connect(user.window.show_fault)
    return watch
