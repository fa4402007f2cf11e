"""Fields with a title above them, and below them a hint or what is wrong."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QSizePolicy, QWidget

from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from gui.setup.notation import TEXT, Notation
from gui.widgets.layouts import STRETCH, column, restyle, row
from gui.widgets.suggestions import suggest_from
from gui.widgets.text import Label, ShortLabel

#: As a field's `empty`: it must be filled in.
NEEDED: Any = object()


class Field(QWidget):
    #: The user has changed it.
    edited = Signal()
    #: The user has finished changing it.
    finished = Signal()

    def __init__(self, title: str, control: QWidget, hint: str = "", *beside: QWidget) -> None:
        super().__init__()
        self.value: Any = None
        self.problem = ""
        self._control, self._hint = control, hint
        self.title = ShortLabel(title, size=12, strong=True)
        self.note = Label(size=12, wrap=True)
        control.setAccessibleName(title)
        control.setMinimumHeight(28)
        self.setFocusProxy(control)
        line = row(control, *beside, gap=4)
        self.setLayout(column(self.title, line, self.note, STRETCH, gap=3))
        self.complain("")

    def complain(self, problem: str) -> None:
        self.problem = problem
        self.note.show_line(Line(problem, "late") if problem else Line(self._hint))
        self.note.setVisible(bool(problem or self._hint))
        self._control.setAccessibleDescription(problem or self._hint)
        restyle(self._control, "tone", "late" if problem else "")

    def show_value(self, value: Any) -> None:
        self.value = value
        self.complain("")

    def check(self) -> bool:
        """Bring `value` up to date, or show why not."""
        self.complain("")
        return True


class TextField(Field):
    """A text that is left alone keeps its value exactly, however that was rounded for show."""

    def __init__(
        self,
        title: str,
        notation: Notation = TEXT,
        *,
        empty: Any = NEEDED,
        blank: str = "",
        hint: str = "",
        box: QLineEdit | None = None,
        beside: Sequence[QWidget] = (),
    ) -> None:
        """An empty text has the value `empty`, which `blank` puts into words."""
        self.box = box or QLineEdit()
        super().__init__(title, self.box, hint, *beside)
        self.notation, self._empty, self._shown = notation, empty, ""
        self.value = None if empty is NEEDED else empty
        self.box.setPlaceholderText(blank)
        self.box.textEdited.connect(self._hear_typing)
        self.box.editingFinished.connect(self._hear_finish)

    def suggest(self, texts: Iterable[str]) -> None:
        suggest_from(self.box, texts).activated.connect(self._hear_typing)

    def _hear_typing(self) -> None:
        self.complain("")
        self.edited.emit()

    def _hear_finish(self) -> None:
        if self.box.text().strip() != self._shown:
            self.check()
            self.finished.emit()

    def show_value(self, value: Any) -> None:
        super().show_value(value)
        is_empty = value is None or value == self._empty
        self._shown = "" if is_empty else self.notation.show(value)
        self.box.setText(self._shown)
        self.box.setCursorPosition(0)

    def check(self) -> bool:
        text = self.box.text().strip()
        try:
            if not text and self._empty is NEEDED:
                raise ValueError(tr("This is needed"))
            if text != self._shown.strip():
                self.show_value(self.notation.read(text) if text else self._empty)
        except ValueError as error:
            self.complain(str(error))
            return False
        return super().check()


class _Choices(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling through a form must not change what it passes over."""
        event.ignore()


class ChoiceField(Field):
    def __init__(self, title: str, choices: Mapping[Any, str], hint: str = "") -> None:
        self.box = _Choices()
        super().__init__(title, self.box, hint)
        self._values = list(choices)
        self.value = self._values[0]
        self.box.addItems(list(choices.values()))
        self.box.activated.connect(self._choose)

    def _choose(self, index: int) -> None:
        self.value = self._values[index]
        self.edited.emit()
        self.finished.emit()

    def show_value(self, value: Any) -> None:
        super().show_value(value)
        self.box.setCurrentIndex(self._values.index(value))


def all_valid(fields: Iterable[Field]) -> bool:
    """Every field is checked, so that all problems show at once."""
    return not [field for field in fields if not field.check()]


def go_to_problem(form: QWidget) -> None:
    for field in form.findChildren(Field):
        if field.problem and field.isVisibleTo(form):
            field.setFocus()
            return


def grid(*lines: Sequence[QWidget | None], columns: int = 12) -> QGridLayout:
    """The widgets of each line share its width evenly; `None` leaves a gap."""
    layout = QGridLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setHorizontalSpacing(12)
    layout.setVerticalSpacing(12)
    for at, line in enumerate(lines):
        span = columns // len(line)
        for place, widget in enumerate(line):
            if widget is not None:
                widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
                layout.addWidget(widget, at, place * span, 1, span)
    for at in range(columns):
        layout.setColumnStretch(at, 1)
    return layout
