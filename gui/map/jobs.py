"""Slow work, kept off the GUI thread."""

from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

_COLLECT_MS = 15


class Jobs(QObject):
    """Runs named jobs in turn on one thread, which touches no widget and emits no signal."""

    #: A job's name and its result.
    done = Signal(object, object)
    #: A job's name and what it raised.
    failed = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread: ThreadPoolExecutor | None = ThreadPoolExecutor(1, "map")
        self._futures: dict[Hashable, Future[Any]] = {}
        self._timer = QTimer(self, interval=_COLLECT_MS)
        self._timer.timeout.connect(self._collect)

    @property
    def busy(self) -> bool:
        return bool(self._futures)

    def want(self, jobs: Mapping[Any, Callable[[], Any]]) -> None:
        """Just these are wanted now: others are dropped, unless they have begun."""
        if self._thread is None:
            return
        for name, future in list(self._futures.items()):
            if name not in jobs and future.cancel():
                del self._futures[name]
        for name, job in jobs.items():
            if name not in self._futures:
                self._futures[name] = self._thread.submit(job)
        if self._futures and not self._timer.isActive():
            self._timer.start()

    def _collect(self) -> None:
        finished = {name: future for name, future in self._futures.items() if future.done()}
        for name, future in finished.items():
            self._futures.pop(name, None)
            if (error := future.exception()) is None:
                self.done.emit(name, future.result())
            else:
                self.failed.emit(name, error)
        if not self._futures:
            self._timer.stop()

    def close(self, wait: bool = True) -> None:
        self._timer.stop()
        self._futures.clear()
        if self._thread is not None:
            self._thread.shutdown(wait, cancel_futures=True)
            self._thread = None
