"""Fields in rows, each with its title at the left."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QWidget

from gui.widgets.layouts import column, row
from gui.widgets.text import Label, plain_tip

_TITLE_WIDTH = 62
_LINE_HEIGHT = 26


class FieldSheet(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines = column(gap=5)
        self.setLayout(self.lines)

    def add(self, title: str, *fields: QWidget) -> QWidget:
        """Returns the row, so that it can be hidden."""
        label = Label(title, "muted", 12)
        label.setFixedSize(_TITLE_WIDTH, _LINE_HEIGHT)
        layout = row(label, *fields, gap=5)
        layout.setAlignment(label, Qt.AlignmentFlag.AlignTop)
        layout.setStretchFactor(fields[0], 1)
        if isinstance(fields[-1], QLineEdit):
            layout.setStretchFactor(fields[-1], 1)
        line = QWidget()
        line.setLayout(layout)
        self.lines.addWidget(line)
        return line


def text_box(name: str, hint: str = "") -> QLineEdit:
    box = QLineEdit(placeholderText=hint)
    box.setAccessibleName(name)
    box.setToolTip(plain_tip(name))
    return box
