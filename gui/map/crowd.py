"""Drawing thousands of markers in one call.

A call for each would be several times as slow, and each could hand the interpreter to the engine.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPixmap

from gui.map.sprites import Sprite

#: A fragment is a centre, a part of the picture, two scales, a rotation and an opacity.
_CENTRE, _PART_LEFT, _REST, _OPACITY = slice(0, 2), 2, slice(3, 9), 9


class Crowd:
    """Markers that each look like one of some sprites, which are all of one size."""

    def __init__(self, looks: Sequence[Sprite]) -> None:
        first = looks[0].image
        self._ratio, self._size = first.devicePixelRatio(), np.array(first.size().toTuple())
        width, height = first.width(), first.height()
        self._strip = QPixmap(width * len(looks), height)
        self._strip.fill(Qt.GlobalColor.transparent)
        with QPainter(self._strip) as painter:
            for at, look in enumerate(looks):
                painter.drawImage(QRect(at * width, 0, width, height), look.image)

    def put(
        self, painter: QPainter, pixels: np.ndarray, looks: ArrayLike = 0, opacity: ArrayLike = 1
    ) -> None:
        """Centred on these pixels. `looks` and `opacity` are one for all, or one for each."""
        if not len(pixels):
            return
        ratio, size = self._ratio, self._size
        fragments = PrimitiveArray(QPainter.PixmapFragment, 10)
        fragments.resize(len(pixels))
        table = fragments.ndarray()
        table[:, _CENTRE] = (np.rint(pixels * ratio - size / 2) + size / 2) / ratio
        table[:, _PART_LEFT] = size[0] * np.asarray(looks)
        table[:, _REST] = (0, *size, 1 / ratio, 1 / ratio, 0)
        table[:, _OPACITY] = opacity
        arguments: list[Any] = [*fragments.drawargs(), self._strip]
        painter.drawPixmapFragments(*arguments)
