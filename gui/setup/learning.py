"""Learning promised times and demand from past or simulated shifts, while a shift runs."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QCheckBox, QListWidget, QSpinBox

from engine.formats.scenario.history import history_path, write_history
from engine.formats.scenario.settings import read_settings
from engine.model import FleetdeskError
from engine.model.history import History
from engine.shift.commands import SetDispatch, SetHistory
from engine.shift.state import ShiftState
from engine.shift.views.cards import Line
from engine.shift.views.foresight import history_lines
from engine.shift.views.language import tr
from engine.travel import Progress
from gui.background import Job
from gui.setup.homes import is_bundled, live_shifts, origin_of
from gui.setup.side_window import SideWindow
from gui.widgets.buttons import Button
from gui.widgets.file_dialogs import ask_for_logs
from gui.widgets.layouts import STRETCH, column, row
from gui.widgets.text import Label

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_USUAL_DAYS = 10


def _learn(
    state: ShiftState,
    log: Path,
    folder: Path | None,
    logs: Sequence[Path],
    days: int,
    progress: Progress,
) -> History:
    from engine.storage.reading import read_upcoming
    from engine.studies.learning.lesson import learn, open_basis, read_shifts
    from engine.studies.what_if import as_foreseen

    scenario = as_foreseen(state)
    scenario = replace(scenario, requests=(*scenario.requests, *read_upcoming(log, state)))
    basis = open_basis(folder, progress=progress) if folder and days else None
    return learn(scenario, read_shifts(logs, progress), days, basis, progress)


class LearningWindow(SideWindow):
    def __init__(self, main: "MainWindow") -> None:
        super().__init__(main, tr("Learn from history"), QSize(520, 480))
        assert main.desk is not None
        self._model, self._log = main.desk.model, main.desk.log
        main.desk.destroyed.connect(self.close)
        self._folder = folder = origin_of(main.preferences, self._log)
        self._job: Job | None = None
        self._paths: list[Path] = []
        self.logs = QListWidget()
        self.days = QSpinBox(maximum=200)
        self.promises = QCheckBox(tr("Promise times from now on"))
        self.keep = QCheckBox(tr("Keep it with the scenario, for later shifts"))
        self.news = Label(size=12, wrap=True)
        self.start = Button(tr("Learn"), self._start_or_stop, role="primary")
        self._lay_out()
        self.keep.setHidden(folder is None or is_bundled(folder))
        self.add_shifts(list(live_shifts(main.preferences, folder).values()) if folder else [])
        self.days.setValue(0 if self._paths else _USUAL_DAYS)
        self._tell(" ".join(history_lines(self._model.state.scenario.history)))

    def _lay_out(self) -> None:
        about = tr(
            "Past shifts show how far plans slip, and what work comes at which time of day. "
            "With few of them, add simulated ones. The shift goes on meanwhile."
        )
        add = Button(tr("Add shifts…"), self._choose, symbol="plus")
        remove = Button(tr("Remove"), self._remove)
        self.logs.setAccessibleName(tr("Past shifts"))
        self.days.setAccessibleName(tr("Simulated shifts"))
        self.days.setFixedWidth(90)
        for box in (self.promises, self.keep):
            box.setChecked(True)
        self.start.setMinimumWidth(110)
        layout = column(
            Label(about, "muted", 12, wrap=True),
            row(Label(tr("Past shifts"), strong=True), STRETCH, add, remove),
            self.logs,
            row(Label(tr("Simulated shifts"), strong=True), STRETCH, self.days),
            self.promises,
            self.keep,
            self.news,
            row(STRETCH, Button(tr("Close"), self.close), self.start),
            gap=10,
            margins=16,
        )
        layout.setStretchFactor(self.logs, 1)
        self.setLayout(layout)

    def _choose(self) -> None:
        ask_for_logs(self, tr("Add shifts"), self.add_shifts)

    def add_shifts(self, paths: Sequence[Path]) -> None:
        """The running shift is no past one."""
        for path in (path.resolve() for path in paths):
            if path not in self._paths and path != self._log.resolve():
                self._paths.append(path)
                self.logs.addItem(path.stem)

    def _remove(self) -> None:
        if (at := self.logs.currentRow()) >= 0:
            del self._paths[at]
            self.logs.takeItem(at)

    def _start_or_stop(self) -> None:
        if self._job is not None:
            self._end(tr("Stopped. The history is as it was."))
            return
        sources = (self._folder, list(self._paths), self.days.value())
        self._job = Job(partial(_learn, self._model.state, self._log, *sources))
        self._job.progressed.connect(self._show_progress)
        self._job.failed.connect(self._fail)
        self._job.finished.connect(self._use)
        self.start.set_words(tr("Stop"))
        self._job.start()

    def _show_progress(self, doing: str, share: float) -> None:
        self._tell(f"{doing}… {share:.0%}")

    def _fail(self, why: str) -> None:
        self._end(why, "late")

    def _use(self, history: History) -> None:
        model = self._model
        model.send(SetHistory(history))
        settings = model.state.scenario.dispatch
        if self.promises.isChecked() and not settings.promises:
            model.send(SetDispatch(replace(settings, promises=True)))
        self._end(" ".join(history_lines(history)), "on_time")
        if self._folder is not None and self.keep.isChecked() and not self.keep.isHidden():
            self._save(history, self._folder)

    def _save(self, history: History, folder: Path) -> None:
        try:
            write_history(history, history_path(folder, read_settings(folder, ()).history))
        except FleetdeskError as error:
            self._tell(tr("This shift has it, but {why}").format(why=error), "late")

    def _end(self, news: str, tone: str = "text") -> None:
        if self._job is not None:
            self._job.cancel()
        self._job = None
        self.start.set_words(tr("Learn"))
        self._tell(news, tone)

    def _tell(self, news: str, tone: str = "text") -> None:
        self.news.show_line(Line(news, tone))

    def closeEvent(self, event: QCloseEvent) -> None:
        self._end("")


def open_learning(main: "MainWindow") -> LearningWindow:
    shown = (window for window in main.findChildren(LearningWindow) if window.isVisible())
    window = next(shown, None) or LearningWindow(main)
    window.bring_up()
    return window
