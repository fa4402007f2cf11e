"""Asking where a file goes, and writing it while the shift runs on."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QWidget
from shiboken6 import isValid

from engine.shift.views.language import tr
from engine.travel import Progress
from gui.background import Job
from gui.preferences import Preferences
from gui.widgets.buttons import Button
from gui.widgets.file_dialogs import ask_for_files
from gui.widgets.notices import Banner

Writer = Callable[[Path, Progress], object]
Tell = Callable[[Banner], object]

_KINDS = {
    "pdf": tr("PDF (*.pdf)"),
    "xlsx": tr("Excel workbook (*.xlsx)"),
    "csv": tr("CSV (*.csv)"),
    "geojson": tr("GeoJSON (*.geojson)"),
    "png": tr("PNG picture (*.png)"),
    "gpx": tr("GPX (*.gpx)"),
}


def save(parent: QWidget, name: str, suffix: str, write: Writer, tell: Tell) -> None:
    """`tell` shows a banner in `parent`: one while the file is written, and one on the outcome."""
    preferences = Preferences()
    folder = preferences.text("exports") or Path.home()
    dialog = ask_for_files(parent, tr("Save as"), _KINDS[suffix], folder)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    plain = " ".join(re.findall(r"[\w-]+", name))[:100]
    dialog.selectFile(f"{plain}.{suffix}")

    def start(chosen: str) -> None:
        preferences.remember("exports", str(Path(chosen).parent))
        # The suffix chooses the format, and "Week 3.4" has none, whatever the dialog thinks.
        is_whole = chosen.lower().endswith(f".{suffix}")
        path = Path(chosen if is_whole else f"{chosen}.{suffix}")
        if is_whole or not path.exists():
            _Saving(parent, path, write, tell)
        else:
            tell(Banner(tr("{path} exists. Choose it to replace it.").format(path=path), "late"))

    dialog.fileSelected.connect(start)
    dialog.show()


class _Saving(QObject):
    def __init__(self, parent: QWidget, path: Path, write: Writer, tell: Tell) -> None:
        super().__init__(parent)
        self._path, self._tell = path, tell
        for earlier in parent.findChildren(Banner, "saved"):
            earlier.dismiss()
        self._job = Job(lambda progress: write(path, progress))
        self._job.progressed.connect(self._show_progress)
        self._job.finished.connect(self._finish)
        self._job.failed.connect(self._fail)
        doing = tr("Writing {name}").format(name=path.name)
        self._banner = Banner(f"{doing}…", "accent", buttons=[Button(tr("Cancel"), self._cancel)])
        tell(self._banner)
        self._job.start()

    def _show_progress(self, doing: str, share: float) -> None:
        if isValid(self._banner):
            self._banner.message.setText(f"{doing}… {share:.0%}")

    def _finish(self) -> None:
        address = QUrl.fromLocalFile(self._path)
        show = Button(tr("Open"), lambda: QDesktopServices.openUrl(address))
        self._end(Banner(tr("Saved {path}").format(path=self._path), "accent", buttons=[show]))

    def _fail(self, why: str) -> None:
        self._end(Banner(why, "late"))

    def _cancel(self) -> None:
        self._job.cancel()
        self._end(None)

    def _end(self, outcome: Banner | None) -> None:
        if isValid(self._banner):
            self._banner.dismiss()
        if outcome is not None:
            outcome.setObjectName("saved")
            self._tell(outcome)
        self.deleteLater()
