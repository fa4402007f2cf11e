"""What is written along a map's edges: the scale and the attribution."""

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from engine.shift.views.units import KM_PER_MILE, Units
from gui.map.backdrop import round_down
from gui.map.camera import Camera
from gui.map.drawing import font, pen
from gui.theme import Palette

ATTRIBUTION = "© OpenStreetMap contributors"
PLATE_HEIGHT = 18
_LONGEST_BAR = 110
_FEET_PER_MILE = 5280


def scale_bar(pixels_per_km: float, units: Units) -> tuple[float, str]:
    """A round distance, as pixels and as words."""
    if units is Units.MILES:
        pixels_per_unit, name, parts = pixels_per_km * KM_PER_MILE, "ft", _FEET_PER_MILE
    else:
        pixels_per_unit, name, parts = pixels_per_km, "m", 1000
    if pixels_per_unit <= _LONGEST_BAR:
        name = units.value
    else:
        pixels_per_unit /= parts
    amount = round_down(_LONGEST_BAR / pixels_per_unit)
    return amount * pixels_per_unit, f"{amount:,g} {name}"


def paint_scale(painter: QPainter, camera: Camera, units: Units, colours: Palette) -> None:
    length, words = scale_bar(camera.scale, units)
    corner = QPointF(0, camera.height - PLATE_HEIGHT)
    left = paint_plate(painter, words, corner, colours, room_after=length + 8) + 0.5
    base = camera.height - 5.5
    ends = [(left, base - 5), (left, base), (left + length, base), (left + length, base - 5)]
    painter.setPen(pen(colours.map_label, 1.2))
    painter.drawPolyline([QPointF(*end) for end in ends])


def paint_attribution(painter: QPainter, camera: Camera, colours: Palette) -> None:
    corner = QPointF(camera.width - _width(ATTRIBUTION), camera.height - PLATE_HEIGHT)
    paint_plate(painter, ATTRIBUTION, corner, colours)


def paint_plate(
    painter: QPainter, words: str, corner: QPointF, colours: Palette, room_after: float = 0
) -> float:
    """Small words on a plain ground. Returns their width."""
    box, ground = QRectF(corner, QSizeF(_width(words), PLATE_HEIGHT)), QColor(colours.panel)
    ground.setAlphaF(0.9)
    painter.fillRect(box.adjusted(0, 0, room_after, 0), ground)
    painter.setFont(font(10))
    painter.setPen(QColor(colours.map_label))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, words)
    return box.width()


def _width(words: str) -> float:
    return round(QFontMetricsF(font(10)).horizontalAdvance(words)) + 14
