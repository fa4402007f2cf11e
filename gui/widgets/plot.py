"""A small chart over the hours of a shift."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyqtgraph

from engine.model import Calendar
from engine.shift.views.timeline import clock_ticks
from gui import theme
from gui.theme.style import font


class Series(NamedTuple):
    values: np.ndarray
    tone: str


class BarPlot(pyqtgraph.PlotWidget):
    """Series are stacked, the first at the bottom."""

    def __init__(self, name: str) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName(name)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setMinimumSize(120, 60)
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(tickFont=font(11), tickLength=0, tickTextOffset=4)

    def show_bars(self, edges: np.ndarray, stack: Sequence[Series], calendar: Calendar) -> None:
        self.clear()
        gap = 0.1 * (edges[1] - edges[0])
        top = np.zeros(len(edges) - 1)
        for series in stack:
            heights = np.nan_to_num(series.values)
            bars = pyqtgraph.BarGraphItem(
                x0=edges[:-1] + gap,
                x1=edges[1:] - gap,
                y0=top,
                height=heights,
                brush=theme.colour(series.tone),
                pen=pyqtgraph.mkPen(None),
            )
            self.addItem(bars)
            top = top + heights
        limit = _round_limit(top.max())
        self.setRange(xRange=(edges[0], edges[-1]), yRange=(0, limit * 1.12), padding=0)
        times = clock_ticks(calendar, edges[0], edges[-1], max(2, self.width() / 60))
        self._label("bottom", [(time, calendar.clock(time)) for time in times])
        self._label("left", [(value, f"{value:g}") for value in (limit / 2, limit)])
        self.setBackground(theme.colour("panel"))

    def _label(self, side: str, ticks: list[tuple[float, str]]) -> None:
        axis = self.getAxis(side)
        axis.setTicks([ticks])
        axis.setPen(theme.colour("border"))
        axis.setTextPen(theme.colour("muted"))


def _round_limit(highest: float) -> float:
    """A round number at or above `highest`, whose half is a whole one."""
    scale = 10 ** np.floor(np.log10(max(highest, 1)))
    return float(next(step * scale for step in (2, 4, 6, 8, 10) if step * scale >= highest))
