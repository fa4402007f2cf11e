"""The small widgets that float over the map."""

import qtawesome
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QToolButton, QWidget

from engine.shift.views.language import tr
from gui import theme

_STYLE = """
#mapCard, #mapButton {{
    background: {c.panel}; color: {c.text}; border: 1px solid {c.border}; border-radius: 6px;
}}
QLabel#mapCard {{ padding: 6px 8px; }}
QLineEdit#mapCard {{ padding: 5px 4px; }}
QLineEdit#mapCard:focus, #mapButton:focus {{ border-color: {c.accent}; }}
#mapCard QLabel {{ background: transparent; color: {c.text}; }}
#mapCard QLabel#problem {{ color: {c.late}; }}
#mapCard QRadioButton::indicator, #mapCard QListView::indicator {{
    width: 12px; height: 12px; border: 1px solid {c.muted}; border-radius: 3px;
}}
#mapCard QRadioButton::indicator {{ border-radius: 7px; }}
#mapCard QRadioButton::indicator:checked, #mapCard QListView::indicator:checked {{
    background: {c.accent}; border-color: {c.accent};
}}
#mapButton {{ padding: 0; }}
#mapButton:hover {{ background: {c.hover}; }}
#mapButton:checked {{ background: {c.selected}; border-color: {c.accent}; }}
"""


def style_sheet() -> str:
    return _STYLE.format(c=theme.palette())


def plain_label(text: str = "", parent: QWidget | None = None) -> QLabel:
    return QLabel(text, parent, textFormat=Qt.TextFormat.PlainText)


class MapButton(QToolButton):
    def __init__(self, icon: str, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("mapButton")
        self.setToolTip(name)
        self.setAccessibleName(name)
        self._icon = icon
        self.setFixedSize(30, 30)
        self.setIconSize(QSize(18, 18))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._colour()
        theme.events.changed.connect(self._colour)

    def _colour(self) -> None:
        colours = theme.palette()
        self.setIcon(
            qtawesome.icon(
                self._icon,
                color=colours.text,
                color_on=colours.accent,
                color_disabled=colours.disabled,
            )
        )


class Card(QFrame):
    def __init__(self, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("mapCard")
        self.setAccessibleName(name)


class PromptBar(Card):
    """Says what the tool in hand wants."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(tr("Map tool"), parent)
        self.words = plain_label()
        self.words.setWordWrap(True)
        self.finish = QPushButton(tr("Finish"))
        self.cancel = QPushButton(tr("Cancel"))
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 6, 6, 6)
        row.addWidget(self.words, stretch=1)
        row.addWidget(self.finish)
        row.addWidget(self.cancel)
        self.hide()
