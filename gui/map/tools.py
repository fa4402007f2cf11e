"""Tools that take over the map's clicks for a while: picking a point and drawing an outline."""

from collections.abc import Callable

import numpy as np
import shapely
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent

from engine.shift.views.language import tr
from gui import theme
from gui.map import sprites
from gui.map.canvas import Canvas
from gui.map.controls import PromptBar
from gui.map.drawing import in_view, paths_of, pen, stroke
from gui.map.frame import Frame

Point = tuple[float, float]

#: A click within so many pixels of an outline's first corner closes it.
_CLOSING = 10


class Tools(QObject):
    changed = Signal()

    def __init__(self, canvas: Canvas, bar: PromptBar) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._bar = bar
        self._on_point: Callable[[float, float], None] | None = None
        self._on_outline: Callable[[list[Point]], None] | None = None
        #: In km. They stay on show after the outline is finished, until `cancel`.
        self._corners: list[Point] = []
        self._mouse: QPointF | None = None
        bar.cancel.clicked.connect(self.cancel)
        bar.finish.clicked.connect(self.finish)
        canvas.hovered.connect(self._track)
        canvas.installEventFilter(self)

    @property
    def active(self) -> bool:
        return self._on_point is not None or self._on_outline is not None

    def pick(self, prompt: str, then: Callable[[float, float], None]) -> None:
        self.cancel()
        self._on_point = then
        self._ask(prompt)

    def outline(self, then: Callable[[list[Point]], None]) -> None:
        self.cancel()
        self._on_outline = then
        self._ask(tr("Click each corner of the zone. Backspace takes one back."))

    def cancel(self) -> None:
        self._corners = []
        self._put_down()

    def click(self, pixel: QPointF) -> None:
        camera = self._canvas.camera
        if (then := self._on_point) is not None:
            self._put_down()
            then(*camera.km(pixel))
        elif len(self._corners) >= 3 and _near(pixel, camera.pixel(*self._corners[0])):
            self.finish()
        else:
            self._set_corners([*self._corners, camera.km(pixel)])

    def finish(self) -> None:
        then = self._on_outline
        if then is None or len(self._corners) < 3:
            return
        if not shapely.Polygon(self._corners).is_valid:
            self._ask(tr("The outline crosses itself. Backspace takes a corner back."))
            return
        self._put_down()
        then(self._corners)

    def _set_corners(self, corners: list[Point]) -> None:
        self._corners = corners
        self._bar.finish.setEnabled(len(corners) >= 3)
        self._canvas.redraw()

    def _ask(self, prompt: str) -> None:
        self._bar.words.setText(prompt)
        self._bar.finish.setVisible(self._on_outline is not None)
        self._bar.show()
        self._set_corners(self._corners)
        self._canvas.setFocus()
        self._canvas.setCursor(Qt.CursorShape.CrossCursor)
        self.changed.emit()

    def _put_down(self) -> None:
        self._on_point = self._on_outline = None
        self._bar.hide()
        self._canvas.unsetCursor()
        self._canvas.redraw()
        self.changed.emit()

    def _track(self, pixel: QPointF | None) -> None:
        self._mouse = pixel
        if self._on_outline is not None:
            self._canvas.redraw()

    def _take_back(self) -> None:
        self._set_corners(self._corners[:-1])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A tool in hand has first call on its keys, ahead of the window's shortcuts."""
        if not isinstance(event, QKeyEvent) or not self.active:
            return False
        acts: dict[int, Callable[[], None]] = {
            Qt.Key.Key_Escape: self.cancel,
            Qt.Key.Key_Return: self.finish,
            Qt.Key.Key_Enter: self.finish,
            Qt.Key.Key_Backspace: self._take_back,
        }
        if event.key() not in acts:
            return False
        if event.type() == QEvent.Type.KeyPress:
            acts[event.key()]()
        event.accept()
        return True

    def paint(self, frame: Frame) -> None:
        if not self._corners:
            return
        ahead = [frame.camera.km(self._mouse)] if self.active and self._mouse is not None else []
        ring = [*self._corners, *ahead, self._corners[0]]
        if len(ring) > 3:
            area = shapely.make_valid(shapely.Polygon(ring), method="structure")
            for path in paths_of(in_view([area], frame.camera), filled=True):
                frame.painter.fillPath(path, theme.colour("accent", 0.12))
        edge = in_view([shapely.LineString(ring)], frame.camera)
        stroke(frame.painter, edge, pen(theme.colour("accent"), 2))
        for x, y in frame.camera.pixels(np.array(self._corners)).tolist():
            frame.put(frame.sprites.sign(sprites.corner), x, y)


def _near(a: QPointF, b: QPointF) -> bool:
    return (a - b).manhattanLength() <= _CLOSING
