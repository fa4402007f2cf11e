"""What is written along the map's lower edge: the scale and the attribution."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF

from engine.shift.views.units import KM_PER_MILE, Units
from gui import theme
from gui.map.backdrop import round_down
from gui.map.drawing import font, pen
from gui.map.frame import Frame

ATTRIBUTION = "© OpenStreetMap contributors"
_LONGEST_BAR = 110
_FEET_PER_MILE = 5280
_HEIGHT = 18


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


def paint_scale(frame: Frame, units: Units) -> None:
    length, words = scale_bar(frame.camera.scale, units)
    _paint_plate(frame, words, room_after=length + 8)
    left, base = _width(words), frame.camera.height - 5.5
    ends = [(left, base - 5), (left, base), (left + length, base), (left + length, base - 5)]
    frame.painter.setPen(pen(theme.colour("map_label"), 1.2))
    frame.painter.drawPolyline([QPointF(*end) for end in ends])


def paint_attribution(frame: Frame) -> None:
    _paint_plate(frame, ATTRIBUTION, left=frame.camera.width - _width(ATTRIBUTION))


def _width(words: str) -> float:
    return round(QFontMetricsF(font(10)).horizontalAdvance(words)) + 14.5


def _paint_plate(frame: Frame, words: str, left: float = 0, room_after: float = 0) -> None:
    box = QRectF(left, frame.camera.height - _HEIGHT, _width(words), _HEIGHT)
    frame.painter.fillRect(box.adjusted(0, 0, room_after, 0), theme.colour("panel", 0.85))
    frame.painter.setFont(font(10))
    frame.painter.setPen(theme.colour("map_label"))
    frame.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, words)
