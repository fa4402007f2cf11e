"""The base map as cached tiles, with others standing in for those not yet painted."""

import logging
import math
from collections import OrderedDict
from functools import partial

from PySide6.QtCore import QObject, QRectF, Signal
from PySide6.QtGui import QColor, QImage, QPainter

from engine.travel.basemap import BaseMap
from gui import theme
from gui.map.camera import Box, Camera, scale_at
from gui.map.jobs import Jobs
from gui.map.map_style import beyond_the_map
from gui.map.tile_painter import TILE, Tile, TilePainter

#: The cache holds this much or, on a very large screen, twice what is in view.
CACHE_BYTES = 64 * 2**20
#: Tiles this many levels out are kept ready to stand in during a pan or a zoom.
_OVERVIEW = 6
_FARTHEST_STAND_IN = 16

Look = tuple[theme.Palette, float]


class Tiles(QObject):
    changed = Signal()

    def __init__(self, base: BaseMap, parent: QObject) -> None:
        super().__init__(parent)
        self.bounds = base.bounds
        self.jobs = Jobs(self)
        self.jobs.done.connect(self._keep)
        self.jobs.failed.connect(self._give_up)
        self._painter = TilePainter(base)
        self._images: OrderedDict[Tile, QImage] = OrderedDict()
        self._look: Look = (theme.palette(), 1.0)
        self._in_use = 0

    @property
    def cached_bytes(self) -> int:
        return sum(image.sizeInBytes() for image in self._images.values())

    def paint(self, painter: QPainter, camera: Camera) -> None:
        if (look := (theme.palette(), camera.ratio)) != self._look:
            self._look = look
            self._images.clear()
        painter.fillRect(0, 0, camera.width, camera.height, QColor(beyond_the_map(look[0])))
        visible = self._covering(camera.box, camera.level)
        for tile in visible:
            if tile in self._images:
                painter.drawImage(_rectangle(tile, camera).topLeft(), self._images[tile])
            else:
                self._stand_in(painter, tile, camera)
        wanted = visible + self._covering(camera.box, camera.level - _OVERVIEW)
        self._in_use = len(wanted)
        missing = {}
        for tile in wanted:
            if tile in self._images:
                self._images.move_to_end(tile)
            else:
                missing[tile, look] = partial(self._painter.paint, tile, *look)
        self.jobs.want(missing)

    def _covering(self, box: Box, level: int) -> list[Tile]:
        """The tiles that have some of the map within `box`, the middle ones first."""
        side = TILE / scale_at(level)
        spill = side / 4  # Names and the ends of streets reach past the map's edge.
        west, south = max(box[0], self.bounds[0] - spill), max(box[1], self.bounds[1] - spill)
        east, north = min(box[2], self.bounds[2] + spill), min(box[3], self.bounds[3] + spill)
        if west >= east or south >= north:
            return []
        columns = range(math.floor(west / side), math.ceil(east / side))
        rows = range(math.floor(-north / side), math.ceil(-south / side))
        middle = ((west + east) / side / 2 - 0.5, -(south + north) / side / 2 - 0.5)
        tiles = [Tile(level, column, row) for column in columns for row in rows]
        return sorted(tiles, key=lambda tile: math.dist(tile[1:], middle))

    def _stand_in(self, painter: QPainter, tile: Tile, camera: Camera) -> None:
        """Stretch tiles of the nearest levels over the gap, out to one that fills it."""
        gap = _rectangle(tile, camera).intersected(QRectF(0, 0, camera.width, camera.height))
        box = (*camera.km(gap.bottomLeft()), *camera.km(gap.topRight()))
        levels = {each.level for each in self._images} - {tile.level}
        found: list[list[Tile]] = []
        for level in sorted(levels, key=lambda level: abs(level - tile.level)):
            if not -_FARTHEST_STAND_IN <= level - tile.level <= _OVERVIEW:
                continue
            needed = self._covering(box, level)
            if held := [each for each in needed if each in self._images]:
                found = [held, *found[-1:]]
            if len(held) == len(needed):
                break
        painter.save()
        painter.setClipRect(gap)
        for each in (each for held in found for each in held):
            painter.drawImage(_rectangle(each, camera), self._images[each])
        painter.restore()

    def _keep(self, job: tuple[Tile, Look], image: QImage) -> None:
        tile, look = job
        if look == self._look:
            self._images[tile] = image
            while len(self._images) > 2 * self._in_use and self.cached_bytes > CACHE_BYTES:
                self._images.popitem(last=False)
            self.changed.emit()

    def _give_up(self, job: tuple[Tile, Look], error: Exception) -> None:
        """Leave the tile blank, so that it is not tried again on every frame."""
        logging.getLogger(__name__).error("Cannot paint %s", job[0], exc_info=error)
        self._keep(job, QImage())


def _rectangle(tile: Tile, camera: Camera) -> QRectF:
    side = TILE * camera.scale / scale_at(tile.level)
    left, top = camera.origin
    return QRectF(left + tile.column * side, top + tile.row * side, side, side)
