"""Catching errors that nobody foresaw, so that none is the end of the shift."""

import logging
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from types import TracebackType

from PySide6.QtCore import QObject, Signal

from engine.shift.views.faults import explain, write_down


class _ErrorLogHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        write_down(self.format(record))


class FaultWatch(QObject):
    #: With a sentence for the user.
    caught = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._seen: set[tuple[object, ...]] = set()

    @contextmanager
    def watching(self) -> Iterator[None]:
        hooks = sys.excepthook, threading.excepthook
        sys.excepthook = self._catch
        threading.excepthook = lambda a: self._catch(a.exc_type, a.exc_value, a.exc_traceback)
        handler = _ErrorLogHandler(logging.ERROR)
        logging.root.addHandler(handler)
        try:
            yield
        finally:
            logging.root.removeHandler(handler)
            sys.excepthook, threading.excepthook = hooks

    def _catch(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        # A fault in drawing comes back on every frame, and once is enough to hear of it.
        origin = (kind, *((frame.f_code, line) for frame, line in traceback.walk_tb(trace)))
        if error is not None and origin not in self._seen:
            self._seen.add(origin)
            self.caught.emit(explain(error))
