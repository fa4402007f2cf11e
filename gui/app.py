"""Starting the desk."""

import faulthandler
import signal
import sys
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from engine.shift.views.faults import explain, open_error_log
from gui.faults import FaultWatch
from gui.main_window import MainWindow


class _FinderOpens(QObject):
    """macOS tells of a double-clicked file by an event, and not by an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.open_path(Path(event.file()))
            return True
        return False


def run(path: Path | None, demo: bool) -> int:
    """Open a scenario or a shift, the demo, or else the welcome page; return the exit status."""
    with suppress(OSError):
        faulthandler.enable(open_error_log())  # A crash in compiled code raises no exception.
    app = QApplication.instance() or QApplication(sys.argv[:1])
    app.setApplicationName("Fleetdesk")
    QApplication.setDesktopFileName("fleetdesk")
    try:
        window = _show_window(path, demo)
    except Exception as error:
        _tell_of_failed_start(error)
        return 1
    if sys.platform == "darwin":
        app.installEventFilter(_FinderOpens(window))
    _close_on_signals(window)
    faults = FaultWatch(window)
    faults.caught.connect(window.show_fault)
    with faults.watching():
        return app.exec()


def _show_window(path: Path | None, demo: bool) -> MainWindow:
    window = MainWindow()
    window.show()
    if path is not None:
        window.open_path(path)
    elif demo:
        window.open_demo()
    return window


def _tell_of_failed_start(error: Exception) -> None:
    """After a double-click there is no terminal to print to."""
    box = QMessageBox(QMessageBox.Icon.Critical, "Fleetdesk", explain(error))
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()


def _close_on_signals(window: MainWindow) -> None:
    for request_to_stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(request_to_stop, lambda *_: QTimer.singleShot(0, window.close))
    # Python hears a signal only while it runs, which an idle event loop never lets it.
    pulse = QTimer(window, interval=250)
    pulse.timeout.connect(lambda: None)
    pulse.start()
