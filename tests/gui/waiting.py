"""Waiting with Qt's events running, where there is no `qtbot`."""

import time

from PySide6.QtCore import QEventLoop, QTimer


def wait(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()


def wait_until(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("Waited in vain")
        wait(0.02)
