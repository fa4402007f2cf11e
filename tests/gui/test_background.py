import threading

import pytest
from PySide6.QtCore import Qt

from gui.background import Job


@pytest.mark.parametrize("is_cancelled", [True, False])
def test_a_job_that_nobody_keeps_is_destroyed_on_the_gui_thread(qtbot, is_cancelled):
    dropped, destroyed_on = threading.Event(), []

    def work(progress):
        dropped.wait()
        progress("Working", 0.5)

    job = Job(work)
    job.destroyed.connect(
        lambda: destroyed_on.append(threading.current_thread()), Qt.ConnectionType.DirectConnection
    )
    job.start()
    if is_cancelled:
        job.cancel()
    del job
    dropped.set()
    qtbot.waitUntil(lambda: bool(destroyed_on), timeout=30_000)
    assert destroyed_on == [threading.main_thread()]
