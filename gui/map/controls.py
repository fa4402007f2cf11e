"""The small widgets that float over the map."""

from itertools import product

from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QFrame, QHBoxLayout, QWidget

from engine.shift.views.language import tr
from gui import theme
from gui.widgets.buttons import Button
from gui.widgets.text import Label

_STYLE = """
#mapCard, #mapButton {{
    background: {c.panel}; color: {c.text}; border: 1px solid {c.border}; border-radius: 6px;
}}
QLabel#mapCard {{ padding: 6px 8px; }}
QLineEdit#mapCard {{ padding: 5px 4px; }}
QLineEdit#mapCard:focus, #mapButton:focus {{ border-color: {c.accent}; }}
#mapCard QRadioButton::indicator, #mapCard QListView::indicator {{
    width: 12px; height: 12px; border: 1px solid {c.muted}; border-radius: 3px;
}}
#mapCard QRadioButton::indicator {{ border-radius: 7px; }}
#mapCard QRadioButton::indicator:checked, #mapCard QListView::indicator:checked {{
    background: {c.accent}; border-color: {c.accent};
}}
#mapButton {{ padding: 0; min-height: 28px; }}
#mapButton:hover {{ background: {c.hover}; }}
#mapButton:checked {{ background: {c.selected}; border-color: {c.accent}; }}
"""


def style_sheet() -> str:
    return _STYLE.format(c=theme.palette())


class MapButton(Button):
    def __init__(self, symbol: str, name: str) -> None:
        super().__init__(symbol=symbol, tip=name)
        self.setObjectName("mapButton")
        self.setFixedSize(30, 30)

    def setIcon(self, icon: QIcon | QPixmap) -> None:
        """As pictures: it is painted with every frame, and an icon font is slow."""
        pictures = QIcon()
        for mode, ratio in product((QIcon.Mode.Normal, QIcon.Mode.Disabled), (1, 2, 3)):
            pictures.addPixmap(QIcon(icon).pixmap(self.iconSize(), ratio, mode), mode)
        super().setIcon(pictures)


class Card(QFrame):
    def __init__(self, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("mapCard")
        self.setAccessibleName(name)


class PromptBar(Card):
    """Says what the tool in hand wants."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(tr("Map tool"), parent)
        self.words = Label(wrap=True)
        self.finish = Button(tr("Finish"), role="primary")
        self.cancel = Button(tr("Cancel"))
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 6, 6, 6)
        row.addWidget(self.words, stretch=1)
        row.addWidget(self.finish)
        row.addWidget(self.cancel)
        self.hide()
