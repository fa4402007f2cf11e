"""Markers and tags, each painted once and then only copied.

A pickup points up and a drop-off down, as on the timeline. Each state has a shape of its own as
well as a colour.
"""

import math
from collections.abc import Callable
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPainterPath, QPolygonF

from gui import theme
from gui.map.drawing import font, pen

HEADINGS = 48
_LONGEST_TAG = 220


class Mark(IntEnum):
    """A request's next stop. The later ones are drawn on top."""

    DROPOFF = 0
    PICKUP = 1
    AT_RISK = 2
    LATE = 3
    PENDING = 4


class Sprite(NamedTuple):
    image: QImage
    width: float
    height: float


#: Paints about the point (0, 0).
Shape = Callable[..., None]


class Sprites:
    """For one palette and one screen."""

    def __init__(self, ratio: float) -> None:
        self.look = (theme.palette(), ratio)
        self._ratio = ratio
        self._made = lru_cache(maxsize=4000)(self._make)
        self.tag = lru_cache(maxsize=1000)(self._tag)

    def vehicle(self, heading: int | None, load: int, small: bool, chosen: bool = False) -> Sprite:
        """`heading` counts `HEADINGS` clockwise from east; a vehicle that stands has none."""
        if small:
            return self._made(18, 18, _small_vehicle, heading, load > 0)
        return self._made(46, 46, _vehicle, heading, load, chosen)

    def mark(self, mark: Mark, small: bool = False) -> Sprite:
        side = 12 if small else 28
        return self._made(side, side, _mark, mark, small)

    def stop(self, text: str, colour: str, solid: bool) -> Sprite:
        width = max(19, math.ceil(QFontMetricsF(_bold(11)).horizontalAdvance(text)) + 10)
        return self._made(width + 5, 24, _stop, text, width, colour, solid)

    def sign(self, shape: Shape) -> Sprite:
        return self._made(24, 24, shape)

    def _tag(self, text: str, fill: str = "panel", ink: str = "text") -> Sprite:
        metrics = QFontMetricsF(font(11, QFont.Weight.Medium))
        text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, _LONGEST_TAG)
        width = 2 * math.ceil(metrics.horizontalAdvance(text) / 2) + 12
        return self._make(width + 2, 20, _tag, text, width, fill, ink)

    def _make(self, width: int, height: int, shape: Shape, *details: Any) -> Sprite:
        size = math.ceil(width * self._ratio), math.ceil(height * self._ratio)
        image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(self._ratio)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(width / 2, height / 2)
            shape(painter, *details)
        return Sprite(image, width, height)


def put(painter: QPainter, sprite: Sprite, x: float, y: float) -> None:
    """With its centre at a pixel."""
    painter.drawImage(QPointF(x - sprite.width / 2, y - sprite.height / 2), sprite.image)


def post(painter: QPainter) -> None:
    _body(painter, _box(15, 15, 4), "panel", "muted", 1.2)
    _write(painter, "P", 10, "muted")


def hub(painter: QPainter) -> None:
    shed = _polygon((0, -1.05), (1, -0.4), (1, 0.85), (-1, 0.85), (-1, -0.4), size=9.5)
    _body(painter, shed, "panel", "text", 1.4)
    _write(painter, "H", 10, "text")


def no_entry(painter: QPainter) -> None:
    _body(painter, _disc(8.5), "late")
    painter.fillPath(_box(11, 3.4, 1), theme.colour("on_accent"))


def spot(painter: QPainter) -> None:
    _body(painter, _disc(8), "text")
    painter.fillPath(_disc(3), theme.colour("panel"))


def corner(painter: QPainter) -> None:
    _body(painter, _disc(4), "panel", "accent", 2)


def _vehicle(painter: QPainter, heading: int | None, load: int, chosen: bool) -> None:
    colour, radius = ("accent", 11.5) if chosen else ("vehicle", 9.5)
    if chosen:
        painter.fillPath(_disc(21), theme.colour("accent", 0.2))
    if heading is not None:
        # The arrow stands apart from the disc: joined, the two would read as a pin in the map.
        painter.save()
        painter.rotate(heading * 360 / HEADINGS)
        _body(
            painter, _polygon((1.0, -0.75), (1.85, 0), (1.0, 0.75), (1.25, 0), size=radius), colour
        )
        painter.restore()
    _body(painter, _disc(radius), colour)
    if load:
        _write(painter, str(load), 11 if load < 100 else 8, "on_accent")
    else:
        painter.fillPath(_disc(radius - 4), theme.colour("on_accent"))


