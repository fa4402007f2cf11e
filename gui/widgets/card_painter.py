"""Measuring and drawing a card."""

from functools import lru_cache

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QIcon, QPainter

from engine.shift.views.cards import Card, Line
from gui import theme
from gui.theme.icons import icon
from gui.theme.style import font

SIDE = 12
_MARK = 18
_GAP = 8
_LEADING = 2
_BUTTON_HEIGHT = 22
_UNWRAPPED_ROWS = 3
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignLeft

_SYMBOLS = {
    "refused": "close",
    "late": "alert-octagon",
    "overdue": "timer-alert-outline",
    "at_risk": "alert-outline",
    "done": "check-circle",
    "planned": "circle-outline",
    "pickup": "arrow-up-bold-circle-outline",
    "dropoff": "arrow-down-bold-circle-outline",
    "visit": "rhombus-outline",
    "remedy": "lightbulb-on-outline",
    "note": "note-text-outline",
    "fits": "check",
    "forced": "alert-decagram",
    "unassigned": "link-variant-off",
    "no_show": "account-off-outline",
    "failed": "keyboard-return",
    "transfer": "swap-horizontal",
    "stranded": "package-variant-closed",
    "breakdown": "wrench",
    "break": "coffee-outline",
    "added": "plus-circle-outline",
}


def mark_icon(mark: Line) -> QIcon:
    return icon(_SYMBOLS[mark.text], mark.tone)


class CardPainter:
    def __init__(self, padding: int) -> None:
        #: Long lines wrap. Otherwise they are cut short, and all cards show as many lines.
        self.wraps = True
        self._padding = padding
        self._plain, self._strong, self._small = font(), font(strong=True), font(12)
        self._note = font(steady=True)
        self._measured = lru_cache(maxsize=4096)(self._measure)

    def height(self, card: Card, width: int) -> int:
        heights = [self._text_height(*row) for row in self._rows(card, width)]
        button = _BUTTON_HEIGHT + 2 * _LEADING if card.button else 0
        return sum(heights) + button + 2 * self._padding - _LEADING

    def button_area(self, card: Card, area: QRect) -> QRect:
        if not card.button:
            return QRect()
        left = area.left() + SIDE + (_MARK + _GAP if card.mark else 0)
        width = QFontMetrics(self._small).horizontalAdvance(card.button) + 2 * _GAP + 2
        top = area.bottom() - self._padding - _BUTTON_HEIGHT
        return QRect(left, top, min(width, area.right() - SIDE - left), _BUTTON_HEIGHT)

    def _rows(self, card: Card, width: int) -> list[tuple[str, QFont, int]]:
        """The text, font and width of the title and of each line."""
        width -= 2 * SIDE + (_MARK + _GAP if card.mark else 0)
        note = QFontMetrics(self._note).horizontalAdvance(card.note.text)
        title_font = self._strong if card.title.tone == "text" else self._plain
        title = (card.title.text, title_font, width - (note + _GAP if note else 0))
        rows = [title, *((line.text, self._small, width) for line in card.lines)]
        return rows if self.wraps else rows[:_UNWRAPPED_ROWS]

    def _text_height(self, text: str, face: QFont, width: int) -> int:
        return self._measured(text if self.wraps and text else " ", face, width)

    @staticmethod
    def _measure(text: str, face: QFont, width: int) -> int:
        metrics = QFontMetrics(face)
        return metrics.boundingRect(QRect(0, 0, width, 10_000), _WRAPPED, text).height() + _LEADING

    def paint(self, painter: QPainter, card: Card, area: QRect) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        left, top = area.left() + SIDE, area.top() + self._padding
        if card.mark is not None:
            self._paint_mark(painter, card.mark, QRect(left, top - 1, _MARK, _MARK))
            left += _MARK + _GAP
        painter.setFont(self._note)
        painter.setPen(theme.colour(card.note.tone))
        note_area = QRect(left, top, area.right() - SIDE - left, area.height())
        painter.drawText(note_area, Qt.AlignmentFlag.AlignRight, card.note.text)
        rows = self._rows(card, area.width())
        for line, (text, face, width) in zip((card.title, *card.lines), rows, strict=False):
            height = self._text_height(text, face, width)
            if not self.wraps:
                text = QFontMetrics(face).elidedText(text, Qt.TextElideMode.ElideRight, width)
            painter.setFont(face)
            painter.setPen(theme.colour(line.tone))
            painter.drawText(QRect(left, top, width, height), _WRAPPED, text)
            top += height
        if card.button:
            self._paint_button(painter, card.button, self.button_area(card, area))
        if card.time_left:
            bar = QRectF(area.left(), area.bottom() - 1, area.width() * card.time_left, 2)
            painter.fillRect(bar, theme.colour(card.note.tone, 0.75))

    def _paint_button(self, painter: QPainter, text: str, area: QRect) -> None:
        painter.setPen(theme.colour("accent"))
        painter.setBrush(theme.colour("panel"))
        painter.drawRoundedRect(QRectF(area).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
        painter.setFont(self._small)
        room = area.width() - _GAP
        text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room)
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)

    def _paint_mark(self, painter: QPainter, mark: Line, area: QRect) -> None:
        if not mark.text.isdigit():
            mark_icon(mark).paint(painter, area)
            return
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour(mark.tone))
        painter.drawEllipse(area)
        painter.setPen(theme.colour("on_accent"))
        painter.setFont(font(11 if len(mark.text) < 3 else 8, strong=True))
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, mark.text)
