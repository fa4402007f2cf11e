"""The ways in which a sheet reaches its preview."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.formats.sheets import Reading, Subject
from engine.model import Scenario
from engine.shift.views.language import tr
from gui.preferences import Preferences
from gui.sheets.destinations import Caller, destination_in
from gui.sheets.preview import Preview
from gui.widgets.file_dialogs import ask_for_files

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_KINDS = tr("Sheets (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.geojson *.gpx);;All files (*)")


def _ask(parent: QWidget, then: Callable[[Path], object]) -> None:
    preferences = Preferences()
    dialog = ask_for_files(parent, tr("Import a sheet"), _KINDS, preferences.text("sheets"))
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)

    def take(name: str) -> None:
        preferences.remember("sheets", str(Path(name).parent))
        then(Path(name))

    dialog.fileSelected.connect(take)
    dialog.show()


def choose_sheet(
    owner: QWidget, scenario: Scenario, subject: Subject, take: Callable[[Reading], object]
) -> None:
    """`take` gets all the good rows each time that the user adds them, so it must merge by id."""
    caller = Caller(scenario, subject, take)
    _ask(owner, lambda path: Preview(owner, path, lambda present: caller).bring_up())


def preview(window: "MainWindow", origin: Path | str) -> None:
    """Of a file or of text. It is for the shift or the scenario that the window has open."""
    Preview(window, origin, lambda present: destination_in(window, present)).bring_up()


def import_sheet(window: "MainWindow") -> None:
    _ask(window, lambda path: preview(window, path))


def paste_sheet(window: "MainWindow") -> None:
    data = QGuiApplication.clipboard().mimeData()
    files = [url.toLocalFile() for url in data.urls() if url.isLocalFile()] if data else []
    if files:
        preview(window, Path(files[0]))
    elif data and "\n" in data.text().strip():
        preview(window, data.text())
    else:
        window.toast.tell(tr("First copy some rows of a sheet, together with their headings."))
