"""What the timeline's blocks and marks mean."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.shift.views.language import tr
from engine.shift.views.punctuality import Punctuality
from engine.shift.views.timeline import Activity
from gui import theme
from gui.panels.timeline.blocks import ACTIVITY_NAMES, paint_block, paint_stop, paint_tie
from gui.theme.style import font

_STOPS = (
    (tr("Pickup"), "pickup", Punctuality.ON_TIME),
    (tr("Drop-off"), "dropoff", Punctuality.ON_TIME),
    (tr("At risk"), "dropoff", Punctuality.AT_RISK),
    (tr("Late"), "dropoff", Punctuality.LATE),
)
_SAMPLE = 18


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(22)
        self.setFont(font(11))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("panel"))
            painter.fillRect(0, 0, self.width(), 1, theme.colour("border"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            sample = QRectF(12, 3, _SAMPLE, self.height() - 5)
            for activity, name in ACTIVITY_NAMES.items():
                if activity is not Activity.BROKEN_DOWN:  # Its lane says so in words.
                    paint_block(painter, activity, sample)
                    self._name(painter, sample, name)
            for name, stop, punctuality in _STOPS:
                paint_stop(painter, stop, punctuality, sample.center() + QPointF(2, 0))
                self._name(painter, sample, name)
            paint_block(painter, Activity.LOADED, sample, "accent", ghost=True)
            self._name(painter, sample, tr("Offer"))
            for name, forced in ((tr("Pinned"), False), (tr("Forced"), True)):
                paint_tie(painter, forced, sample.center() + QPointF(-9, 5))
                self._name(painter, sample, name)

    def _name(self, painter: QPainter, sample: QRectF, name: str) -> None:
        """Write a sample's name, and move `sample` on to the next place."""
        width = self.fontMetrics().horizontalAdvance(name)
        painter.setPen(theme.colour("muted"))
        area = QRectF(sample.right() + 5, sample.top(), width + 2, sample.height())
        painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, name)
        sample.moveLeft(area.right() + 9)
