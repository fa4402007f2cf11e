"""An answer on the screen: its sentence, charts, table and small print."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QBoxLayout, QWidget

from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.studies.planning.answer import Answer
from gui import theme
from gui.planning.chart import ChartView
from gui.report.grid import Grid
from gui.theme.style import font
from gui.widgets.layouts import column, restyle, row, surface
from gui.widgets.text import Label

#: Rows of the table in sight before it scrolls.
_MOST_ROWS = 7
_PICTURE_SCALE, _PICTURE_MARGIN = 2, 20


class AnswerView(QWidget):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.answer: Answer | None = None
        self.charts: list[ChartView] = []
        self._title, self._units, self._currency = title, Units.KILOMETRES, ""
        self.heading = Label(tone="muted", size=12)
        self.sentence = Label(size=17, strong=True, wrap=True)
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.grid = Grid(tr("The answer's table"))
        self.notes = Label(tone="muted", size=11, wrap=True)
        self._buttons, self._picture, self._charts = row(), row(), row(gap=20)
        plots = row(self._picture, self._charts, gap=0, margins=(16, 12, 16, 8))
        self._plots, self._plots_layout = surface("card", plots), plots
        top = row(column(self.heading, self.sentence, gap=2), self._buttons, gap=20)
        top.setStretch(0, 1)
        table = surface("card", column(self.grid, margins=(8, 4, 8, 6)))
        layout = column(top, self._plots, table, self.notes, gap=10)
        layout.setStretchFactor(self._plots, 1)
        self.setLayout(layout)
        theme.events.changed.connect(self._draw_charts)

    def show_answer(self, answer: Answer, units: Units, currency: str) -> None:
        """As one that is not yet whole."""
        self.answer, self._units, self._currency = answer, units, currency
        self.heading.setText(tr("{question} So far:").format(question=self._title))
        self.sentence.setText(answer.sentence)
        restyle(self.sentence, "tone", "muted")
        self.notes.show_if_any(" ".join(answer.notes))
        self.grid.show_table(answer.table, units)
        rows = min(max(len(answer.table.rows), 2), _MOST_ROWS)
        heights = self.grid.horizontalHeader().sizeHint().height(), self.grid.rowHeight(0) or 26
        self.grid.setFixedHeight(heights[0] + rows * heights[1] + 10)
        if answer.chosen is not None:
            self.grid.selectRow(answer.chosen)
        self._show_extras([], None)
        self._draw_charts()

    def complete(self, buttons: Sequence[QWidget], picture: QWidget | None) -> None:
        self.heading.setText(self._title)
        restyle(self.sentence, "tone", "text")
        self._show_extras(buttons, picture)
        if self.answer is not None and self.answer.chosen is not None:
            chosen = self.grid.cells.index(self.answer.chosen, 0)
            self.grid.scrollTo(chosen, Grid.ScrollHint.PositionAtCenter)

    def _show_extras(self, buttons: Sequence[QWidget], picture: QWidget | None) -> None:
        self.buttons = list(buttons)
        _refill(self._buttons, buttons)
        _refill(self._picture, [] if picture is None else [picture])
        self._plots_layout.setSpacing(0 if picture is None else 20)
        self._plots_layout.setStretch(0, 0 if picture is None else 1)
        self._plots_layout.setStretch(1, 1)
        ways = QBoxLayout.Direction
        self._charts.setDirection(ways.LeftToRight if picture is None else ways.TopToBottom)

    def _draw_charts(self) -> None:
        charts = self.answer.charts if self.answer else ()
        self.charts = [ChartView(chart, self._units, self._currency) for chart in charts]
        _refill(self._charts, self.charts)

    def image(self) -> QImage:
        """The sentence over the charts, sharp enough for a slide."""
        plots, margin, wrap = self._plots, _PICTURE_MARGIN, Qt.TextFlag.TextWordWrap
        text = self.sentence.text()
        room = QRect(margin, margin, plots.width(), 0)
        words = self.sentence.fontMetrics().boundingRect(room, wrap, text)
        room.setHeight(words.height())
        corner = QPoint(margin, room.bottom() + margin // 2)
        width, height = plots.width() + 2 * margin, corner.y() + plots.height() + margin
        image = QImage(width * _PICTURE_SCALE, height * _PICTURE_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_PICTURE_SCALE)
        image.fill(theme.colour("panel"))
        with QPainter(image) as painter:
            painter.setFont(font(17, strong=True))
            painter.setPen(theme.colour("text"))
            painter.drawText(room, wrap, text)
        plots.render(image, corner, renderFlags=QWidget.RenderFlag.DrawChildren)
        return image


def _refill(layout: QBoxLayout, widgets: Sequence[QWidget]) -> None:
    while item := layout.takeAt(0):
        if old := item.widget():
            old.hide()
            old.deleteLater()
    for widget in widgets:
        layout.addWidget(widget, 1)
