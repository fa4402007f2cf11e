"""Opening and closing."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog

from engine.shift.views.language import tr
from gui.actions import paper
from gui.actions.action import Action, Menu, has_desk, with_shift
from gui.desk_model import Kind
from gui.folders import shifts_folder
from gui.setup import ways

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def _choose(window: "MainWindow", title: str, kinds: str = "", start: Path | None = None) -> None:
    """Without `kinds` of file, a folder. The shift runs on meanwhile."""
    dialog = QFileDialog(window, title, str(start or window.preferences.text("folder")), kinds)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setFileMode(
        QFileDialog.FileMode.ExistingFile if kinds else QFileDialog.FileMode.Directory
    )

    def open_chosen(name: str) -> None:
        if start is None:
            window.preferences.remember("folder", str(Path(name).parent))
        if kinds:
            window.open_path(Path(name))
        else:
            ways.show_scenario(window, Path(name))

    dialog.fileSelected.connect(open_chosen)
    dialog.open()


def _open_scenario(window: "MainWindow") -> None:
    _choose(window, tr("Open a scenario folder"))


def _open_shift(window: "MainWindow") -> None:
    _choose(window, tr("Replay a shift"), tr("Shifts (*.shift)"), shifts_folder())


def _open_foreign(window: "MainWindow") -> None:
    title = tr("Open a Li & Lim, Sartori, Cordeau or VROOM file, or a Grubhub day's orders.txt")
    _choose(window, title, tr("All files (*)"))


def _replay(window: "MainWindow") -> None:
    if window.desk is not None:
        window.open_path(window.desk.log)


def _show_folder(window: "MainWindow") -> None:
    folder = window.desk.log.parent if window.desk else shifts_folder()
    folder.mkdir(parents=True, exist_ok=True)
    if not QDesktopServices.openUrl(QUrl.fromLocalFile(folder)):
        window.toast.tell(tr("Shifts are kept in {folder}").format(folder=folder))


MENU = Menu(
    tr("&File"),
    (
        Action("new_fleet", tr("New fleet…"), ways.show_guide),
        Action("open_scenario", tr("Open a scenario folder…"), _open_scenario, ("Ctrl+O",)),
        Action("open_shift", tr("Replay a shift…"), _open_shift, ("Ctrl+Shift+O",)),
        Action("open_foreign", tr("Open a benchmark or VROOM file…"), _open_foreign),
        Action("demo", tr("Start the demo"), lambda window: window.open_demo()),
        None,
        *ways.ACTIONS,
        None,
        *paper.ENTRIES,
        None,
        Action(
            "replay",
            tr("Close and replay this shift"),
            _replay,
            enabled=with_shift(lambda model: model.kind is not Kind.REPLAY),
        ),
        Action("show_folder", tr("Show the folder of shifts"), _show_folder),
        Action("close", tr("Close the shift"), lambda w: w.show_welcome(), ("Ctrl+W",), has_desk),
        None,
        Action("quit", tr("Quit"), lambda window: window.close(), ("Ctrl+Q",)),
    ),
)
