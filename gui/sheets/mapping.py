"""What each column of a sheet means, for the user to check and correct."""

import re
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QScrollArea

from engine.formats.sheets import Sheet
from engine.formats.sheets.fields import DIMENSION
from engine.shift.views.language import tr
from engine.shift.views.wording import sentence
from gui.widgets.layouts import STRETCH, column, surface
from gui.widgets.text import ShortLabel, plain_tip

_OPENING_KEYS = Qt.Key.Key_Space, Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_F4
_WORDS = {
    "dropoff": tr("drop-off"),
    "lat": tr("latitude"),
    "lon": tr("longitude"),
    "place": tr("matrix row"),
    "service": tr("minutes at the stop"),
    "max": tr("longest"),
}


def field_name(field: str | None) -> str:
    if field is None:
        return tr("Not used")
    return sentence(" ".join(_WORDS.get(word, word) for word in field.split("_")))


class Choice(QComboBox):
    """Only its open list changes it: each meaning passed on the way would leave another column."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMaxVisibleItems(20)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text().isalnum() or event.key() in _OPENING_KEYS:
            self.showPopup()
            self.view().keyboardSearch(event.text().strip())
        else:
            event.ignore()


class Mapping(QScrollArea):
    #: With the column, and its field or `None`.
    assigned = Signal(int, object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFixedWidth(330)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choices: dict[int, Choice] = {}

    def show_sheet(self, sheet: Sheet) -> None:
        grid, self.choices = QGridLayout(), {}
        grid.setVerticalSpacing(5)
        grid.setColumnStretch(0, 1)
        for at, title in enumerate((tr("COLUMN"), tr("MEANS"))):
            grid.addWidget(ShortLabel(title, "muted", 11, strong=True), 0, at)
        sample = sheet.rows[sheet.header_row : sheet.header_row + 50]
        for at, heading in enumerate(sheet.header):
            if heading or any(row[at : at + 1] not in ([], [""]) for row in sample):
                name = heading or tr("Column {number}").format(number=at + 1)
                label = ShortLabel(name)
                label.setToolTip(plain_tip(name))
                grid.addWidget(label, at + 1, 0)
                grid.addWidget(self._choice(sheet, at, name), at + 1, 1)
        self.setWidget(surface("panel", column(grid, STRETCH, margins=(16, 10, 10, 10))))
        self.show_fields(sheet)

    def _choice(self, sheet: Sheet, at: int, name: str) -> Choice:
        choice = self.choices[at] = Choice(tr("What {column} means").format(column=name))
        choice.setFixedWidth(176)
        words = "_".join(re.findall(r"\w+", name.lower())).removeprefix(DIMENSION[sheet.subject])
        dimension = [DIMENSION[sheet.subject] + words] if words else []
        for field in dict.fromkeys([None, *sheet.field_choices, *dimension]):
            choice.addItem(field_name(field), field or "")
        choice.activated.connect(partial(self._choose, at))
        return choice

    def _choose(self, at: int, index: int) -> None:
        self.assigned.emit(at, self.choices[at].itemData(index) or None)

    def show_fields(self, sheet: Sheet) -> None:
        for at, choice in self.choices.items():
            choice.setCurrentIndex(choice.findData(sheet.fields[at] or ""))
