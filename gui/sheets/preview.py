"""The window in which a sheet is checked, corrected and added."""

import copy
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QModelIndex, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QPlainTextEdit, QProgressBar, QWidget

from engine.formats.sheets import Sheet, Subject
from engine.model import InputError
from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.studies.report import Table
from engine.travel import Progress
from gui.background import Job
from gui.map.spots import SpotMap
from gui.preferences import Preferences
from gui.report.frame import TitledWindow
from gui.report.grid import Grid
from gui.sheets.cells import Cells
from gui.sheets.destinations import Destination
from gui.sheets.findings import Findings, findings_of, open_sheet
from gui.sheets.mapping import Mapping
from gui.sheets.parts import Kinds, Questions
from gui.theme.style import font
from gui.widgets.buttons import Button
from gui.widgets.layouts import column, row, surface
from gui.widgets.notices import Banner
from gui.widgets.text import Label

_WATCH_MS = 300


class Preview(TitledWindow):
    """`find_destination` is given the present one, and returns it for as long as it holds."""

    def __init__(
        self,
        owner: QWidget,
        origin: Path | str,
        find_destination: Callable[[Destination | None], Destination],
    ) -> None:
        super().__init__(owner, origin.name if isinstance(origin, Path) else tr("Pasted rows"))
        self._origin, self._find_destination = origin, find_destination
        self._units = Preferences().units
        self._job: Job | None = None
        self._is_storing = self._stores_once_read = False
        self._remedies: list[Button] = []
        self.sheet: Sheet | None = None
        self.findings: Findings | None = None
        self._build()
        self._connect()
        self._watch = QTimer(self, interval=_WATCH_MS)
        self._watch.timeout.connect(self._follow_the_window)
        self._watch.start()
        self._aim_at(find_destination(None))
        self._open()

    def _build(self) -> None:
        self.kinds, self.questions = Kinds(), Questions()
        self.mapping, self.cells, self.map = Mapping(), Cells(), SpotMap(self._units)
        self.problems = Grid(tr("Problems"), last_is_prose=True)
        self.notes = QPlainTextEdit(readOnly=True)
        self.notes.setAccessibleName(tr("Remarks on the sheet"))
        self.notes.setFont(font(12))
        self.notes.setFixedHeight(64)
        self.notes.hide()
        self.status = Label(wrap=True)
        self.bar = QProgressBar(textVisible=False, maximum=1000)
        self.bar.setFixedWidth(180)
        self.stop = Button(tr("Stop"), self._stop)
        self.again = Button(tr("Read again"), self._open, tip=tr("Corrections made here are lost"))
        self.add = Button(tr("Add"), self._store, role="primary")
        below = row(column(self.problems, self.notes, margins=(0, 0, 8, 8)), self.map, gap=0)
        below.setStretch(0, 3)
        below.setStretch(1, 2)
        right = column(self.cells, surface("foot", below), gap=0)
        right.setStretch(0, 1)
        right.setStretch(1, 1)
        self._body = surface("panel", column(self.questions, row(self.mapping, right), gap=0))
        buttons = self.bar, self.stop, Button(tr("Close"), self.close), self.add
        self._foot = row(self.status, *buttons, margins=(16, 10, 16, 10))
        self._foot.setStretch(0, 1)
        self.lay_out([self.kinds, self.again], self._body, surface("foot", self._foot))

    def _connect(self) -> None:
        self.kinds.encoding.activated.connect(lambda: self._open())
        self.kinds.page.activated.connect(lambda: self._turn())
        self.kinds.subject.activated.connect(lambda: self._turn())
        self.mapping.assigned.connect(self._assign)
        self.questions.answered.connect(self._answer)
        self.cells.rows.corrected.connect(self._read)
        self.problems.selectionModel().currentRowChanged.connect(self._go_to_problem)
        self.problems.clicked.connect(self._correct)
        self.problems.activated.connect(self._correct)

    # Work in the background

    def _run(self, work: Callable[[Progress], Any], then: Callable[[Any], None]) -> None:
        self._cancel()
        self._job = Job(work)
        self._job.progressed.connect(self._show_progress)
        self._job.finished.connect(then)
        self._job.failed.connect(self._fail)
        self._job.start()
        self._tell(Line(tr("Adding") if self._is_storing else tr("Reading")), busy=True)

    def _cancel(self) -> None:
        self._stores_once_read = False
        if self._job is not None:
            self._job.cancel()

    def _stop(self) -> None:
        self._cancel()
        was_storing, self._is_storing = self._is_storing, False
        words = tr("Stopped. What was added so far stays.") if was_storing else tr("Stopped.")
        self._tell(Line(words))

    def _show_progress(self, doing: str, share: float) -> None:
        self.status.setText(doing)
        self.bar.setValue(round(share * self.bar.maximum()))

    def _fail(self, why: str) -> None:
        self._is_storing = False
        self._tell(Line(why, "late"))

    def _tell(self, line: Line, busy: bool = False) -> None:
        self.status.show_line(line)
        self.bar.setValue(0)
        self.bar.setVisible(busy)
        self.stop.setVisible(busy)
        for part in (self._body, self.kinds, self.again):
            part.setEnabled(not self._is_storing)
        new, changed = map(len, self.findings.delta[:2]) if self.findings else (0, 0)
        words = tr("Add {new:,}") if new else tr("Add")
        if changed:
            words = tr("Add {new:,}, update {changed:,}") if new else tr("Update {changed:,}")
        self.add.set_words(words.format(new=new, changed=changed))
        self.add.setEnabled(bool(new or changed) and not busy and not self._destination.obstacle)

    # Reading

    def _open(self) -> None:
        subject = self._destination.subject or (self.sheet.subject if self.sheet else None)
        encoding, self.findings = self.kinds.encoding.currentData(), None
        self._run(partial(open_sheet, self._origin, subject, encoding), self._show_new_sheet)

    def _show_new_sheet(self, sheet: Sheet) -> None:
        self.questions.clear()
        self._show_sheet(sheet)

    def _show_sheet(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.kinds.show_sheet(sheet, self._destination.subject is None)
        self.mapping.show_sheet(sheet)
        self.cells.show_sheet(sheet)
        self.problems.empty = ""
        self.problems.show_table(Table("", (), ()), self._units)
        self._read()

    def _read(self) -> None:
        if self.sheet is not None:
            self.findings = None
            # The user may go on to another page while the copy is read.
            self._run(partial(findings_of, copy.copy(self.sheet), self._destination), self._show)

    def _show(self, findings: Findings) -> None:
        self.findings, stores, self._stores_once_read = findings, self._stores_once_read, False
        self.questions.ask(findings.reading.questions)
        self.cells.mark(findings.causes)
        self.problems.empty = tr("No row has a problem.")
        self.problems.show_table(findings.problems, self._units)
        self.notes.setPlainText("\n".join(findings.notes))
        self.notes.setVisible(bool(self.notes.toPlainText()))
        self.map.show_spots(findings.setting, findings.spots)
        hint = tr(". Click a problem to correct it.") if findings.causes else ""
        if obstacle := self._destination.obstacle:
            self.about.setText(findings.summary)
            self._tell(Line(obstacle, "at_risk"))
        else:
            self._tell(Line(findings.summary + hint, "text"))
        if stores:
            self._store()

    # Correcting

    def _turn(self) -> None:
        assert self.sheet is not None
        sheet = copy.copy(self.sheet)
        try:
            sheet.turn_to(self.kinds.page.currentText(), Subject(self.kinds.subject.currentData()))
        except InputError as error:
            self.kinds.show_sheet(self.sheet, self._destination.subject is None)
            self._fail(str(error))
        else:
            sheet.recall_layout()
            self._show_sheet(sheet)

    def _assign(self, at: int, field: str | None) -> None:
        assert self.sheet is not None
        self.sheet.assign(at, field)
        self.mapping.show_fields(self.sheet)
        self.cells.mark({})
        self._read()
        try:
            self.sheet.remember_layout()
        except InputError as error:
            self.show_banner(Banner(str(error), "at_risk"))

    def _answer(self, key: str, option: str) -> None:
        assert self.sheet is not None
        self.sheet.answer(key, option)
        self._read()

    def _go_to_problem(self, index: QModelIndex) -> None:
        if self.findings is not None and index.isValid():
            problem = self.findings.reading.problems[index.row()]
            self.cells.go_to(problem.row, problem.column)

    def _correct(self, index: QModelIndex) -> None:
        if self.findings is not None:
            self._go_to_problem(index)
            self.cells.setFocus()
            self.cells.edit(self.cells.currentIndex())

    # Adding

    def _follow_the_window(self) -> None:
        found = self._find_destination(self._destination)
        if found is not self._destination and not self._is_storing:
            self._aim_at(found)
            self._read()

    def _aim_at(self, destination: Destination) -> None:
        self._destination = destination
        self.about.setText(destination.name and tr("For {name}").format(name=destination.name))
        for button in self._remedies:
            button.deleteLater()
        self._remedies = destination.remedies()
        for at, button in enumerate(self._remedies, start=1):
            self._foot.insertWidget(at, button)

    def _store(self) -> None:
        self.status.setFocus()  # A cell that is being typed in is taken first.
        self._stores_once_read = self.findings is None
        if self.findings is not None:
            self._is_storing = True
            self._run(partial(self._destination.store, self.findings.reading), self._show_stored)

    def _show_stored(self, refusals: list[str]) -> None:
        assert self.findings is not None
        reading = self.findings.reading
        self._is_storing = False
        self._destination.show_stored(reading)
        if refusals:
            self.show_banner(Banner(tr("These were refused:"), "late", refusals))
        if refusals or reading.problems:
            self._read()
            return
        if (toast := getattr(self.parent(), "toast", None)) is not None:
            toast.tell(f"{self.title.text()}: {self.findings.summary}")
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._cancel()
        self._watch.stop()
        self.map.close()
