"""Scrolling, zooming and pointing in the timeline."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QFrame, QToolTip

from engine.shift.views.incidents import Incidents
from engine.shift.views.language import tr
from engine.shift.views.punctuality import times_ahead
from gui.desk_model import DeskModel
from gui.panels.timeline.drawing import AXIS_HEIGHT, LANE_HEIGHT, NAMES_WIDTH, TOP, Drawing, Target
from gui.widgets.text import plain_tip

#: Where the now-line stands while the chart follows it, as a share of the width.
_NOW_AT = 0.25
_SHORTEST, _LONGEST = 10.0, 48 * 60.0
_WHEEL_NOTCH = 120


class Chart(QAbstractScrollArea):
    moved_from_now = Signal(bool)

    def __init__(self, model: DeskModel) -> None:
        super().__init__()
        #: The minutes in sight.
        self.length = self._chosen_length = 60.0
        self.drawing: Drawing | None = None
        self._model = model
        self._held_start: float | None = None
        self._press: tuple[QPointF, float] | None = None
        self._dragging = False
        self._still = False
        self._incidents = Incidents()
        self.setAccessibleName(tr("Timeline"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumHeight(TOP + 2 * LANE_HEIGHT)
        self.verticalScrollBar().setSingleStep(LANE_HEIGHT // 2)
        model.selection_changed.connect(self._show_highlighted_lane)
        model.preview_changed.connect(self._show_new_offer)
        model.reveal_requested.connect(self._show_selected_time)
        self._offered: str | None = None

    @property
    def start(self) -> float:
        if self._held_start is not None:
            return self._held_start
        return self._model.now - _NOW_AT * self.length

    def redraw(self) -> None:
        room = self.viewport().height() - TOP
        bar = self.verticalScrollBar()
        bar.setRange(0, max(0, len(self._model.state.vehicles) * LANE_HEIGHT - room))
        bar.setPageStep(room)
        self.viewport().update()

    def follow_now(self) -> None:
        self._hold(None)

    def zoom(self, factor: float, about: float = _NOW_AT) -> None:
        before, self.length = self.length, min(max(self.length * factor, _SHORTEST), _LONGEST)
        self._chosen_length = self.length
        if self._held_start is not None:
            self._held_start += about * (before - self.length)
        self.redraw()

    def hold_still(self, still: bool) -> None:
        """While a request is carried, no lane may move from under the pointer."""
        self._still, self._press = still, None

    def scroll_towards(self, point: QPoint) -> None:
        """Down while it is just below the lanes, and up while it is on the axis or just above."""
        bar, area = self.verticalScrollBar(), self.viewport().rect()
        if area.adjusted(0, -LANE_HEIGHT, 0, LANE_HEIGHT).contains(point):
            step = (point.y() > area.bottom()) - (point.y() < AXIS_HEIGHT)
            bar.setValue(bar.value() + step * LANE_HEIGHT)

    def _hold(self, start: float | None) -> None:
        self._held_start = start
        self.moved_from_now.emit(start is not None)
        self.redraw()

    def _show_new_offer(self) -> None:
        """The same offer with fresh times must not undo the user's scrolling."""
        if self._offered != self._model.highlighted_vehicle:
            self._show_highlighted_lane()
        self.redraw()

    def _show_highlighted_lane(self) -> None:
        self._offered = vehicle = self._model.highlighted_vehicle
        if self._still:
            self.redraw()
            return
        if self._held_start is None:
            self.length = max(self._chosen_length, self._length_for_offer())
        self.redraw()
        if vehicle in self._model.state.vehicles:
            bar = self.verticalScrollBar()
            top = list(self._model.state.vehicles).index(vehicle) * LANE_HEIGHT
            bar.setValue(min(max(bar.value(), top + LANE_HEIGHT - bar.pageStep()), top))

    def _length_for_offer(self) -> float:
        """Enough to see the offered drop-off, with a little to spare."""
        offers = self._model.offered_legs
        ahead = offers[-1].dropoff_at - self._model.now if offers else 0.0
        return min(1.15 * ahead / (1 - _NOW_AT), _LONGEST)

    def _show_selected_time(self) -> None:
        if (record := self._model.selected_record) is None:
            return
        planned = times_ahead(self._model.state, record)
        minute = planned[0] if planned else record.picked_up
        if minute is not None and not self.start <= minute <= self.start + self.length:
            self._hold(minute - _NOW_AT * self.length)

    def target_at(self, point: QPointF) -> Target | None:
        targets = self.drawing.targets if self.drawing else []
        return next((target for target in reversed(targets) if target.area.contains(point)), None)

    def is_on_unassigned(self, point: QPoint) -> bool:
        return AXIS_HEIGHT <= point.y() < TOP

    def vehicle_at(self, point: QPoint) -> str | None:
        vehicles = list(self._model.state.vehicles)
        at = (point.y() - TOP + self.verticalScrollBar().value()) // LANE_HEIGHT
        return vehicles[at] if point.y() >= TOP and at < len(vehicles) else None

    def minute_at(self, point: QPoint) -> float | None:
        """`None` on the names, and in the past."""
        minute = self.start + self._minutes(point.x() - NAMES_WIDTH)
        return minute if point.x() >= NAMES_WIDTH and minute >= self._model.now else None

    def _minutes(self, pixels: float) -> float:
        return pixels * self.length / max(1, self.viewport().width() - NAMES_WIDTH)

    def paintEvent(self, event: QPaintEvent) -> None:
        size = QRectF(self.viewport().rect())
        incidents = self._incidents.catch_up(self._model.state)
        self.drawing = Drawing(self._model, incidents, size, self.start, self.start + self.length)
        vehicles = list(self._model.state.vehicles)
        with QPainter(self.viewport()) as painter:
            self.drawing.paint(painter, vehicles, self.verticalScrollBar().value())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.redraw()

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent) and self.drawing:
            target = self.target_at(QPointF(event.pos()))
            tip = plain_tip(self.drawing.tip(target)) if target else ""
            QToolTip.showText(event.globalPos(), tip, self)
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._press, self._dragging = (event.position(), self.start), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._press is None:
            return
        point, start = self._press
        moved = event.position().x() - point.x()
        self._dragging |= abs(moved) >= QApplication.startDragDistance()
        if self._dragging:
            self._hold(start - self._minutes(moved))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._press is not None and not self._dragging:
            target = self.target_at(event.position())
            self._model.select(target.selects if target else None)
        self._press = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._model.reveal_requested.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn, keys = event.angleDelta(), event.modifiers()
        if keys & Qt.KeyboardModifier.ControlModifier:
            about = self._minutes(event.position().x() - NAMES_WIDTH) / self.length
            self.zoom(0.8 ** (turn.y() / _WHEEL_NOTCH), about)
        elif keys & Qt.KeyboardModifier.ShiftModifier or abs(turn.x()) > abs(turn.y()):
            self._hold(self.start - 0.1 * self.length * (turn.x() or turn.y()) / _WHEEL_NOTCH)
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._hold(self.start + (0.1 if key == Qt.Key.Key_Right else -0.1) * self.length)
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._select_neighbour(1 if key == Qt.Key.Key_Down else -1)
        elif key == Qt.Key.Key_Home:
            self.follow_now()
        else:
            super().keyPressEvent(event)

    def _select_neighbour(self, step: int) -> None:
        vehicles, present = list(self._model.state.vehicles), self._model.highlighted_vehicle
        if vehicles:
            at = vehicles.index(present) + step if present in vehicles else 0
            self._model.select_vehicle(vehicles[min(max(at, 0), len(vehicles) - 1)])
