"""Choosing an OpenStreetMap extract, and preparing it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QProgressBar, QWidget

from engine.model import Scenario, TravelSettings
from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.shift.views.wording import joined, sentence
from engine.travel import Progress, Travel, open_travel
from engine.travel.extract import LIMITS_MB, check_extract
from gui.background import Job
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, column, row
from gui.widgets.text import Label

_SOURCES = {
    "extract.bbbike.org": tr("Draw a box round your town, and choose the PBF format"),
    "download.geofabrik.de": tr("Ready-made regions, as .osm.pbf"),
}


def prepare_extract(path: Path, progress: Progress) -> Travel:
    check_extract(path)
    from engine.travel.basemap import open_base_map

    travel = open_travel(Scenario("", TravelSettings("roads", map=str(path))), progress)
    open_base_map(path, progress)
    return travel


class ExtractPicker(QWidget):
    #: `path` and `travel` have changed.
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        #: The extract that is ready.
        self.path: Path | None = None
        self.travel: Travel | None = None
        self._job: Job | None = None
        self._stages: dict[str, None] = {}
        self.choose = Button(tr("Choose an extract…"), self._ask, symbol="folder-outline")
        self.cancel = Button(tr("Cancel"), self._give_up)
        self.status = Label(wrap=True)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName(tr("Progress"))
        advice = tr(
            "An extract is a free file of OpenStreetMap's streets and addresses. Download one of "
            "your town with a margin round it, up to {limit} MB. After that no internet is needed."
        ).format(limit=LIMITS_MB[".pbf"])
        links = [
            row(Button(host, _visit(host), role="link"), Label(how, "muted", 12), STRETCH)
            for host, how in _SOURCES.items()
        ]
        self._sources = QWidget()
        self._sources.setLayout(
            column(Label(advice, wrap=True), *links, 4, row(self.choose, STRETCH), gap=4)
        )
        line = row(self.status, self.cancel)
        line.setStretch(0, 1)
        self.setLayout(column(self._sources, line, self.bar))
        self._tell(Line(""))

    @property
    def busy(self) -> bool:
        return self._job is not None

    def show_sources(self, shown: bool) -> None:
        self._sources.setVisible(shown)

    def _ask(self) -> None:
        start = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DownloadLocation)
        kinds = tr("OpenStreetMap extracts (*.pbf *.osm);;All files (*)")
        dialog = QFileDialog(self, tr("Choose an OpenStreetMap extract"), start, kinds)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.fileSelected.connect(lambda name: self.prepare(Path(name)))
        dialog.show()

    def prepare(self, path: Path) -> None:
        self.forget()
        self._job = job = Job(lambda progress: prepare_extract(path, progress))
        job.progressed.connect(self._show_progress)
        job.finished.connect(lambda travel: self._finish(path, travel))
        job.failed.connect(self._fail)
        self._stages.clear()
        self._tell(Line(tr("Reading {name}…").format(name=path.name), "text"))
        self.bar.setMaximum(0)
        self.changed.emit()
        job.start()

    def forget(self) -> None:
        if self._job is not None:
            self._job.cancel()
        self.path = self.travel = self._job = None
        self._tell(Line(""))

    def _give_up(self) -> None:
        self._fail(tr("Cancelled. What was prepared so far is kept for next time."), "muted")

    def _show_progress(self, doing: str, share: float) -> None:
        """The bar starts again with each stage, so those that are over stay, ticked."""
        self._stages[doing] = None
        over = (f"✓ {sentence(stage)}" for stage in self._stages if stage != doing)
        self._tell(Line(joined(*over, f"{sentence(doing)}…"), "text"))
        self.bar.setMaximum(100 if share > 0 else 0)
        self.bar.setValue(round(100 * share))

    def _finish(self, path: Path, travel: Travel) -> None:
        self.path, self.travel, self._job = path, travel, None
        self._tell(Line(tr("✓ {name} is ready.").format(name=path.name), "on_time"))
        self.changed.emit()

    def _fail(self, why: str, tone: str = "late") -> None:
        self.forget()
        self._tell(Line(why, tone))
        self.changed.emit()

    def _tell(self, line: Line) -> None:
        self.status.show_line(line)
        self.bar.setVisible(self.busy)
        self.cancel.setVisible(self.busy)


def _visit(host: str) -> Callable[[], object]:
    return lambda: QDesktopServices.openUrl(QUrl(f"https://{host}"))
