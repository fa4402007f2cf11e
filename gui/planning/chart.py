"""One of an answer's charts."""

import math

import numpy as np
import pyqtgraph
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from engine.shift.views.units import Units
from engine.studies.planning.answer import Axis, Chart, Mark, Series
from engine.studies.planning.tables import unit_of
from engine.studies.report.table import Measure
from gui import theme
from gui.theme.style import font
from gui.widgets.layouts import STRETCH, column, row
from gui.widgets.text import Label, ShortLabel

#: About so many ticks on an axis of numbers.
_TICKS = 5
#: With more points than this, a line has no dots.
_MOST_DOTS = 30
_NAME_PIXELS = 50


class ChartView(QWidget):
    """It is drawn once, in the present theme."""

    def __init__(self, chart: Chart, units: Units, currency: str) -> None:
        super().__init__()
        self.chart = chart
        x_unit, self._x_scale = unit_of(chart.x.measure, units, currency)
        y_unit, self._y_scale = unit_of(chart.y.measure, units, currency)
        self.plot = pyqtgraph.PlotWidget(enableMenu=False, background=theme.colour("panel"))
        self.plot.setAccessibleName(chart.title)
        self.plot.setMouseEnabled(False, False)
        self.plot.setAntialiasing(True)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.hideButtons()
        self.plot.setMinimumSize(160, 130)
        self._set_axes()
        for series in chart.series:
            self._draw(series)
        for mark in chart.marks:
            self._mark(mark)

        named = {series.name: series.tone for series in chart.series if series.name}
        legend = [_key(name, tone) for name, tone in named.items()] if len(named) > 1 else []
        y_title = y_unit if chart.y.title in chart.title else _titled(chart.y.title, y_unit)
        heading = row(
            ShortLabel(chart.title, strong=True), ShortLabel(y_title, "muted", 11), STRETCH
        )
        below = ShortLabel(_titled(chart.x.title, x_unit), "muted", 11)
        foot = row(*legend, STRETCH, below, gap=10) if legend else row(STRETCH, below, STRETCH)
        layout = column(heading, self.plot, foot, gap=2)
        layout.setStretchFactor(self.plot, 1)
        self.setLayout(layout)

    def _points(self, series: Series) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        x, y = np.array(series.x, float), np.array(series.y, float)
        margins = np.array(series.margins, float) if len(series.margins) else np.zeros(len(y))
        return x * self._x_scale, y * self._y_scale, margins * self._y_scale

    def _set_axes(self) -> None:
        chart = self.chart
        xs = [mark.value * self._x_scale for mark in chart.marks if mark.axis == "x"]
        ys = [mark.value * self._y_scale for mark in chart.marks if mark.axis == "y"]
        for series in chart.series:
            x, y, margins = self._points(series)
            reach = _bar_width(x) * 0.8 if series.style == "bars" else 0.0
            xs += [*(x - reach), *(x + reach)]
            ys += [*(y - margins), *(y + margins)]
            ys += [0.0] if series.style in ("bars", "steps") else []
        if chart.y.measure is Measure.SHARE:
            ys = list(np.clip(ys, 0, 100))
        has_labels = any(series.labels for series in chart.series)
        x_range, y_range = _span(xs, 0.14 if has_labels else 0.04), _span(ys, 0.12)
        if min(ys, default=0) == 0 and max(ys, default=0) > 0:
            y_range = (-0.02 * y_range[1], y_range[1])
        self.plot.setRange(xRange=x_range, yRange=y_range, padding=0)
        for side, axis, span in (("bottom", chart.x, x_range), ("left", chart.y, y_range)):
            item, ticks = self.plot.getAxis(side), _ticks(axis, *span)
            item.setStyle(tickFont=font(11), tickLength=0, tickTextOffset=6)
            item.setTicks([ticks])
            item.setPen(theme.colour("border" if side == "bottom" else "panel"))
            item.setTextPen(theme.colour("muted"))
        self.plot.getAxis("left").setWidth(12 + 7 * max((len(t) for _, t in ticks), default=1))
        for value, _ in ticks:
            rule = pyqtgraph.InfiniteLine(
                value, 0, theme.colour("border" if not value else "hover")
            )
            rule.setZValue(-10)
            self.plot.addItem(rule)

    def resizeEvent(self, event: object) -> None:
        """Where names would run into one another, every other one goes on a second line."""
        names = self.chart.x.names
        if names:
            widest = max(self.fontMetrics().horizontalAdvance(name) for name in names)
            room = max(1, self.width() - _NAME_PIXELS) / len(names)
            every = max(1, math.ceil(widest / room / 2))
            shown = list(enumerate(names))[::every]
            gap = "\n" if widest > room * every else ""
            ticks = [(at, gap * (n % 2) + name) for n, (at, name) in enumerate(shown)]
            self.plot.getAxis("bottom").setTicks([ticks])
            self.plot.getAxis("bottom").setHeight(38 if gap else 24)

    def _draw(self, series: Series) -> None:
        (x, y, margins), colour = self._points(series), theme.colour(series.tone)
        if not len(x):
            return
        if series.style == "bars":
            bars = pyqtgraph.BarGraphItem(
                x=x, height=y, width=_bar_width(x), brush=colour, pen=pyqtgraph.mkPen(colour)
            )
            self.plot.addItem(bars)
        elif series.style == "steps":  # Each value holds until the next.
            ends = np.append(x[1:], x[-1] + (x[-1] - x[-2] if len(x) > 1 else 1))
            corners = np.column_stack([x, ends]).ravel()
            self.plot.plot(corners, np.repeat(y, 2), pen=pyqtgraph.mkPen(colour, width=2))
        elif series.style == "line":
            self.plot.plot(x, y, pen=pyqtgraph.mkPen(colour, width=2), antialias=True)
        if margins.any():
            ink = theme.colour("text" if series.style == "bars" else series.tone, 0.55)
            pen = pyqtgraph.mkPen(ink, width=1.5)
            self.plot.addItem(pyqtgraph.ErrorBarItem(x=x, y=y, height=2 * margins, pen=pen))
        if series.style == "points" or (series.style == "line" and len(x) <= _MOST_DOTS):
            size = 12 if series.style == "points" and len(x) <= _MOST_DOTS else 8
            rim = pyqtgraph.mkPen(theme.colour("panel"))
            self.plot.addItem(pyqtgraph.ScatterPlotItem(x, y, size=size, brush=colour, pen=rim))
        for at_x, at_y, text in zip(x, y, series.labels, strict=False):
            anchor = (-0.05, 1.0) if series.style == "line" else (0.5, 1.15)  # Clear of the line.
            label = pyqtgraph.TextItem(text, theme.colour("text"), anchor=anchor)
            label.setFont(font(11, strong=True))
            label.setPos(at_x, at_y)
            self.plot.addItem(label)

    def _mark(self, mark: Mark) -> None:
        is_level, ink = mark.axis == "y", theme.colour("muted")
        line = pyqtgraph.InfiniteLine(
            mark.value * (self._y_scale if is_level else self._x_scale),
            0 if is_level else 90,
            pyqtgraph.mkPen(ink, style=Qt.PenStyle.DashLine),
        )
        at = 0.02 if is_level else 0.97
        anchors = [(0, 1), (0, 1)] if is_level else [(0, 0), (1, 0)]
        label = pyqtgraph.InfLineLabel(line, position=at, anchors=anchors, color=ink)
        label.setFont(font(11))
        label.setFormat(mark.label.replace("{", "{{").replace("}", "}}"))
        self.plot.addItem(line)


