"""Errors that nobody foresaw: written down, and put into a sentence that says where."""

import traceback
from datetime import datetime
from typing import TextIO

from engine.folders import error_log
from engine.model import FleetdeskError
from engine.shift.views.language import tr


def open_error_log() -> TextIO:
    path = error_log()
    path.parent.mkdir(parents=True, exist_ok=True)
    return path.open("a", encoding="utf-8", errors="backslashreplace")


def write_down(details: str) -> str:
    """Add to the error log, and return a sentence that says where that is."""
    try:
        with open_error_log() as log:
            log.write(f"--- {datetime.now():%Y-%m-%d %H:%M:%S}\n{details}\n")
    except OSError:
        return tr("The details could not be written to {path}.").format(path=error_log())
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
