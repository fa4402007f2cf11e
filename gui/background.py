"""Slow work, off the GUI thread."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from engine.shift.views.faults import explain
from engine.travel import Progress


class _CancelledError(Exception):
    pass


class Job(QObject):
    """Runs `work(progress)`. Signals arrive on the GUI thread, and none after `cancel`.

    Give it no parent: its thread keeps it alive for as long as it has something to tell.
    """

    progressed = Signal(str, float)
    #: With what `work` returned.
    finished = Signal(object)
    #: With a sentence for the user.
    failed = Signal(str)

    _told = Signal(object)
    _ended = Signal(object)

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        super().__init__()
        self._work = work
        #: What made it fail.
        self.error: Exception | None = None
        self._cancelled = False
        self._told.connect(self._pass_on, Qt.ConnectionType.QueuedConnection)
        self._ended.connect(self._outlive_thread, Qt.ConnectionType.QueuedConnection)

    def start(self) -> None:
        threading.Thread(target=self._run, name="fleetdesk-job", daemon=True).start()

    def cancel(self) -> None:
        """The work stops when it next reports progress."""
        self._cancelled = True

    def _run(self) -> None:
        try:
            result = self._work(self._report)
        except _CancelledError:
            pass
        except Exception as error:
            self.error, message = error, explain(error)
            self._told.emit(lambda: self.failed.emit(message))
        else:
            self._told.emit(lambda: self.finished.emit(result))
        with suppress(RuntimeError):  # The program is ending, and Qt's objects are gone.
            self._ended.emit((self, threading.current_thread()))

    def _outlive_thread(self, ended: tuple["Job", threading.Thread]) -> None:
        """`ended` holds the job until its thread has let go, as only this one may destroy it."""
        ended[1].join()

    def _report(self, doing: str, share: float) -> None:
        if self._cancelled:
            raise _CancelledError
        self._told.emit(lambda: self.progressed.emit(doing, share))

    def _pass_on(self, tell: Callable[[], None]) -> None:
        if not self._cancelled:
            tell()
