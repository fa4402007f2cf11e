"""Where names go on the base map, at one zoom level.

Positions are world pixels: km times the scale, with y running down. Before a tile is painted,
every name that could touch it is placed or turned down for good. So neighbouring tiles agree, and
no name is cut at an edge.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtGui import QFont, QFontMetricsF

from engine.travel.basemap import AREAS, PLACES, BaseMap, Kind
from gui.map.camera import Box
from gui.map.drawing import font
from gui.map.map_style import TEXTS
from gui.map.turns import give_way

_WIDEST = 240
#: No label, with its padding, reaches farther from its centre.
_REACH = _WIDEST / 2 + 20
_PADDING = 5
#: Pixels between the spots tried along a street, and between two showings of one name.
_STRIDE = 22
_REPEAT = 330
#: Pixels by which a street may stray from its straight label.
_BEND = 3.5


class Label(NamedTuple):
    kind: Kind
    text: str
    x: float
    y: float
    degrees: float
    width: float
    #: The room that it takes, with padding.
    outline: shapely.Polygon


class Labels:
    def __init__(self, base: BaseMap, scale: float) -> None:
        self._base = base
        self._scale = scale
        zoom = math.log2(scale)
        self.fonts = {
            kind: _font(kind, zoom)
            for kind, style in TEXTS.items()
            if style.from_zoom <= zoom < style.to_zoom
        }
        self._placed: list[Label] = []
        self._settled: list[Box] = []

    def touching(self, box: Box) -> list[Label]:
        """The labels that may show within a box of world pixels."""
        window = _grown(box, _REACH)
        if window not in self._settled:
            self._settle(window)
            self._settled.append(window)
        return self._placed_in(window)

    def _placed_in(self, box: Box) -> list[Label]:
        left, top, right, bottom = box
        return [each for each in self._placed if left <= each.x < right and top <= each.y < bottom]

    def _settle(self, window: Box) -> None:
        neighbours = self._placed_in(_grown(window, _REPEAT))
        outlines = [label.outline for label in neighbours]
        shown: dict[str, list[tuple[float, float]]] = {}
        for label in neighbours:
            shown.setdefault(label.text, []).append((label.x, label.y))
        for kind in self.fonts:
            for text, width, (x, y, degrees) in self._candidates(kind, window):
                if any(math.dist((x, y), other) < _REPEAT for other in shown.get(text, ())):
                    continue
                outline = _outline(x, y, degrees, width, self.fonts[kind].pixelSize())
                if not shapely.intersects(outline, outlines).any():
                    self._placed.append(Label(kind, text, x, y, degrees, width, outline))
                    outlines.append(outline)
                    shown.setdefault(text, []).append((x, y))

    def _candidates(self, kind: Kind, window: Box) -> Iterator[tuple[str, float, list[float]]]:
        """Spots within `window` that no earlier window held, those of the largest shapes first."""
        left, top, right, bottom = (edge / self._scale for edge in window)
        layer, metrics = self._base[kind], QFontMetricsF(self.fonts[kind])
        near = layer.near((left, -bottom, right, -top))
        near = near[layer.names[near] != ""]
        shapes = layer.shapes[near]
        sizes = np.sqrt(shapely.area(shapes)) if kind in AREAS else shapely.length(shapes)
        rooms = sizes * self._scale + (_WIDEST if kind in PLACES else 0)
        earlier = [box for box in self._settled if _overlap(box, window)]
        for index in np.argsort(-rooms, kind="stable")[: np.count_nonzero(rooms > 30)]:
            give_way()
            text = layer.names[near[index]]
            width = metrics.horizontalAdvance(text)
            if width > min(_WIDEST, rooms[index] * (1.3 if kind in AREAS else 1)):
                continue
            spots = self._spots(kind, shapes[index], width)
            fresh = _within(spots, window)
            for box in earlier:
                fresh &= ~_within(spots, box)
            for spot in spots[fresh].tolist():
                yield text, width, spot

    def _spots(self, kind: Kind, shape: shapely.Geometry, width: float) -> np.ndarray:
        """Rows of x, y and degrees."""
        if kind in AREAS or kind in PLACES:
            centre = shape.centroid if shape.contains(shape.centroid) else shape.point_on_surface()
            return np.array([[centre.x * self._scale, -centre.y * self._scale, 0.0]])
        return _along(shapely.get_coordinates(shape) * (self._scale, -self._scale), width)


def _along(points: np.ndarray, width: float) -> np.ndarray:
    """The spots where a line is straight enough for a label, from its middle outwards."""
    line = points[:, 0] + 1j * points[:, 1]
    run = np.concatenate([[0], np.abs(np.diff(line)).cumsum()])
    steps = np.arange(1, int((run[-1] - width) / 2 // _STRIDE) + 1) * _STRIDE
    middles = run[-1] / 2 + np.concatenate([[0], np.column_stack([steps, -steps]).ravel()])
    samples = np.interp(middles[:, None] + np.linspace(-width / 2, width / 2, 5), run, line)
    chords = samples[:, -1] - samples[:, 0]
    centres = samples.mean(axis=1)
    aside = ((samples - centres[:, None]) * np.exp(-1j * np.angle(chords))[:, None]).imag
    straight = (np.abs(aside).max(axis=1) < _BEND) & (np.abs(chords) > 0.9 * width)
    upright = (np.angle(chords, deg=True) + 90) % 180 - 90
    return np.column_stack([centres.real, centres.imag, upright])[straight]


def _font(kind: Kind, zoom: float) -> QFont:
    style = TEXTS[kind]
    made = font(style.pixels + (zoom >= 10) + (zoom >= 11), style.weight)
    made.setItalic(style.italic)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    if style.capitals:
        made.setCapitalization(QFont.Capitalization.AllUppercase)
        made.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 1.2)
    return made


def _outline(x: float, y: float, degrees: float, width: float, height: float) -> shapely.Polygon:
    along, across = width / 2 + _PADDING, 1j * (height / 2 + _PADDING)
    corners = np.array([along + across, along - across, -along - across, across - along])
    turned = corners * np.exp(1j * math.radians(degrees))
    return shapely.polygons(np.column_stack([turned.real + x, turned.imag + y]))


def _grown(box: Box, by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by


def _overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def _within(spots: np.ndarray, box: Box) -> np.ndarray:
    x, y = spots[:, 0], spots[:, 1]
    return (x >= box[0]) & (y >= box[1]) & (x < box[2]) & (y < box[3])
