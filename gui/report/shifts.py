"""Several shifts from their files: side by side, and summed for each account."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMenu, QWidget

from engine.model import FleetdeskError
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.shift.views.wording import joined
from engine.studies.report import Report, Statement, Table, comparison_of, report_of, statement_of
from engine.travel import Progress
from gui.background import Job
from gui.folders import shift_name
from gui.printing.reports import write_comparison, write_statements
from gui.printing.saving import Writer
from gui.report.frame import ReportFrame
from gui.report.grid import Grid
from gui.widgets.buttons import Button
from gui.widgets.file_dialogs import ask_for_logs
from gui.widgets.layouts import column, row
from gui.widgets.notices import Banner
from gui.widgets.text import Label


class _Shifts(NamedTuple):
    reports: dict[Path, Report]
    names: list[str]
    comparison: Table
    statement: Statement
    problems: list[str]


def _read(paths: Sequence[Path], known: dict[Path, Report], progress: Progress) -> _Shifts:
    from engine.storage import open_replay

    reports, problems = {}, []
    for at, path in enumerate(paths):
        progress(tr("Reading {name}").format(name=path.name), at / len(paths))
        try:
            reports[path] = known.get(path) or report_of(open_replay(path).final)
        except FleetdeskError as error:
            problems.append(str(error))
    reports = dict(sorted(reports.items(), key=lambda pair: _opening(pair[1])))
    named: dict[str, Report] = {}
    for path, report in reports.items():
        day = f"{_opening(report):%d %b}" if report.state.scenario.start else ""
        name = joined(day, shift_name(path))
        spellings = (name if n == 1 else f"{name} ({n})" for n in count(1))
        named[next(each for each in spellings if each not in named)] = report
    statement = statement_of({name: report.state for name, report in named.items()})
    return _Shifts(reports, list(named), comparison_of(named), statement, problems)


def _opening(report: Report) -> datetime:
    return report.state.scenario.calendar.local(report.state.journal[0].at)


class ShiftsWindow(ReportFrame):
    def __init__(self, parent: QWidget, units: Units) -> None:
        super().__init__(parent, tr("Compare and bill shifts"))
        self._units = units
        self._job: Job | None = None
        self._wanted: list[Path] = []
        self._shifts = _Shifts({}, [], comparison_of({}), statement_of({}), [])
        hint = tr("Add the shifts that you want to compare, or to bill.")
        self.comparison = Grid(tr("Comparison"), hint)
        self.accounts = Grid(tr("Accounts"), tr("There are no finished requests to bill."))
        self.items = Grid(tr("The account's requests"))
        self.notes = Label(tone="at_risk", size=12, wrap=True)
        self.notes.setContentsMargins(8, 8, 8, 0)
        self.accounts.setFixedWidth(420)
        self.accounts.selectionModel().currentRowChanged.connect(self._show_account)
        self.add = Button(tr("Add shifts…"), self.choose, symbol="plus")
        self.remove = Button(tr("Remove…"), self._offer_removal)
        pages = {
            tr("Side by side"): column(self.comparison, margins=(8, 0, 8, 0)),
            tr("Statements"): column(
                self.notes, row(self.accounts, self.items, gap=24), margins=(8, 0, 8, 0)
            ),
        }
        self.lay_out([self.add, self.remove, self.workbook, self.pdf], self.tabbed(pages))
        self._show(self._shifts)

    def choose(self) -> None:
        ask_for_logs(self, tr("Add shifts"), self.add_shifts)

    def add_shifts(self, paths: Sequence[Path]) -> None:
        self._load([*self._wanted, *(path.resolve() for path in paths)])

    def _offer_removal(self) -> None:
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        for name, path in zip(self._shifts.names, self._shifts.reports, strict=True):
            rest = [other for other in self._wanted if other != path]
            menu.addAction(name.replace("&", "&&"), partial(self._load, rest))
        menu.popup(self.remove.mapToGlobal(self.remove.rect().bottomLeft()))

    def _load(self, paths: Sequence[Path]) -> None:
        if self._job is not None:
            self._job.cancel()
        self._wanted = list(dict.fromkeys(paths))
        self._job = Job(partial(_read, self._wanted, self._shifts.reports))
        self._job.progressed.connect(self.about.setText)
        self._job.failed.connect(self.about.setText)
        self._job.finished.connect(self._show)
        self._job.start()

    def _show(self, shifts: _Shifts) -> None:
        self._shifts, self._wanted = shifts, list(shifts.reports)
        self.about.setText(tr("Shifts: {count}").format(count=len(shifts.reports)))
        for button in (self.remove, self.workbook, self.pdf):
            button.setEnabled(bool(shifts.reports))
        if shifts.problems:
            self.show_banner(Banner(tr("Some files are left out:"), "late", shifts.problems))
        self.comparison.show_table(shifts.comparison, self._units)
        self.notes.show_if_any(" ".join(shifts.statement.notes))
        self.items.show_table(Table("", (), ()), self._units)
        self.accounts.show_table(shifts.statement.totals, self._units)
        self.accounts.selectRow(0)

    def _show_account(self, index: QModelIndex) -> None:
        if index.isValid():
            self.items.show_table(self._shifts.statement.accounts[index.row()].table, self._units)

    def document(self) -> tuple[str, Writer]:
        shifts = self._shifts
        if self.comparison.isVisible():
            return tr("Comparison"), partial(write_comparison, shifts.comparison, self._units)
        states = [report.state for report in shifts.reports.values()]
        senders = list(dict.fromkeys(state.scenario.name for state in states))
        practice = tr("Includes practice shifts") if any(s.practice for s in states) else ""
        return tr("Statements"), partial(write_statements, shifts.statement, [*senders, practice])

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._job is not None:
            self._job.cancel()
