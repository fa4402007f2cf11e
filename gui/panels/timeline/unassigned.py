"""The lane of work that has no vehicle."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from engine.model import Status
from engine.shift.records import RequestRecord
from engine.shift.views.punctuality import deadline_of
from gui import theme
from gui.desk_model import DeskModel
from gui.theme.style import font

_CENTRED = Qt.AlignmentFlag.AlignCenter


def paint_unassigned(
    painter: QPainter, model: DeskModel, lane: QRectF, x: Callable[[float], float]
) -> dict[str, QRectF]:
    """A chip for each, from when it is ready or as soon after as there is room. Returns them."""
    state, selected = model.state, model.selected_request
    waiting = [state.requests[key] for key in (*state.unassigned, *state.pending)]
    waiting.sort(key=lambda record: record.request.ready)
    painter.setFont(font(11))
    chips: dict[str, QRectF] = {}
    free = 0.0
    for record in waiting:
        request = record.request
        name = request.id if record.status is Status.PENDING else f"! {request.id}"
        width = min(90, painter.fontMetrics().horizontalAdvance(name) + 12)
        left = max(free, min(x(request.ready), lane.right() - width - 48))
        chip = QRectF(left, lane.top() + 3, width, lane.height() - 7)
        if chip.right() > lane.right() - 44:
            painter.setPen(theme.colour("muted"))
            rest = QRectF(free, lane.top(), 44, lane.height())
            painter.drawText(rest, _CENTRED, f"+{len(waiting) - len(chips)}")
            break
        if request.id == selected and (deadline := deadline_of(request)) is not None:
            span = QRectF(chip.right(), lane.bottom() - 3, 0, 2)
            span.setRight(max(chip.right(), x(deadline)))
            painter.fillRect(span, theme.colour("accent"))
        paint_chip(painter, name, chip, _tone(record), request.id == selected)
        chips[request.id], free = chip, chip.right() + 3
    return chips


def _tone(record: RequestRecord) -> str:
    return "accent" if record.status is Status.PENDING and not record.overdue else "late"


def paint_chip(painter: QPainter, text: str, chip: QRectF, tone: str, filled: bool) -> None:
    painter.setPen(QPen(theme.colour(tone), 1))
    painter.setBrush(theme.colour(tone if filled else "panel"))
    painter.drawRoundedRect(chip.adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
    painter.setPen(theme.colour("on_accent" if filled else tone))
    text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideLeft, int(chip.width()))
    painter.drawText(chip, _CENTRED, text)
