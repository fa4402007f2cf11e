"""How each span of a lane is drawn. Shape tells them apart as well as colour."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPen, QPolygonF

from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.shift.views.punctuality import Punctuality
from engine.shift.views.timeline import Activity
from gui import theme
from gui.theme.icons import icon
from gui.widgets.card_painter import mark_icon

ACTIVITY_NAMES = {
    Activity.EMPTY: tr("Driving empty"),
    Activity.LOADED: tr("Loaded"),
    Activity.WAITING: tr("Waiting"),
    Activity.SERVICE: tr("Service"),
    Activity.BREAK: tr("Break"),
    Activity.OFF_SHIFT: tr("Off shift"),
    Activity.DELAYED: tr("Delayed"),
    Activity.BROKEN_DOWN: tr("Broken down"),
}

#: A block's height, as a share of its lane's, and its colour.
_LOOKS = {
    Activity.EMPTY: (0.14, "disabled"),
    Activity.LOADED: (0.36, "driving_loaded"),
    Activity.WAITING: (0.0, "muted"),
    Activity.SERVICE: (0.68, "driving_empty"),
    Activity.BREAK: (0.68, "practice"),
    Activity.OFF_SHIFT: (0.9, "disabled"),
    Activity.DELAYED: (0.68, "at_risk"),
    Activity.BROKEN_DOWN: (0.68, "late"),
}
_TROUBLE = {
    Activity.DELAYED: Qt.BrushStyle.FDiagPattern,
    Activity.BROKEN_DOWN: Qt.BrushStyle.DiagCrossPattern,
}

_SHAPES = {
    "pickup": ((0, -5), (5, 4), (-5, 4)),
    "dropoff": ((0, 5), (5, -4), (-5, -4)),
    "visit": ((0, -5.5), (5, 0), (0, 5.5), (-5, 0)),
}
_POLYGONS = {name: QPolygonF([QPointF(*p) for p in points]) for name, points in _SHAPES.items()}


def paint_block(
    painter: QPainter, activity: Activity, area: QRectF, tone: str = "", ghost: bool = False
) -> None:
    """`area` has the lane's full height."""
    share, usual = _LOOKS[activity]
    colour = theme.colour(tone or usual)
    margin = area.height() * (1 - share) / 2
    block = area.adjusted(0, margin, 0, -margin)
    if activity is Activity.WAITING:
        painter.setPen(QPen(colour, 1.5, Qt.PenStyle.DotLine, Qt.PenCapStyle.FlatCap))
        painter.drawLine(block.topLeft(), block.topRight())
    elif activity is Activity.OFF_SHIFT:
        painter.fillRect(block, theme.colour(usual, 0.14))
        painter.fillRect(block, QBrush(theme.colour(usual, 0.6), Qt.BrushStyle.BDiagPattern))
    elif activity in _TROUBLE:
        painter.fillRect(block, theme.colour(usual, 0.1))
        painter.fillRect(block, QBrush(theme.colour(usual, 0.6), _TROUBLE[activity]))
    elif ghost and activity is not Activity.BREAK:
        painter.setPen(QPen(colour, 1, Qt.PenStyle.DashLine))
        painter.setBrush(theme.colour(tone or usual, 0.35 if activity is Activity.LOADED else 0.08))
        painter.drawRect(block)
    elif activity is Activity.BREAK:
        painter.setPen(QPen(colour, 1))
        painter.setBrush(QBrush(colour, Qt.BrushStyle.Dense6Pattern))
        painter.drawRoundedRect(block, 3, 3)
    else:
        painter.fillRect(block, colour)


def paint_incident(painter: QPainter, mark: Line, centre: QPointF) -> QRectF:
    """Returns the area that it covers."""
    area = QRectF(centre.x() - 9, centre.y() - 9, 18, 18)
    painter.setPen(QPen(theme.colour(mark.tone), 1))
    painter.setBrush(theme.colour("panel"))
    painter.drawRoundedRect(area, 4, 4)
    mark_icon(mark).paint(painter, area.adjusted(2, 2, -2, -2).toRect())
    return area


def paint_tie(painter: QPainter, forced: bool, stop: QPointF) -> None:
    """At the shoulder of a stop that is pinned, or forced against a rule."""
    symbol, size = (mark_icon(Line("forced", "late")), 14) if forced else (icon("pin", "text"), 10)
    symbol.paint(painter, QRectF(stop.x() + 5, stop.y() - 11, size, size).toRect())


def paint_stop(
    painter: QPainter, stop: str, punctuality: Punctuality, centre: QPointF, tone: str = ""
) -> None:
    """A stop at risk is ringed, and a late one is cut out of a disc."""
    fill = theme.colour(tone or "text")
    painter.save()
    painter.translate(centre)
    if punctuality is not Punctuality.ON_TIME:
        late = punctuality is Punctuality.LATE
        painter.setPen(QPen(theme.colour(punctuality), 1.5))
        painter.setBrush(theme.colour("late" if late else "panel"))
        painter.drawEllipse(QPointF(), 7, 7)
        painter.scale(0.8, 0.8)
        painter.translate(0, 1 if stop == "dropoff" else 0)
        fill = theme.colour("on_accent" if late else punctuality)
        painter.setPen(Qt.PenStyle.NoPen)
    else:
        painter.setPen(QPen(theme.colour("panel"), 1))
    painter.setBrush(fill)
    painter.drawPolygon(_POLYGONS[stop])
    painter.restore()
