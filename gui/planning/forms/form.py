"""How a question plugs into the Planning window."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox, QWidget

from engine.studies.planning.answer import Answer, Question
from engine.studies.planning.basis import Basis
from gui.widgets.layouts import column
from gui.widgets.text import Label

if TYPE_CHECKING:
    from gui.planning.window import PlanningWindow


class QuestionForm(QWidget):
    """A column of fields, some 280 pixels wide. The window runs the question and shows the answer.

    `planning` has `main`, `basis` and `show_banner`.
    """

    #: In the list of questions.
    name = ""
    #: Its icon.
    symbol = ""
    #: The question in full, and what to expect, shown until there is an answer.
    title = ""
    summary = ""

    def __init__(self, planning: "PlanningWindow") -> None:
        super().__init__()
        self.planning = planning
        self.fields = column(gap=10)
        self.setLayout(self.fields)

    def add_field(self, caption: str, control: QWidget) -> None:
        control.setAccessibleName(caption)
        self.fields.addLayout(column(Label(caption, "muted", 12, wrap=True), control, gap=3))

    def show_basis(self, basis: Basis) -> None:
        """Fill in what suits a basis that has just been opened."""

    def question(self) -> Question:
        """As the fields now stand, or an `InputError`. It runs off the GUI thread."""
        raise NotImplementedError

    def buttons(self, answer: Answer, basis: Basis) -> list[QWidget]:
        """Ways to act on a finished answer, shown beside its sentence."""
        return []

    def picture(self, answer: Answer, basis: Basis) -> QWidget | None:
        """Shown to the left of a finished answer's charts, and saved with them: a map, say."""
        return None


def whole_number(least: int, most: int, value: int, suffix: str = "") -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=most, suffix=suffix)
    box.setValue(value)
    return box


def number(least: float, most: float, value: float, suffix: str = "") -> QDoubleSpinBox:
    box = QDoubleSpinBox(decimals=1, minimum=least, maximum=most, suffix=suffix)
    box.setValue(value)
    return box
