"""Text that is shown as it is, whatever markup a user may have typed into it."""

import html

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel

from engine.shift.views.cards import Line
from gui import theme
from gui.theme.icons import icon
from gui.theme.style import TEXT_SIZE, font
from gui.widgets.layouts import restyle


def plain_tip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so always hand it markup."""
    if not text:
        return ""
    wrap = "pre" if max(map(len, text.splitlines())) < 70 else "pre-wrap"
    return f"<div style='white-space: {wrap}'>{html.escape(text)}</div>"


class Label(QLabel):
    def __init__(
        self,
        text: str = "",
        tone: str = "text",
        size: int = TEXT_SIZE,
        *,
        strong: bool = False,
        wrap: bool = False,
    ) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setFont(font(size, strong=strong))
        self.setProperty("tone", tone)
        self.setWordWrap(wrap)

    def show_line(self, line: Line) -> None:
        self.setText(line.text)
        restyle(self, "tone", line.tone)

    def show_if_any(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))


def heading(text: str) -> Label:
    return Label(text.upper(), "muted", 11, strong=True)


class ShortLabel(Label):
    """Gives way with an ellipsis where there is no room."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(2, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.setPen(theme.colour(self.property("tone")))
            painter.drawText(self.rect(), self.alignment(), text)


class Symbol(QLabel):
    """An icon that follows the theme."""

    def __init__(self, name: str, tone: str = "muted", size: int = 20) -> None:
        super().__init__()
        self._name, self._tone = name, tone
        self.setFixedSize(size, size)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            icon(self._name, self._tone).paint(painter, self.rect())
