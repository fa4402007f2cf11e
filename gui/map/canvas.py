"""The surface that the map is painted on, and what the mouse and the arrow keys do to it."""

from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from gui.map.camera import Camera
from gui.map.turns import drawing_a_frame

#: A notch of a wheel turns 120 units, and so zooms by two levels.
_WHEEL_PER_LEVEL = 60
_ARROWS: dict[int, QPointF] = {
    Qt.Key.Key_Left: QPointF(80, 0),
    Qt.Key.Key_Right: QPointF(-80, 0),
    Qt.Key.Key_Up: QPointF(0, 80),
    Qt.Key.Key_Down: QPointF(0, -80),
}


class _Sheet(pg.GraphicsWidget):
    """One item that fills the view: an item for each marker would be far too slow."""

    def __init__(self, draw: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._draw = draw

    def paint(self, painter: QPainter, *details: Any) -> None:
        with drawing_a_frame():
            self._draw(painter)


class Canvas(pg.GraphicsView):
    """Its signals give pixels."""

    clicked = Signal(QPointF)
    double_clicked = Signal(QPointF)
    menu_requested = Signal(QPointF)
    #: `None` once the mouse has left, or is dragging.
    hovered = Signal(object)
    dragged = Signal(QPointF)
    #: By so many levels, about a pixel.
    zoomed = Signal(int, QPointF)

    def __init__(self, draw: Callable[[QPainter], None], parent: QWidget) -> None:
        super().__init__(parent, background=None)
        self._camera = Camera()
        self._pressed_at: QPointF | None = None
        self._dragging = False
        self._wheel = 0
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setCentralItem(_Sheet(draw))

    @property
    def camera(self) -> Camera:
        size, ratio = self.size(), self.devicePixelRatioF()
        return self._camera._replace(width=size.width(), height=size.height(), ratio=ratio)

    def look(self, camera: Camera) -> None:
        if camera != self._camera:
            self._camera = camera
            self.redraw()

    def redraw(self) -> None:
        if not self.closed:
            self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_at, self._dragging = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            self.hovered.emit(event.position())
            return
        moved = event.position() - self._pressed_at
        if self._dragging or moved.manhattanLength() >= QApplication.startDragDistance():
            self._pressed_at, self._dragging = event.position(), True
            self.hovered.emit(None)
            self.dragged.emit(moved)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._pressed_at is not None:
            self._pressed_at = None
            if not self._dragging:
                self.clicked.emit(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.double_clicked.emit(event.position())

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A touchpad turns the wheel a little at a time."""
        self._wheel += event.angleDelta().y()
        if levels := int(self._wheel / _WHEEL_PER_LEVEL):
            self._wheel -= levels * _WHEEL_PER_LEVEL
            self.zoomed.emit(levels, event.position())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_requested.emit(QPointF(event.pos()))

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            self.dragged.emit(_ARROWS[event.key()])
        else:
            event.ignore()
