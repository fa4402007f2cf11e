"""One painting of the map: what its layers draw with, and what they leave to be clicked."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from gui.desk_model import Selection
from gui.map.camera import Camera
from gui.map.sprites import Sprite, Sprites, put

#: The opacity of all that is not selected, while something is.
FADED = 0.38
_CLICK_PIXELS = 13


class Targets:
    """What can be clicked, as it was last drawn."""

    def __init__(self) -> None:
        self._groups: list[tuple[np.ndarray, Sequence[str], Callable[[str], Selection]]] = []

    def add_requests(self, pixels: np.ndarray, ids: Sequence[str]) -> None:
        self._groups.append((pixels, ids, lambda key: Selection("request", key)))

    def add_vehicles(self, pixels: np.ndarray, ids: Sequence[str]) -> None:
        self._groups.append((pixels, ids, lambda key: Selection("vehicle", key)))

    def at(self, pixel: QPointF) -> list[Selection]:
        """The nearest first and, of those as near, the topmost."""
        found = []
        for pixels, ids, selection in reversed(self._groups):
            distances = np.hypot(*(pixels - (pixel.x(), pixel.y())).T)
            for index in np.flatnonzero(distances < _CLICK_PIXELS).tolist():
                found.append((distances[index] // 4, selection(ids[index])))
        return list(dict.fromkeys(each for _, each in sorted(found, key=lambda pair: pair[0])))


class Frame:
    def __init__(self, painter: QPainter, camera: Camera, sprites: Sprites) -> None:
        self.painter = painter
        self.camera = camera
        self.sprites = sprites
        self.targets = Targets()
        self._taken: list[QRectF] = []

    def put(self, sprite: Sprite, x: float, y: float) -> None:
        put(self.painter, sprite, x, y)

    def keep_clear(self, x: float, y: float, radius: float = 10) -> None:
        """No tag will cover this."""
        self._taken.append(QRectF(x - radius, y - radius, 2 * radius, 2 * radius))

    def tag(self, sprite: Sprite, x: float, y: float, gap: float = 14, must: bool = False) -> None:
        """Put a tag beside a point, on a side where there is room."""
        across, down = gap + sprite.width / 2, gap + sprite.height / 2
        view = QRectF(0, 0, self.camera.width, self.camera.height)
        box = QRectF(0, 0, sprite.width, sprite.height)
        for dx, dy in ((across, 0), (-across, 0), (0, -down), (0, down)):
            box.moveCenter(QPointF(x + dx, y + dy))
            if view.contains(box) and not any(map(box.intersects, self._taken)):
                break
        else:
            if not must or not view.contains(x, y):
                return
            box.moveCenter(QPointF(x, y - down))
            box.moveLeft(max(0, min(box.left(), view.right() - box.width())))
        self._taken.append(box)
        self.painter.drawImage(box.topLeft(), sprite.image)
