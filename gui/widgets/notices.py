"""Telling the user something without stopping them."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QWidget

from engine.shift.views.language import tr
from gui.widgets.buttons import Button
from gui.widgets.layouts import column, restyle, row
from gui.widgets.text import Label, Symbol

_SYMBOLS = {"accent": "information-outline", "at_risk": "alert-outline", "late": "alert-octagon"}
_LINES_SHOWN = 4


class Toast(Label):
    """A sentence that floats over its parent for a few seconds."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__()
        self.setParent(parent)
        self.setProperty("role", "toast")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def tell(self, text: str, problem: bool = False) -> None:
        over = self.parentWidget()
        assert over is not None
        restyle(self, "tone", "late" if problem else "text")
        self.setText(text)
        self.setWordWrap(False)
        width = min(self.sizeHint().width(), over.width() // 2)
        self.setWordWrap(True)
        self.resize(width, self.heightForWidth(width))
        self.move((over.width() - width) // 2, 140)
        self.show()
        self.raise_()
        self._timer.start((6000 if problem else 2500) + 30 * len(text))
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))


class Banner(QFrame):
    """A message across the window that stays until it is dismissed."""

    def __init__(
        self, text: str, tone: str, details: Sequence[str] = (), buttons: Sequence[Button] = ()
    ) -> None:
        super().__init__()
        self.setProperty("surface", "banner")
        self.setProperty("tone", tone)
        self.setAccessibleName(text)
        self.message = Label(text, wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        dismiss = Button("", self.dismiss, role="quiet", symbol="close", tip=tr("Dismiss"))
        top = row(Symbol(_SYMBOLS[tone], tone), self.message, *buttons, dismiss, gap=10)
        top.setStretchFactor(self.message, 1)
        self.details = QPlainTextEdit("\n".join(details), self, readOnly=True)
        self.details.setAccessibleName(tr("Details"))
        lines = min(len(details), _LINES_SHOWN)
        self.details.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 20)
        self.details.setVisible(bool(details))
        self.setLayout(column(top, self.details, gap=6, margins=(12, 7, 8, 7)))

    def dismiss(self) -> None:
        self.hide()
        self.deleteLater()
