"""Choosing what is to be different in a branch."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QScrollArea, QSpinBox, QWidget

from engine.shift.commands import Command, LeaveEarly, Move, Reject, SetDispatch, SetMode
from engine.shift.events import Mode
from engine.shift.replay import Replay
from engine.shift.snapshot import Snapshot
from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from gui.background import Job
from gui.replay.branching import Branch, more_like
from gui.replay.extracts import MissingExtractError
from gui.replay.outcome import OutcomeWindow
from gui.replay.rescue import extract_button
from gui.setup.side_window import SideWindow
from gui.widgets.buttons import Button
from gui.widgets.dispatch_form import DispatchForm
from gui.widgets.layouts import STRETCH, Part, column, row, surface
from gui.widgets.text import Label, heading

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_AS_IT_WAS, _AFRESH, _REJECT, _FIRST_VEHICLE = range(4)


class WhatIfWindow(SideWindow):
    def __init__(self, main: "MainWindow", replay: Replay, afresh: bool) -> None:
        """`afresh` begins with the selected request to be decided again."""
        super().__init__(main, tr("What if"), QSize(740, 560))
        assert main.desk is not None
        model = main.desk.model
        self._main, self._replay, self._log = main, replay, main.desk.log
        self._words, self._shown = model.words, model.snapshot
        self._request = model.selected_request
        self._undecided = replay.undecided(self._request) if self._request else None
        state = self._shown.state
        self._vehicles = list(state.vehicles)

        self.heading = Label(size=18, strong=True, wrap=True)
        self.decision = self._make_decision()
        self.working = {key: QCheckBox(key.replace("&", "&&")) for key in self._vehicles}
        for box in self.working.values():
            box.setChecked(True)
        self.extra = QSpinBox(maximum=500)
        self.extra.setAccessibleName(tr("Vehicles to add"))
        self.like = QComboBox()
        self.like.addItems(self._vehicles)
        self.like.setAccessibleName(tr("The vehicle that they are like"))
        self.extra.setEnabled(bool(self._vehicles))
        self.policy = DispatchForm()
        self.policy.show_settings(state.scenario.dispatch)
        self.by_hand = Button(tr("Play it by hand"), self._play_by_hand)
        self.at_once = Button(tr("Run it and compare"), self._run_at_once, role="primary")
        self.status = Label(wrap=True)
        self._status_row = row(self.status)
        self._status_row.setStretch(0, 1)
        self.remedy: Button | None = None
        self._job: Job | None = None
        model.destroyed.connect(self.close)
        self._lay_out()
        if afresh and self._undecided is not None:
            self.decision.setCurrentIndex(_AFRESH)
        self._show_moment()

    def _make_decision(self) -> QComboBox:
        box = QComboBox(maxVisibleItems=20)
        box.setAccessibleName(tr("Decision"))
        box.setEnabled(self._undecided is not None)
        if self._undecided is None:
            box.addItem(tr("Select a request first to change it"))
            return box
        texts = (tr("Leave {request} alone"), tr("Decide {request} afresh"), tr("Reject {request}"))
        box.addItems([text.format(request=self._request) for text in texts])
        give = tr("Give {request} to {vehicle}")
        for vehicle in self._undecided.state.vehicles:
            box.addItem(give.format(request=self._request, vehicle=vehicle), vehicle)
        box.currentIndexChanged.connect(self._show_moment)
        return box

    def _lay_out(self) -> None:
        about = tr("A practice shift with the same later requests. The original stays as it is.")
        adding = row(Label(tr("Add")), self.extra, Label(tr("like")), self.like)
        adding.setStretchFactor(self.like, 1)
        fleet = _scrolling(*self.working.values(), STRETCH, margins=10)
        leaving = tr("A vehicle without a tick delivers what it has on board, and leaves.")
        left = column(
            *(heading(tr("Decision")), self.decision, 8, heading(tr("Fleet")), fleet),
            *(Label(leaving, "muted", 12, wrap=True), adding),
        )
        right = column(heading(tr("Policy")), _scrolling(self.policy))
        halves = row(left, right, gap=20)
        halves.setStretch(0, 1)
        halves.setStretch(1, 1)
        buttons = row(Button(tr("Cancel"), self.close), STRETCH, self.by_hand, self.at_once)
        body = column(
            self.heading, Label(about, "muted"), 8, halves, self._status_row, buttons, margins=18
        )
        body.setStretchFactor(halves, 1)
        self.setLayout(column(surface("window", body)))

    @property
    def _moment(self) -> Snapshot:
        if self._undecided is None or self.decision.currentIndex() == _AS_IT_WAS:
            return self._shown
        return self._undecided

    def _show_moment(self) -> None:
        if self._moment is self._shown:
            text = tr("What if, from {time}")
        else:
            text = tr("What if, from {time}, before {request} was decided")
        time = self._words.clock(self._moment.now)
        self.heading.setText(text.format(time=time, request=self._request))

    def _changes(self) -> Iterator[Command]:
        state, choice = self._moment.state, self.decision.currentIndex()
        if self.policy.settings != state.scenario.dispatch:
            yield SetDispatch(self.policy.settings)
        if number := self.extra.value():
            like = self._shown.state.vehicles[self.like.currentText()].vehicle
            yield from more_like(like, number, self._moment)
        for vehicle, box in self.working.items():
            if not box.isChecked() and vehicle in state.vehicles:
                yield LeaveEarly(vehicle)
        if self._request is not None and choice == _REJECT:
            yield Reject(self._request)
        elif self._request is not None and choice >= _FIRST_VEHICLE:
            yield Move(self._request, self.decision.currentData())

    def _play_by_hand(self) -> None:
        asks_again = [SetMode(Mode.MANUAL)] if self.decision.currentIndex() == _AFRESH else []
        branch = Branch(self._replay, self._log, self._moment, [*asks_again, *self._changes()])
        self._once_checked(branch, lambda: self._main.launch(branch.name, branch.by_hand))

    def _run_at_once(self) -> None:
        branch = Branch(self._replay, self._log, self._moment, list(self._changes()))
        self._once_checked(
            branch, lambda: OutcomeWindow(self._main, branch, self._words).bring_up()
        )

    def _once_checked(self, branch: Branch, go: Callable[[], None]) -> None:
        def finish() -> None:
            self.close()
            go()

        def refuse(why: str) -> None:
            self._show_status(Line(why, "late"))
            if isinstance(job.error, MissingExtractError):
                retry = partial(self._once_checked, branch, go)
                self.remedy = extract_button(self._main, self, job.error, retry)
                self._status_row.addWidget(self.remedy)

        job = self._job = Job(branch.check)
        job.finished.connect(lambda _: finish())
        job.failed.connect(refuse)
        self._show_status(Line(tr("Getting ready…")), busy=True)
        job.start()

    def _show_status(self, line: Line, busy: bool = False) -> None:
        self.status.show_line(line)
        self.by_hand.setEnabled(not busy)
        self.at_once.setEnabled(not busy)
        if self.remedy is not None:
            self.remedy.deleteLater()
            self.remedy = None

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._job is not None:
            self._job.cancel()


def _scrolling(*parts: Part, margins: int = 0) -> QWidget:
    scroll = QScrollArea(widgetResizable=True)
    scroll.setWidget(surface("panel", column(*parts, margins=margins)))
    return surface("card", column(scroll, margins=3))
