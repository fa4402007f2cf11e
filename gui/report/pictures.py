"""A report's charts and map, painted the same way on the screen and on paper."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from engine.model import Status
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.studies.report import Report
from engine.studies.report.measures import Spread
from engine.studies.report.sections import period_name
from gui.map.backdrop import round_down
from gui.map.ground import Ground
from gui.map.spots import Spots
from gui.theme import Palette
from gui.theme.style import font

_Align = Qt.AlignmentFlag
_AXIS, _TITLE, _TICKS = 34, 26, 18


class Bars(NamedTuple):
    name: str
    tone: str
    values: Sequence[float]


class Chart(NamedTuple):
    title: str
    labels: Sequence[str]
    #: The first at the bottom.
    stack: Sequence[Bars]


def charts_of(report: Report, units: Units) -> list[Chart]:
    periods, labels = report.periods, [period_name(report, each) for each in report.periods]
    late = np.array([sum(trip.late > 0 for trip in each.trips) for each in periods])
    served = np.array([len(each.trips) for each in periods])
    rejected = [sum(r.status is Status.REJECTED for r in each.records) for each in periods]
    waits = [Spread.of(trip.wait for trip in each.trips) for each in periods]
    median = np.array([spread.median or 0.0 for spread in waits])
    ninetieth = np.array([spread.ninetieth or 0.0 for spread in waits])

    def driven(loaded: bool) -> list[float]:
        kms = (sum(leg.km for leg in each.legs if leg.loaded == loaded) for each in periods)
        return [units.from_km(km) for km in kms]

    stacks = {
        tr("Requests"): [
            Bars(tr("on time"), "accent", (served - late).tolist()),
            Bars(tr("late"), "at_risk", late.tolist()),
            Bars(tr("rejected"), "late", rejected),
        ],
        tr("Wait, min"): [
            Bars(tr("median"), "accent", median.tolist()),
            Bars(tr("90%"), "driving_empty", (ninetieth - median).tolist()),
        ],
        tr("Driven, {unit}").format(unit=units.value): [
            Bars(tr("loaded"), "accent", driven(loaded=True)),
            Bars(tr("empty"), "driving_empty", driven(loaded=False)),
        ],
    }
    return [Chart(title, labels, stack) for title, stack in stacks.items()]


def outcomes_on(ground: Ground, report: Report) -> list[Spots]:
    """Each request at its first place."""
    records = report.state.requests.values()
    on_time = [trip.record for trip in report.trips if not trip.late]
    late = [trip.record for trip in report.trips if trip.late]
    lost = [r for r in records if not r.status.is_open and r.status is not Status.SERVED]
    return [
        Spots(name, ground.points(r.origin or r.request.first.place for r in group), tone, sign)
        for name, group, tone, sign in (
            (tr("On time"), on_time, "accent", "●"),
            (tr("Late"), late, "at_risk", "■"),
            (tr("Not served"), lost, "late", "◆"),
        )
    ]


def paint_chart(painter: QPainter, area: QRectF, chart: Chart, colours: Palette) -> None:
    _paint_title(painter, area, chart, colours)
    plot = area.adjusted(_AXIS, _TITLE, 0, -_TICKS)
    tops = np.cumsum([bars.values for bars in chart.stack], axis=0)
    highest = max(float(tops.max()), 2.0)
    step = round_down(highest / 2)
    per_unit, slot = plot.height() / highest, plot.width() / len(chart.labels)
    for value in np.arange(0, highest + 1e-9, step).tolist():
        level = plot.bottom() - value * per_unit
        painter.setPen(QColor(colours.border))
        painter.drawLine(QLineF(plot.left(), level, plot.right(), level))
        painter.setPen(QColor(colours.muted))
        box = QRectF(area.left(), level - 8, _AXIS - 5, 16)
        words = f"{value / 1000:g}k" if step >= 1000 else f"{value:g}"
        painter.drawText(box, _Align.AlignRight | _Align.AlignVCenter, words)
    thickness = min(0.76 * slot, 44)
    for bars, top in zip(chart.stack, tops.tolist(), strict=True):
        for at, value in enumerate(bars.values):
            left = plot.left() + (at + 0.5) * slot - thickness / 2
            bar = QRectF(left, plot.bottom() - top[at] * per_unit, thickness, value * per_unit)
            if value:
                painter.fillRect(bar, QColor(getattr(colours, bars.tone)))
    room = max(map(QFontMetricsF(font(10)).horizontalAdvance, chart.labels)) + 10
    for at in range(0, len(chart.labels), math.ceil(room / max(slot, 0.1))):
        box = QRectF(plot.left() + (at + 0.5) * slot - room / 2, plot.bottom(), room, _TICKS)
        if box.right() <= area.right() + 5:
            painter.drawText(box, _Align.AlignCenter, chart.labels[at])


def _paint_title(painter: QPainter, area: QRectF, chart: Chart, colours: Palette) -> None:
    line = QRectF(area.left(), area.top(), area.width(), 16)
    painter.setFont(font(12, strong=True))
    painter.setPen(QColor(colours.text))
    painter.drawText(line, _Align.AlignVCenter, chart.title)
    painter.setFont(font(10))
    painter.setPen(QColor(colours.muted))
    for bars in reversed(chart.stack):
        painter.drawText(line, _Align.AlignRight | _Align.AlignVCenter, bars.name)
        right = line.right() - QFontMetricsF(font(10)).horizontalAdvance(bars.name)
        key = QRectF(right - 11, line.top() + 4, 8, 8)
        painter.fillRect(key, QColor(getattr(colours, bars.tone)))
        line.setRight(right - 18)
