"""Errors that nobody foresaw: written down, and never the end of the shift."""

import logging
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from types import TracebackType

from PySide6.QtCore import QObject, Signal

from engine.model import FleetdeskError
from engine.shift.views.language import tr
from gui.folders import error_log


def write_down(details: str) -> str:
    """Add to the error log, and return a sentence that says where that is."""
    path = error_log()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as log:
            log.write(f"--- {datetime.now():%Y-%m-%d %H:%M:%S}\n{details}\n")
    except OSError:
        return tr("The details could not be written to {path}.").format(path=path)
    return where_written()


def where_written() -> str:
    return tr("The details are in {path}.").format(path=error_log())


def explain(error: BaseException) -> str:
    """A sentence for the user. An error that was not meant for one is also written down."""
    if isinstance(error, FleetdeskError):
        return str(error)
    where = write_down("".join(traceback.format_exception(error)))
    what = f"{type(error).__name__}: {error}"
    return tr("Something unexpected went wrong ({what}). {where}").format(what=what, where=where)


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
