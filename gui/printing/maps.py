"""Small maps for paper: the streets as a picture, and what lies on them as lines."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import product

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from engine.shift.views.units import Units
from engine.travel.basemap import open_base_map, unpack
from gui.map.camera import Camera
from gui.map.drawing import pen
from gui.map.spots import STREET_LEVEL, Setting, paint_margins
from gui.map.tile_painter import TILE, Tile, TilePainter
from gui.printing.pages import Block, ink
from gui.theme import LIGHT

#: 192 dots to the inch.
_RATIO = 2.0


class Atlas:
    """The maps of one document, which share their tiles."""

    def __init__(self, setting: Setting, units: Units) -> None:
        self.ground = setting.ground
        self._setting, self._units = setting, units
        self._tile: Callable[[Tile], QImage] | None = None
        if streets := setting.streets:
            base = unpack(streets) if isinstance(streets, bytes) else open_base_map(streets)
            tiles = TilePainter(base.flattened(self.ground.projection))
            self._tile = lru_cache(maxsize=16)(lambda tile: tiles.paint(tile, LIGHT, _RATIO))

    def map_of(
        self,
        points: np.ndarray,
        width: int,
        height: int,
        draw: Callable[[QPainter, Camera], None],
    ) -> Block:
        camera = Camera(width=width, height=height).framing(points, STREET_LEVEL, margin=22)
        frame = QRectF(0, 0, width, height)

        def paint(painter: QPainter) -> None:
            painter.setClipRect(frame)
            if self._tile is not None:
                painter.drawImage(frame, self._streets(camera, self._tile))
            draw(painter, camera)
            paint_margins(painter, camera, self._setting, self._units, LIGHT)
            painter.setPen(pen(ink("border"), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(frame)

        return Block(height + 8, paint)

    @staticmethod
    def _streets(camera: Camera, tile_at: Callable[[Tile], QImage]) -> QImage:
        width, height = round(camera.width * _RATIO), round(camera.height * _RATIO)
        image = QImage(width, height, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_RATIO)
        left, top = camera.origin
        columns = range(math.floor(-left / TILE), math.ceil((camera.width - left) / TILE))
        rows = range(math.floor(-top / TILE), math.ceil((camera.height - top) / TILE))
        with QPainter(image) as painter:
            for column, row in product(columns, rows):
                corner = QPointF(left + column * TILE, top + row * TILE)
                painter.drawImage(corner, tile_at(Tile(camera.level, column, row)))
        return image
