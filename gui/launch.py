"""Bringing a shift from a file to the point where the desk can show it."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from engine.shift.session import Session
from engine.travel import Progress
from gui.background import Job
from gui.opening import Opened

_WATCH_MS = 50


class Launch(QObject):
    """Runs `load` in the background, then starts its session and waits until that is ready."""

    progressed = Signal(str, float)
    #: With the name of the scenario, once that is known.
    named = Signal(str)
    #: With the `Opened`.
    ready = Signal(object)
    failed = Signal(str)

    def __init__(self, load: Callable[[Progress], Opened], parent: QObject) -> None:
        super().__init__(parent)
        self._opened: Opened | None = None
        self._watch = QTimer(self, interval=_WATCH_MS)
        self._watch.timeout.connect(self._look)
        self._job = Job(load)
        self._job.progressed.connect(self.progressed)
        self._job.failed.connect(self.failed)
        self._job.finished.connect(self._start_engine)
        # The work competes with drawing, so let the window appear first.
        QTimer.singleShot(_WATCH_MS, self, self._job.start)

    @property
    def error(self) -> Exception | None:
        """What made `load` fail."""
        return self._job.error

    def _start_engine(self, opened: Opened) -> None:
        self._opened = opened
        self.named.emit(opened.source.snapshot.state.scenario.name)
        if isinstance(opened.source, Session):
            opened.source.start()
        self._watch.start()

    def _look(self) -> None:
        opened = self._opened
        assert opened is not None
        snapshot = opened.source.snapshot
        if snapshot.preparing is not None:
            self.progressed.emit(*snapshot.preparing)
            return
        self._watch.stop()
        self._opened = None
        if snapshot.failure and not opened.log.exists():
            opened.source.close()
            self.failed.emit(snapshot.failure)
        else:
            self.ready.emit(opened)

    def cancel(self) -> None:
        """Returns at once, though a step such as compiling has to run to its end."""
        self._job.cancel()
        self._watch.stop()
        if (opened := self._opened) is not None:
            self._opened = None
            Job(lambda progress: opened.source.close()).start()
