"""Paints one tile of the base map. Runs off the GUI thread."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPainterPath

from engine.travel.basemap import AREAS, BaseMap, Kind
from gui.map import map_style
from gui.map.camera import scale_at
from gui.map.drawing import mixed, paths_of, pen
from gui.map.labels import Labels
from gui.map.turns import give_way
from gui.theme import Palette

#: The side of a tile, in pixels.
TILE = 512
#: More than half the widest street, so that one just outside a tile still shows in it.
_BLEED = 48


class Tile(NamedTuple):
    level: int
    #: Counted east and south from the point (0, 0).
    column: int
    row: int


class TilePainter:
    """For one thread at a time."""

    def __init__(self, base: BaseMap) -> None:
        self._base = base
        self._labels: dict[int, Labels] = {}

    def paint(self, tile: Tile, colours: Palette, ratio: float) -> QImage:
        side = math.ceil(TILE * ratio)
        image = QImage(side, side, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        image.fill(QColor(map_style.beyond_the_map(colours)))
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_areas(painter, tile, colours)
            self._paint_lines(painter, tile, colours)
            self._paint_names(painter, tile, colours)
        return image

    def _shapes(self, kind: Kind, tile: Tile) -> np.ndarray:
        """In the tile's own pixels."""
        give_way()
        scale, layer = scale_at(tile.level), self._base[kind]
        west, north = (tile.column * TILE - _BLEED) / scale, (_BLEED - tile.row * TILE) / scale
        side = (TILE + 2 * _BLEED) / scale
        box = (west, north - side, west + side, north)
        shapes = layer.shapes[layer.near(box)]
        if kind in AREAS:
            shapes = shapes[shapely.area(shapes) * scale**2 > 6]
        shapes = shapely.clip_by_rect(shapes, *box)
        shapes = shapely.simplify(shapes, 0.3 / scale, preserve_topology=False)
        return shapely.transform(shapes, lambda points: _pixels(points, tile))

    def _paint_areas(self, painter: QPainter, tile: Tile, colours: Palette) -> None:
        corners = _pixels(np.reshape(self._base.bounds, (2, 2)), tile).clip(-1, TILE + 1)
        land = QRectF(QPointF(*corners[0]), QPointF(*corners[1])).normalized()
        painter.fillRect(land, QColor(colours.land))
        painter.setPen(pen(colours.border, 0))
        painter.drawRect(land)
        zoom = math.log2(scale_at(tile.level))
        for kind in AREAS:
            if kind is Kind.BUILDING and zoom < map_style.BUILDINGS_FROM:
                continue
            fill = map_style.area_colour(kind, colours)
            edge = pen(mixed(fill, colours.map_label, 0.1), 0)
            for path in paths_of(self._shapes(kind, tile), filled=True):
                give_way()
                painter.fillPath(path, QColor(fill))
                if kind is Kind.BUILDING and zoom >= 9.5:
                    painter.strokePath(path, edge)

    def _paint_lines(self, painter: QPainter, tile: Tile, colours: Palette) -> None:
        """All casings go under all streets, so that streets flow into each other at junctions."""
        zoom = math.log2(scale_at(tile.level))
        under, over = [], []
        for kind in map_style.LINES:
            if (style := map_style.line_style(kind, zoom, colours)) is None:
                continue
            paths = list(paths_of(self._shapes(kind, tile)))
            line = pen(style.colour, style.width, style.dashes)
            if style.casing is None:
                under.append((paths, line))
            else:
                under.append((paths, pen(style.casing, style.width + 1.4)))
                over.append((paths, line))
        for paths, line in under + over:
            for path in paths:
                give_way()
                painter.strokePath(path, line)

    def _paint_names(self, painter: QPainter, tile: Tile, colours: Palette) -> None:
        if tile.level not in self._labels:
            self._labels[tile.level] = Labels(self._base, scale_at(tile.level))
        labels = self._labels[tile.level]
        left, top = tile.column * TILE, tile.row * TILE
        halo = QColor(colours.map_halo)
        halo.setAlphaF(0.85)
        for label in labels.touching((left, top, left + TILE, top + TILE)):
            give_way()
            face = labels.fonts[label.kind]
            letters = QPainterPath()
            letters.addText(-label.width / 2, QFontMetricsF(face).capHeight() / 2, face, label.text)
            painter.resetTransform()
            painter.translate(label.x - left, label.y - top)
            painter.rotate(label.degrees)
            painter.strokePath(letters, pen(halo, 2.6))
            painter.fillPath(letters, QColor(map_style.text_colour(label.kind, colours)))


def _pixels(points: np.ndarray, tile: Tile) -> np.ndarray:
    scale = scale_at(tile.level)
    return points * (scale, -scale) - (tile.column * TILE, tile.row * TILE)
