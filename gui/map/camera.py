"""Which part of the world is in view."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF

#: Zoom moves in whole levels, so that tiles are shown pixel for pixel. Four double the scale.
LEVELS_PER_DOUBLING = 4
#: From a continent to a doorway.
FARTHEST, CLOSEST = -16, 52

#: West, south, east and north, in km.
Box = tuple[float, float, float, float]


def scale_at(level: int) -> float:
    """Pixels to the km."""
    return 2 ** (level / LEVELS_PER_DOUBLING)


class Camera(NamedTuple):
    #: The centre, in km.
    x: float = 0.0
    y: float = 0.0
    level: int = 28
    width: int = 1
    height: int = 1
    #: Device pixels to the pixel.
    ratio: float = 1.0

    @property
    def scale(self) -> float:
        return scale_at(self.level)

    @property
    def origin(self) -> tuple[float, float]:
        """The pixel of the point (0, 0), on a whole device pixel to keep tiles sharp."""
        left = self.width / 2 - self.x * self.scale
        top = self.height / 2 + self.y * self.scale
        return round(left * self.ratio) / self.ratio, round(top * self.ratio) / self.ratio

    @property
    def box(self) -> Box:
        return *self.km(QPointF(0, self.height)), *self.km(QPointF(self.width, 0))

    def pixels(self, points: np.ndarray) -> np.ndarray:
        return points * (self.scale, -self.scale) + self.origin

    def pixel(self, x: float, y: float) -> QPointF:
        left, top = self.origin
        return QPointF(left + x * self.scale, top - y * self.scale)

    def km(self, pixel: QPointF) -> tuple[float, float]:
        left, top = self.origin
        return (pixel.x() - left) / self.scale, (top - pixel.y()) / self.scale

    def sees(self, pixels: np.ndarray, margin: float = 20) -> np.ndarray:
        x, y = pixels.T
        return (
            (x > -margin) & (y > -margin) & (x < self.width + margin) & (y < self.height + margin)
        )

    def dragged(self, by: QPointF) -> "Camera":
        return self._replace(x=self.x - by.x() / self.scale, y=self.y + by.y() / self.scale)

    def zoomed(self, levels: int, about: QPointF | None = None) -> "Camera":
        """What lies under the pixel `about` stays there."""
        closer = self._replace(level=min(max(self.level + levels, FARTHEST), CLOSEST))
        if about is None:
            return closer
        return closer.dragged(about - closer.pixel(*self.km(about)))

    def framing(self, points: np.ndarray, closest: int, margin: float = 20) -> "Camera":
        low, high = points.min(axis=0), points.max(axis=0)
        room = np.maximum((self.width - 2 * margin, self.height - 2 * margin), 1)
        scale = (room / np.maximum(high - low, 1e-9)).min()
        level = min(max(math.floor(math.log2(scale) * LEVELS_PER_DOUBLING), FARTHEST), closest)
        x, y = ((low + high) / 2).tolist()
        return self._replace(x=x, y=y, level=level)
