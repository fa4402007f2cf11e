"""The Planning window. It stands beside the desk, so a shift can run on."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent, QImage, QKeySequence, QShortcut
from PySide6.QtWidgets import QButtonGroup, QScrollArea, QStackedWidget, QWidget

from engine.formats.files import replacing
from engine.model import InputError
from engine.shift.views.language import tr
from engine.studies.planning.basis import Basis
from engine.studies.planning.tables import write_csv
from gui.background import Job
from gui.planning import sources
from gui.planning.forms import FORMS
from gui.planning.sheet import Notice, Sheet
from gui.printing.saving import save
from gui.report.frame import TitledWindow
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, column, restyle, row, surface

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_SIZE = QSize(1340, 720)
_SIDE_WIDTH = 300


def show_planning(main: "MainWindow", paths: Sequence[Path] = ()) -> "PlanningWindow":
    """Without `paths`, a window that is open keeps its subject."""
    window = next((w for w in main.findChildren(PlanningWindow) if w.isVisible()), None)
    if window is None:
        window, paths = PlanningWindow(main), paths or sources.likeliest(main)
    if paths:
        window.start_from(paths)
    window.bring_up()
    return window


class PlanningWindow(TitledWindow):
    def __init__(self, main: "MainWindow") -> None:
        super().__init__(main, tr("Planning"))
        self.resize(_SIZE.boundedTo(main.screen().availableSize()))
        self.main = main
        #: The scenario folder or the logs, and what they hold once they are read.
        self.paths: list[Path] = []
        self.basis: Basis | None = None
        self._opening: Job | None = None
        self.sheets = [Sheet(form(self), lambda: main.units) for form in FORMS]
        self.unreadable = Notice("alert-octagon", "late", tr("This cannot be opened"))
        self._forms, self._answers = QStackedWidget(), QStackedWidget()
        self._at = 0
        self.go = Button("", self._ask_or_stop, role="primary")
        self.scenarios = Button(tr("Scenario…"), symbol="folder-outline")
        self.scenarios.clicked.connect(
            lambda: sources.offer_scenarios(main, self.scenarios, self.start_from)
        )
        self.logs = Button(
            tr("Past shifts…"), lambda: sources.choose_logs(self, self.start_from), symbol="history"
        )
        self.csv = Button(tr("Save as CSV…"), self._save_table, symbol="table")
        self.png = Button(tr("Save as PNG…"), self._save_charts, symbol="chart-line")
        body = row(self._side(), self._answers, gap=0)
        self.lay_out([self.scenarios, self.logs, self.csv, self.png], surface("window", body))
        QShortcut(QKeySequence("Ctrl+Return"), self, self.go.click)
        self.show_question(0)

    @property
    def sheet(self) -> Sheet:
        return self.sheets[self._at]

    def _side(self) -> QWidget:
        group = QButtonGroup(self)
        self.tabs = [
            Button(f" {s.form.name}", role="choice", symbol=s.form.symbol) for s in self.sheets
        ]
        for at, (tab, sheet) in enumerate(zip(self.tabs, self.sheets, strict=True)):
            tab.setCheckable(True)
            group.addButton(tab, at)
            scroll = QScrollArea(widgetResizable=True)
            scroll.setWidget(surface("panel", column(sheet.form, STRETCH, margins=(16, 12, 16, 8))))
            self._forms.addWidget(scroll)
            self._answers.addWidget(sheet)
            sheet.changed.connect(self._refresh)
        self._answers.addWidget(self.unreadable)
        group.idClicked.connect(self.show_question)
        tabs = surface("bar", column(*self.tabs, gap=0, margins=8))
        layout = column(tabs, self._forms, row(self.go, margins=(16, 8, 16, 12)), gap=0)
        layout.setStretchFactor(self._forms, 1)
        layout.setContentsMargins(0, 0, 1, 0)  # For the border.
        side = surface("side", layout)
        side.setFixedWidth(_SIDE_WIDTH)
        return side

    def show_question(self, at: int) -> None:
        self._at = at
        self.tabs[at].setChecked(True)
        self._forms.setCurrentIndex(at)
        self._refresh()

    def start_from(self, paths: Sequence[Path]) -> None:
        """Answers about what was open before are dropped."""
        self._stop_all()
        self.paths, self.basis = list(paths), None
        self.title.setText(tr("Planning"))
        self.unreadable.text.clear()
        self._opening = job = Job(lambda progress: Basis.open(paths, progress=progress))
        job.progressed.connect(self.about.setText)
        job.finished.connect(self._show_basis)
        job.failed.connect(self._show_unreadable)
        self.about.setText(tr("Opening…"))
        self._refresh()
        job.start()

    def _show_basis(self, basis: Basis) -> None:
        self._name(basis)
        for sheet in self.sheets:
            sheet.form.show_basis(basis)
        self._refresh()

    def reread(self) -> None:
        """After a change to the scenario. The answers and the forms stay."""
        self._opening = job = Job(partial(Basis.open, self.paths, ()))
        job.finished.connect(self._name)
        job.start()

    def _name(self, basis: Basis) -> None:
        self.basis = basis
        self.title.setText(tr("Planning for {name}").format(name=basis.scenario.name))
        self.about.setText(sources.about(basis))

    def _show_unreadable(self, why: str) -> None:
        self.about.setText(tr("Choose another scenario, or other shifts"))
        self.unreadable.text.setText(why)
        self._refresh()

    def _refresh(self) -> None:
        sheet = self.sheet
        self._answers.setCurrentWidget(self.unreadable if self.unreadable.text.text() else sheet)
        restyle(self.go, "role", "" if sheet.is_running else "primary")
        self.go.set_words(tr("Stop") if sheet.is_running else tr("Find out"), "Ctrl+Enter")
        self.go.set_symbol("stop" if sheet.is_running else "play")
        self.go.setEnabled(self.basis is not None)
        sheet.form.setEnabled(self.basis is not None and not sheet.is_running)
        for button in (self.csv, self.png):
            button.setEnabled(sheet.answer is not None)
        for tab, each in zip(self.tabs, self.sheets, strict=True):
            tab.set_symbol("timer-sand" if each.is_running else each.form.symbol)

    def _ask_or_stop(self) -> None:
        if self.sheet.is_running:
            self.sheet.stop()
        else:
            self.sheet.ask(self.paths)

    def _save_table(self) -> None:
        answer, units = self.sheet.answer, self.main.units
        if answer is not None:
            table = answer.table
            save(
                self,
                table.title,
                "csv",
                lambda to, _: write_csv(table, to, units),
                self.show_banner,
            )

    def _save_charts(self) -> None:
        if (answer := self.sheet.answer) is not None:
            write = partial(_write_png, self.sheet.view.image())
            save(self, answer.table.title, "png", write, self.show_banner)

    def _stop_all(self) -> None:
        if self._opening is not None:
            self._opening.cancel()
        for sheet in self.sheets:
            sheet.clear()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._stop_all()


def _write_png(image: QImage, path: Path, progress: object) -> None:
    with replacing(path) as draft:
        if not image.save(str(draft), "PNG"):  # type: ignore[call-overload]
            raise InputError(f"{path} cannot be written")
