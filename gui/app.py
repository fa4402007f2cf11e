"""Starting the desk."""

import signal
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from gui.faults import FaultWatch
from gui.main_window import MainWindow


def run(path: Path | None, demo: bool) -> int:
    """Open a scenario or a shift, the demo, or else the welcome page; return the exit status."""
    app = QApplication.instance() or QApplication(sys.argv[:1])
    app.setApplicationName("Fleetdesk")
    window = MainWindow()
    window.show()
    if path is not None:
        window.open_path(path)
    elif demo:
        window.open_demo()

    for request_to_stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(request_to_stop, lambda *_: QTimer.singleShot(0, window.close))
    # Python hears a signal only while it runs, which an idle event loop never lets it.
    pulse = QTimer(window, interval=250)
    pulse.timeout.connect(lambda: None)
    pulse.start()

    faults = FaultWatch(window)
    faults.caught.connect(window.show_fault)
    with faults.watching():
        return app.exec()
