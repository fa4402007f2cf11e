"""Between Shapely, NumPy and QPainter."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import pyqtgraph as pg
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPainter, QPainterPath, QPen

from gui.map.camera import Camera

#: Qt's time to stroke a wide line grows much faster than the path, so paths are kept short.
_POINTS_PER_PATH = 150


def pen(colour: QColor | str, width: float, dashes: Sequence[float] = ()) -> QPen:
    """`dashes` are the lengths of dash and gap, in pixels."""
    made = QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashes:
        made.setCapStyle(Qt.PenCapStyle.FlatCap)
        made.setDashPattern([length / width for length in dashes])
    return made


def font(pixels: int, weight: QFont.Weight = QFont.Weight.Normal) -> QFont:
    made = QFont(QGuiApplication.font())
    made.setPixelSize(pixels)
    made.setWeight(weight)
    return made


@cache
def mixed(first: str, second: str, share: float) -> str:
    """`first` with a share of `second`."""
    a, b = (np.array(QColor(colour).getRgb()) for colour in (first, second))
    return QColor(*np.rint(a + (b - a) * share).astype(int).tolist()).name()


def paths_of(
    shapes: np.ndarray, filled: bool = False, size: int = _POINTS_PER_PATH
) -> Iterator[QPainterPath]:
    """Lines or, if `filled`, polygons, gathered into short paths. None is split between two."""
    parts = shapely.get_parts(shapes)
    lines, owners = np.asarray(parts), np.arange(len(parts))
    if filled:
        # With holes running against outlines, the winding rule lets polygons overlap.
        lines, owners = shapely.get_rings(shapely.orient_polygons(parts), return_index=True)
    points, line = shapely.get_coordinates(lines, return_index=True)
    if not len(points):
        return
    goes_on = np.append(line[1:] == line[:-1], False)
    starts = np.flatnonzero(np.diff(owners[line], prepend=-1))
    cuts = starts[np.flatnonzero(np.diff(starts // size, prepend=-1))].tolist()
    for start, end in zip(cuts, [*cuts[1:], len(points)], strict=True):
        x, y = points[start:end].T
        path = pg.arrayToQPath(x, y, connect=goes_on[start:end], finiteCheck=False)
        path.setFillRule(Qt.FillRule.WindingFill)
        yield path


def in_view(shapes: Sequence | np.ndarray, camera: Camera) -> np.ndarray:
    """Shapes in km as pixels, without what is out of sight or too fine to see."""
    flat = shapely.transform(np.array(shapes, dtype=object), camera.pixels)
    cut = shapely.clip_by_rect(flat, -20, -20, camera.width + 20, camera.height + 20)
    return shapely.simplify(cut, 0.4, preserve_topology=False)


def stroke(painter: QPainter, lines: np.ndarray, *pens: QPen) -> None:
    """All the lines with the first pen, then all with the next."""
    paths = list(paths_of(lines, size=1))  # These lines are long, so each gets a path.
    for each in pens:
        for path in paths:
            painter.strokePath(path, each)
