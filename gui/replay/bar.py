"""The slider that winds a replay."""

from PySide6.QtCore import QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QSlider, QStyle

from engine.shift.replay import MarkKind
from engine.shift.views.language import tr
from gui import theme
from gui.desk_model import DeskModel
from gui.replay.player import ReplayPlayer
from gui.widgets.layouts import row
from gui.widgets.text import Label

_HANDLE = 14
#: Trouble is marked above the groove, and what the dispatcher did below it.
_MARKS = {MarkKind.OVERRIDE: ("accent", 21), MarkKind.LATENESS: ("at_risk", 0)}
_OTHER_MARKS = ("late", 0)


class TimeSlider(QSlider):
    """Its value is seconds from the start. A click goes straight to that moment."""

    def __init__(self, player: ReplayPlayer) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        replay = player.replay
        length = max(replay.end - replay.start, 1e-9)
        self._marks = {
            (round((mark.at - replay.start) / length, 3), *_MARKS.get(mark.kind, _OTHER_MARKS))
            for mark in replay.marks
        }
        self.setRange(0, int(length * 60) + 1)
        self.setSingleStep(30)
        self.setPageStep(600)
        self.setAccessibleName(tr("Time"))
        self.setToolTip(tr("Marks above: rejections and lateness. Below: your own decisions."))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            along, length = round(event.position().x() - _HANDLE / 2), self.width() - _HANDLE
            self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), along, length))
        super().mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for share, tone, top in self._marks:
                x = _HANDLE / 2 + share * (self.width() - _HANDLE)
                painter.fillRect(QRectF(x - 1, top, 2, 5), theme.colour(tone))
        super().paintEvent(event)


class ReplayBar(QFrame):
    def __init__(self, model: DeskModel, player: ReplayPlayer) -> None:
        super().__init__()
        self._model, self._player = model, player
        self.setProperty("surface", "bar")
        self.slider = TimeSlider(player)
        start = Label(model.words.clock(player.replay.start), "muted", 12)
        end = Label(model.words.clock(player.replay.end), "muted", 12)
        self.setLayout(row(start, self.slider, end, gap=10, margins=(12, 3, 12, 4)))
        self.slider.valueChanged.connect(self._seek)
        model.ticked.connect(self._show_time)

    def _seek(self, seconds: int) -> None:
        self._player.seek(self._player.replay.start + seconds / 60)

    def _show_time(self) -> None:
        if not self.slider.isSliderDown():
            with QSignalBlocker(self.slider):
                self.slider.setValue(round((self._model.now - self._player.replay.start) * 60))
