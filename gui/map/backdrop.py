"""What lies under the shift: the base map or, without one, a grid."""

import gc
import math
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QLineF, QObject, Signal
from PySide6.QtGui import QPainter

from engine.shift.views.language import tr
from engine.travel import Projection
from engine.travel.basemap import BaseMap, open_base_map, unpack
from gui import theme
from gui.map.camera import Camera
from gui.map.drawing import mixed, pen
from gui.map.jobs import Jobs
from gui.map.tiles import Tiles


class _Cancelled(Exception):
    pass


class Backdrop(QObject):
    changed = Signal()
    loaded = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.tiles: Tiles | None = None
        self._problem = ""
        self._share = 0.0
        self._closing = False
        self._jobs = Jobs(self)
        self._jobs.done.connect(self._show)
        self._jobs.failed.connect(self._fail)

    def load(self, source: Path | bytes, projection: Projection) -> None:
        """From an extract, or from the bytes that a shift log holds."""
        self._jobs.want({projection: partial(self._read, source, projection)})

    @property
    def loading(self) -> bool:
        return self._jobs.busy

    @property
    def busy(self) -> bool:
        return self.loading or (self.tiles is not None and self.tiles.jobs.busy)

    @property
    def status(self) -> str:
        """Why the streets are not shown, if they should be."""
        if self.loading:
            return tr("Drawing the map… {share:.0%}").format(share=self._share)
        return self._problem

    def _read(self, source: Path | bytes, projection: Projection) -> BaseMap:
        base = unpack(source) if isinstance(source, bytes) else open_base_map(source, self._note)
        return base.flattened(projection)

    def _note(self, task: str, share: float) -> None:
        if self._closing:
            raise _Cancelled
        self._share = share

    def _show(self, job: object, base: BaseMap) -> None:
        if self.tiles is not None:
            self.tiles.jobs.close()
        # Going over a town's shapes would stall the window for 100 ms at each full collection.
        gc.freeze()
        self._problem = ""
        self.tiles = Tiles(base, self)
        self.tiles.changed.connect(self.changed)
        self.loaded.emit()
        self.changed.emit()

    def _fail(self, job: object, error: Exception) -> None:
        self._problem = tr("The streets cannot be shown: {reason}").format(reason=error)
        self.changed.emit()

    def paint(self, painter: QPainter, camera: Camera) -> None:
        if self.tiles is None:
            _paint_grid(painter, camera)
        else:
            self.tiles.paint(painter, camera)

    def close(self) -> None:
        self._closing = True
        self._jobs.close(wait=False)
        if self.tiles is not None:
            self.tiles.jobs.close()
            gc.unfreeze()


def round_down(amount: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(amount))
    return power * max(digit for digit in (1, 2, 5) if digit == 1 or digit * power <= amount)


def _paint_grid(painter: QPainter, camera: Camera) -> None:
    colours = theme.palette()
    painter.fillRect(0, 0, camera.width, camera.height, theme.colour("land"))
    painter.setPen(pen(mixed(colours.land, colours.map_label, 0.09), 0))
    step = round_down(120 / camera.scale)
    west, south, east, north = camera.box
    for x in np.arange(math.ceil(west / step), east / step) * step:
        left = camera.pixel(x, 0).x()
        painter.drawLine(QLineF(left, 0, left, camera.height))
    for y in np.arange(math.ceil(south / step), north / step) * step:
        top = camera.pixel(0, y).y()
        painter.drawLine(QLineF(0, top, camera.width, top))
