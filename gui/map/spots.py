"""A map of plain points, for a report or a sheet, on the screen or on paper."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QSize
from PySide6.QtGui import QCloseEvent, QColor, QPainter, QPolygonF, QResizeEvent
from PySide6.QtWidgets import QWidget

from engine.shift.views.language import tr
from engine.shift.views.units import Units
from gui import theme
from gui.map.backdrop import Backdrop
from gui.map.camera import Camera
from gui.map.canvas import Canvas
from gui.map.drawing import pen
from gui.map.ground import Ground
from gui.map.margins import PLATE_HEIGHT, paint_attribution, paint_plate, paint_scale

#: About a kilometre across.
STREET_LEVEL = 39
_MOST_SPOTS = 3000
_OUTLINES: dict[str, list[tuple[float, float]]] = {
    "▲": [(0, -6), (5.5, 4), (-5.5, 4)],
    "▼": [(0, 6), (5.5, -4), (-5.5, -4)],
    "◆": [(0, -6.5), (6.5, 0), (0, 6.5), (-6.5, 0)],
    "■": [(-4.5, -4.5), (4.5, -4.5), (4.5, 4.5), (-4.5, 4.5)],
}


class Setting(NamedTuple):
    ground: Ground
    #: An extract, or the base map that a log holds.
    streets: Path | bytes | None


class Spots(NamedTuple):
    name: str
    #: In km.
    points: np.ndarray
    tone: str
    #: One of ▲ ▼ ◆ ■ ●, so that colour is not alone in telling them apart.
    sign: str = "●"


def points_in(layers: Sequence[Spots]) -> np.ndarray:
    points = np.vstack([np.zeros((0, 2)), *(layer.points for layer in layers)])
    return points if len(points) else np.zeros((1, 2))


def paint_spots(
    painter: QPainter, camera: Camera, layers: Sequence[Spots], colours: theme.Palette
) -> None:
    """With a key along the upper edge."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for layer in layers:
        _paint_signs(painter, layer, _thinned(camera, layer.points), colours)
    left = 0.0
    for layer in layers:
        if layer.name and len(layer.points):
            words = f"      {layer.name} {len(layer.points):,}"
            width = paint_plate(painter, words, QPointF(left, 0), colours)
            _paint_signs(painter, layer, np.array([[left + 13, PLATE_HEIGHT / 2]]), colours)
            left += width


def _thinned(camera: Camera, points: np.ndarray) -> np.ndarray:
    """One point in each small square, which grows until there are few enough to paint."""
    pixels = camera.pixels(points)
    pixels, side = pixels[camera.sees(pixels)], 2
    while len(pixels) > _MOST_SPOTS:
        squares = (pixels // side).astype(np.int64) @ (1, 1 << 20)
        pixels, side = pixels[np.unique(squares, return_index=True)[1]], side * 2
    return pixels


def _paint_signs(
    painter: QPainter, layer: Spots, pixels: np.ndarray, colours: theme.Palette
) -> None:
    painter.setPen(pen(colours.map_halo, 1))
    painter.setBrush(QColor(getattr(colours, layer.tone)))
    outline = QPolygonF([QPointF(*corner) for corner in _OUTLINES.get(layer.sign, ())])
    for x, y in pixels:
        if outline.isEmpty():
            painter.drawEllipse(QPointF(x, y), 4, 4)
        else:
            painter.drawPolygon(outline.translated(x, y))


def paint_margins(
    painter: QPainter, camera: Camera, setting: Setting, units: Units, colours: theme.Palette
) -> None:
    if setting.ground.to_scale:
        paint_scale(painter, camera, units, colours)
    if setting.streets:
        paint_attribution(painter, camera, colours)


class SpotMap(QWidget):
    """It frames all its points until the user moves it. Call `close` before deleting it."""

    def __init__(self, units: Units) -> None:
        super().__init__()
        self.layers: Sequence[Spots] = ()
        self._units = units
        self._setting: Setting | None = None
        self._loaded: object = None
        self._is_framing = True
        self.backdrop = Backdrop(self)
        self.canvas = Canvas(self._draw, self)
        self.canvas.setAccessibleName(tr("Map"))
        self.backdrop.changed.connect(self.canvas.redraw)
        theme.events.changed.connect(self.canvas.redraw)
        self.canvas.dragged.connect(lambda by: self._move(self.canvas.camera.dragged(by)))
        self.canvas.zoomed.connect(lambda by, at: self._move(self.canvas.camera.zoomed(by, at)))
        self.canvas.double_clicked.connect(lambda: self._frame(anew=True))

    def show_spots(self, setting: Setting, layers: Sequence[Spots]) -> None:
        self._setting, self.layers = setting, layers
        projection = setting.ground.projection
        if (wanted := (setting.streets, projection.lat, projection.lon)) != self._loaded:
            self._loaded, self._is_framing = wanted, True
            if setting.streets:
                self.backdrop.load(setting.streets, projection)
        self._frame()
        self.canvas.redraw()

    def _frame(self, anew: bool = False) -> None:
        self._is_framing |= anew
        if self._is_framing:
            self.canvas.look(self.canvas.camera.framing(points_in(self.layers), STREET_LEVEL, 26))

    def _move(self, camera: Camera) -> None:
        self._is_framing = False
        self.canvas.look(camera)

    def _draw(self, painter: QPainter) -> None:
        camera, colours = self.canvas.camera, theme.palette()
        self.backdrop.paint(painter, camera)
        if self._setting is not None:
            paint_spots(painter, camera, self.layers, colours)
            paint_margins(painter, camera, self._setting, self._units, colours)

    def minimumSizeHint(self) -> QSize:
        return QSize(240, 160)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.canvas.setGeometry(self.rect())
        self._frame()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.backdrop.close()