def _key(name: str, tone: str) -> QWidget:
    dot = Label("●", size=11)
    dot.setStyleSheet(f"color: {theme.colour(tone).name()}")
    key = QWidget()
    key.setLayout(row(dot, Label(name, "muted", 11), gap=3))
    return key


def _titled(title: str, unit: str) -> str:
    return f"{title}, {unit}" if unit else title


def _bar_width(x: np.ndarray) -> float:
    gaps = np.diff(np.unique(x))
    return 0.62 * float(gaps.min() if len(gaps) else 1.0)


def _span(values: list[float], padding: float) -> tuple[float, float]:
    finite = [value for value in values if math.isfinite(value)] or [0.0]
    low, high = min(finite), max(finite)
    room = (high - low) * padding if high - low > 1e-9 else abs(high) * padding or 1.0
    return low - room, high + room


def _ticks(axis: Axis, low: float, high: float) -> list[tuple[float, str]]:
    if axis.names:
        return list(enumerate(axis.names))
    rough = (high - low) / (_TICKS + 1)
    scale = 10 ** math.floor(math.log10(rough))
    step = next(each * scale for each in (1, 2, 5, 10) if each * scale >= rough)
    step = max(step, 1) if axis.measure is Measure.COUNT else step
    high = min(high, 100) if axis.measure is Measure.SHARE else high
    digits = max(0, -math.floor(math.log10(step)))
    values = (n * step for n in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1))
    return [(value, f"{value:,.{digits}f}".replace("-", "−")) for value in values]
