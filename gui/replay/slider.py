"""The slider of a replay, with its marks."""

from bisect import bisect_left
from operator import attrgetter

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSlider, QStyle, QToolTip

from engine.shift.replay import Mark, MarkKind, Replay
from engine.shift.views.language import tr
from engine.shift.views.wording import Wording, joined
from gui import theme
from gui.widgets.text import plain_tip

_HANDLE = 14
#: How near to a mark, in pixels, the pointer must be to be told of it.
_REACH = 4
_MOST_LISTED = 6
_LEGEND = tr("Above: | rejection   ● lateness   ▼ mishap\nBelow: | the dispatcher overrode")
_LOOKS = {
    MarkKind.OVERRIDE: (tr("Override"), "accent"),
    MarkKind.LATENESS: (tr("Late"), "at_risk"),
    MarkKind.REJECTION: (tr("Rejected"), "late"),
    MarkKind.MISHAP: (tr("Mishap"), "practice"),
}


class TimeSlider(QSlider):
    """Its value is seconds from the start. A click goes straight to that moment."""

    def __init__(self, replay: Replay, words: Wording) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._replay, self._words = replay, words
        self._length = max(replay.end - replay.start, 1e-9)
        shares = {(m.kind, round((m.at - replay.start) / self._length, 3)) for m in replay.marks}
        self._drawn = sorted(shares)
        self.setRange(0, int(self._length * 60) + 1)
        self.setSingleStep(30)
        self.setPageStep(600)
        self.setAccessibleName(tr("Time"))

    def tip_at(self, x: float) -> str:
        marks, first, last = self._replay.marks, self._minute(x - _REACH), self._minute(x + _REACH)
        at = bisect_left(marks, first, key=attrgetter("at"))
        near = (mark for mark in marks[at : at + _MOST_LISTED] if mark.at <= last)
        return "\n".join(map(self._words_for, near)) or _LEGEND

    def _minute(self, x: float) -> float:
        return self._replay.start + (x - _HANDLE / 2) / (self.width() - _HANDLE) * self._length

    def _words_for(self, mark: Mark) -> str:
        return joined(self._words.clock(mark.at), _LOOKS[mark.kind][0], mark.request or "")

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain_tip(self.tip_at(event.x())), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            along, length = round(event.position().x() - _HANDLE / 2), self.width() - _HANDLE
            self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), along, length))
        super().mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for kind, share in self._drawn:
                painter.setBrush(theme.colour(_LOOKS[kind][1]))
                self._paint_mark(
                    painter, kind, round(_HANDLE / 2 + share * (self.width() - _HANDLE))
                )
        super().paintEvent(event)

    def _paint_mark(self, painter: QPainter, kind: MarkKind, x: int) -> None:
        if kind is MarkKind.LATENESS:
            painter.drawEllipse(QPointF(x, 4), 2.5, 2.5)
        elif kind is MarkKind.MISHAP:
            painter.drawPolygon([QPointF(x - 4, 0), QPointF(x + 4, 0), QPointF(x, 8)])
        else:
            top = self.height() - 7 if kind is MarkKind.OVERRIDE else 0
            painter.drawRect(QRectF(x - 1, top, 2, 7))