def _small_vehicle(painter: QPainter, heading: int | None, loaded: bool) -> None:
    outline = _disc(3.8)
    if heading is not None:
        painter.rotate(heading * 360 / HEADINGS)
        outline = _polygon((6.5, 0), (-5, 4.6), (-2.5, 0), (-5, -4.6))
    _body(painter, outline, "vehicle" if loaded else "map_halo", "vehicle", 1.2, halo=2.8)


def _mark(painter: QPainter, mark: Mark, small: bool) -> None:
    if small:
        painter.scale(0.5, 0.5)
    if mark is Mark.PENDING:
        if not small:
            painter.fillPath(_disc(14), theme.colour("accent", 0.2))
        _body(painter, _disc(8.5), "accent")
        painter.fillPath(_triangle(4.8), theme.colour("on_accent"))
    elif mark is Mark.AT_RISK:
        _body(painter, _polygon((0, -1), (1, 0), (0, 1), (-1, 0), size=9.5), "at_risk")
        _write(painter, "!", 11, "on_accent")
    elif mark is Mark.LATE:
        _body(painter, _box(16, 16, 3), "late")
        painter.setPen(pen(theme.colour("on_accent"), 1.4))
        painter.drawPath(_disc(5))
        painter.drawPolyline([QPointF(0, -2.6), QPointF(0, 0), QPointF(2, 1.2)])
    else:
        _body(painter, _triangle(7.5 if mark is Mark.PICKUP else -7.5), "on_time")


def _stop(painter: QPainter, text: str, width: int, colour: str, solid: bool) -> None:
    _body(painter, _box(width, 19, 9.5), colour if solid else "panel", colour, 1.6, halo=4)
    _write(painter, text, 11, "on_accent" if solid else colour)


def _tag(painter: QPainter, text: str, width: int, fill: str, ink: str) -> None:
    outline = _box(width + 1, 19, 5)
    painter.fillPath(outline, theme.colour(fill, 0.96))
    painter.strokePath(outline, pen(theme.colour("border" if fill == "panel" else fill), 1))
    _write(painter, text, 11, ink, QFont.Weight.Medium)


def _body(
    painter: QPainter,
    outline: QPainterPath,
    fill: str,
    edge: str = "",
    edge_width: float = 0,
    halo: float = 3.2,
) -> None:
    painter.strokePath(outline, pen(QColor(theme.palette().map_halo), halo))
    painter.fillPath(outline, theme.colour(fill))
    if edge:
        painter.strokePath(outline, pen(theme.colour(edge), edge_width))


def _write(
    painter: QPainter, text: str, pixels: int, ink: str, weight: QFont.Weight = QFont.Weight.Bold
) -> None:
    painter.setFont(font(pixels, weight))
    painter.setPen(theme.colour(ink))
    metrics = QFontMetricsF(painter.font())
    painter.drawText(QPointF(-metrics.horizontalAdvance(text) / 2, metrics.capHeight() / 2), text)


def _bold(pixels: int) -> QFont:
    return font(pixels, QFont.Weight.Bold)


def _disc(radius: float) -> QPainterPath:
    return _box(2 * radius, 2 * radius, radius)


def _box(width: float, height: float, corner: float) -> QPainterPath:
    path = QPainterPath()
    path.addRoundedRect(QRectF(-width / 2, -height / 2, width, height), corner, corner)
    return path


def _triangle(size: float) -> QPainterPath:
    """Pointing up or, with a negative size, down."""
    return _polygon((0, -1), (0.95, 0.65), (-0.95, 0.65), size=size)


def _polygon(*corners: tuple[float, float], size: float = 1) -> QPainterPath:
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(x * size, y * size) for x, y in corners]))
    path.closeSubpath()
    return path
