"""Sheets in, and files and reports out. What they need is imported when they are first used."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QDropEvent

from engine.shift.views.language import tr
from gui.actions.action import Action, Menu, has_desk, with_shift
from gui.desk_model import Kind
from gui.setup.ways import show_scenario

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def _import(window: "MainWindow") -> None:
    from gui.sheets.ways import import_sheet

    import_sheet(window)


def _paste(window: "MainWindow") -> None:
    from gui.sheets.ways import paste_sheet

    paste_sheet(window)


def _export(what: str, suffix: str, window: "MainWindow") -> None:
    from gui.printing.exports import export

    export(window, what, suffix)


def _report(window: "MainWindow") -> None:
    from gui.report.window import ReportWindow

    assert window.desk is not None
    shown = [each for each in window.findChildren(ReportWindow) if each.isVisible()]
    (shown[0] if shown else ReportWindow(window.desk)).bring_up()


def _compare(window: "MainWindow") -> None:
    from gui.report.shifts import ShiftsWindow

    shifts = ShiftsWindow(window, window.units)
    shifts.bring_up()
    shifts.choose()


def _plan(window: "MainWindow") -> None:
    from gui.planning.window import show_planning

    show_planning(window)


def _saving(what: str, suffix: str, text: str, *keys: str) -> Action:
    return Action(f"export_{what}_{suffix}", text, partial(_export, what, suffix), keys, has_desk)


_EXPORT = Menu(
    tr("Export"),
    (
        _saving("run_sheets", "pdf", tr("Run sheets for all drivers (PDF)…"), "Ctrl+P"),
        _saving("run_sheet", "pdf", tr("Run sheet for this vehicle (PDF)…"))._replace(
            enabled=with_shift(lambda model: model.selected_vehicle)
        ),
        None,
        _saving("plan", "xlsx", tr("Plan (XLSX)…")),
        _saving("plan", "csv", tr("Plan (CSV)…")),
        _saving("results", "xlsx", tr("Results (XLSX)…")),
        _saving("results", "csv", tr("Results (CSV)…")),
        None,
        _saving("routes", "geojson", tr("Routes (GeoJSON)…")),
        _saving("routes", "gpx", tr("Routes (GPX)…")),
        None,
        _saving("report", "pdf", tr("Shift report (PDF)…")),
        _saving("report", "xlsx", tr("Shift report (XLSX)…")),
    ),
)

ENTRIES = (
    Action("import_sheet", tr("Import a sheet…"), _import, ("Ctrl+I",)),
    Action("paste_sheet", tr("Paste rows of a sheet"), _paste, ("Ctrl+V",)),
    _EXPORT,
    Action("report", tr("Shift report"), _report, ("Ctrl+R",), has_desk),
    Action("compare_shifts", tr("Compare and bill shifts…"), _compare),
    Action("planning", tr("Planning…"), _plan, ("Ctrl+Shift+P",)),
)


class Drops(QObject):
    """Takes the files and text that are dropped on the window from other programs."""

    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        window.setAcceptDrops(True)
        window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent) or event.source() is not None:
            return False
        data = event.mimeData()
        files = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
        origins: list[Path | str] = [*files] or [data.text()] * ("\n" in data.text().strip())
        if origins:
            # Were it taken as a move, the other program would delete what was dragged.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
        for origin in origins if event.type() == QEvent.Type.Drop else ():
            self._take(origin)
        return bool(origins)

    def _take(self, origin: Path | str) -> None:
        from gui.sheets.ways import preview

        window = self._window
        if isinstance(origin, str) or not (origin.is_dir() or origin.suffix.lower() == ".shift"):
            preview(window, origin)
        elif window.desk is not None and window.desk.model.kind is not Kind.REPLAY:
            window.toast.tell(tr("Close this shift before you open another."))
        elif origin.is_dir():
            show_scenario(window, origin)
        else:
            window.open_path(origin)
