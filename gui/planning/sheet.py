"""One question's side of the window: empty, running, answered, stopped or failed."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QWidget

from engine.model import FleetdeskError
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.shift.views.wording import sentence
from engine.studies.planning.answer import Answer
from engine.studies.planning.basis import Basis
from gui.planning.answer_view import AnswerView
from gui.planning.forms.form import QuestionForm
from gui.planning.study import Study
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label, ShortLabel, Symbol

_STEPS = 1000


class Notice(QWidget):
    """What there is to say while there is no answer."""

    def __init__(self, symbol: str, tone: str, title: str, text: str = "") -> None:
        super().__init__()
        self.title = Label(title, size=20, strong=True, wrap=True)
        self.text = Label(text, "muted", 14, wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        for label in (self.title, self.text):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        words = QWidget()
        words.setFixedWidth(520)
        words.setLayout(
            column(row(STRETCH, Symbol(symbol, tone, 56), STRETCH), self.title, self.text)
        )
        self.setLayout(column(STRETCH, row(STRETCH, words, STRETCH), 40, STRETCH))


class Sheet(QWidget):
    #: It has begun or ceased to run, or to have an answer.
    changed = Signal()

    def __init__(self, form: QuestionForm, units: Callable[[], Units]) -> None:
        super().__init__()
        self.form, self._units = form, units
        self._study: Study | None = None
        self._basis: Basis | None = None
        self.empty = Notice(form.symbol, "accent", form.title, form.summary)
        self.problem = Notice("alert-octagon", "late", tr("This cannot be answered"))
        self.view = AnswerView(form.title)
        self._pages = QStackedWidget()
        for page in (self.empty, self.problem, self.view):
            self._pages.addWidget(page)
        self.doing = ShortLabel(size=12)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName(tr("Progress"))
        self._status = surface("foot", column(self.doing, self.bar, gap=5, margins=(20, 8, 20, 10)))
        self.setLayout(column(column(self._pages, margins=(20, 14, 20, 12)), self._status, gap=0))
        self._status.hide()

    @property
    def is_running(self) -> bool:
        return self._study is not None

    @property
    def answer(self) -> Answer | None:
        """The one in sight, whole or not."""
        return self.view.answer if self._pages.currentWidget() is self.view else None

    def ask(self, paths: Sequence[Path]) -> None:
        self.clear()
        try:
            question = self.form.question()
        except FleetdeskError as error:
            self._fail(str(error))
            return
        self._study = study = Study(question, paths)
        study.progressed.connect(self._show_progress)
        study.answered.connect(self._show_answer)
        study.finished.connect(self._finish)
        study.failed.connect(self._fail)
        self._show_progress(tr("Starting"), 0.0)
        study.start()
        self.changed.emit()

    def stop(self) -> None:
        self._end(tr("Stopped. Finished runs are kept, so asking again goes on from here."))

    def clear(self) -> None:
        self._pages.setCurrentWidget(self.empty)
        self._end()

    def _end(self, words: str = "") -> None:
        if self._study is not None:
            self._study.cancel()
        self._study = None
        self.doing.setText(words)
        self.bar.hide()
        self._status.setVisible(bool(words))
        self.changed.emit()

    def _show_progress(self, doing: str, share: float) -> None:
        self.doing.setText(f"{sentence(doing)}…")
        self.bar.setMaximum(_STEPS if share > 0 else 0)
        self.bar.setValue(round(share * _STEPS))
        self.bar.show()
        self._status.show()

    def _show_answer(self, answer: Answer, basis: Basis) -> None:
        self._basis = basis
        self._pages.setCurrentWidget(self.view)
        self.view.show_answer(answer, self._units(), basis.scenario.currency)
        self.changed.emit()

    def _finish(self) -> None:
        answer, basis = self.answer, self._basis
        self._end()
        if answer is not None and basis is not None:
            self.view.complete(self.form.buttons(answer, basis), self.form.picture(answer, basis))

    def _fail(self, why: str) -> None:
        self.problem.text.setText(why)
        self._pages.setCurrentWidget(self.problem)
        self._end()
