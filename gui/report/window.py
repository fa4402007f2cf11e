"""The report of the open shift, which keeps up with it."""

from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QRectF, QTimer
from PySide6.QtGui import QCloseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.shift.views.figures import Figure
from engine.shift.views.language import tr
from engine.studies.report import Report, headlines_of, report_of, tables_of, text_of
from engine.studies.report.sections import Tables, extent_of
from engine.studies.report.table import Amount
from engine.travel import Progress
from gui import theme
from gui.background import Job
from gui.map.spots import SpotMap, Spots
from gui.printing.exports import file_name
from gui.printing.moment import Moment
from gui.printing.reports import write_report
from gui.printing.saving import Writer
from gui.report.frame import ReportFrame
from gui.report.grid import Grid
from gui.report.pictures import Chart, charts_of, outcomes_on, paint_chart
from gui.widgets.figure import FigureTile
from gui.widgets.layouts import column, row, surface

if TYPE_CHECKING:
    from gui.desk.page import DeskPage

_PAUSE_MS = 2000
#: Measuring competes with the engine, so a long shift is measured less often.
_PAUSE_MS_PER_REQUEST = 0.3


class _Contents(NamedTuple):
    report: Report
    headlines: dict[str, Amount]
    tables: Tables
    charts: list[Chart]
    spots: list[Spots]


def _contents_of(moment: Moment, progress: Progress) -> _Contents:
    report = report_of(moment.state, moment.now)
    charts, spots = (
        charts_of(report, moment.words.units),
        outcomes_on(moment.setting.ground, report),
    )
    return _Contents(report, headlines_of(report), tables_of(report), charts, spots)


class ReportWindow(ReportFrame):
    def __init__(self, desk: "DeskPage") -> None:
        super().__init__(desk, tr("Shift report"))
        self._desk = desk
        self._moment = Moment.at(desk)
        self._job: Job | None = None
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._catch_up)
        self.title.setText(self._moment.state.scenario.name)
        self.about.setText(tr("Measuring…"))
        self.tiles: dict[str, FigureTile] = {}
        self._tile_row = row(margins=(16, 8, 16, 8))
        self.figures = Grid(tr("Figures"))
        self.reasons = Grid(tr("Not served"), tr("Nothing has been turned down or called off."))
        self.hours = Grid(tr("By hour"))
        self.vehicles = Grid(tr("Vehicles"), tr("The fleet has no vehicles."))
        self.owed = Grid(tr("Owed to carriers"))
        self.handed = Grid(tr("Handed to carriers"), tr("Nothing has been handed over."))
        self.charts = _Charts()
        self.map = SpotMap(desk.model.units)
        self.figures.setFixedWidth(340)
        where = column(self.map, self.reasons, gap=0)
        where.setStretch(0, 2)
        where.setStretch(1, 1)
        bills = column(self.owed, self.handed, margins=(8, 0, 8, 0))
        bills.setStretch(0, 1)
        bills.setStretch(1, 3)
        pages = self.tabbed(
            {
                tr("Summary"): row(self.figures, where, margins=(8, 0, 0, 0)),
                tr("By hour"): column(self.charts, self.hours, margins=(8, 0, 8, 0)),
                tr("Vehicles"): column(self.vehicles, margins=(8, 0, 8, 0)),
                tr("Carriers"): bills,
            }
        )
        if not self._moment.state.scenario.carriers:
            self.tabs[tr("Carriers")].hide()
        body = column(surface("bar", self._tile_row), pages, gap=0)
        self.lay_out([self.workbook, self.pdf], surface("panel", body))
        self._measure()

    def document(self) -> tuple[str, Writer]:
        return file_name(self._moment, tr("report")), partial(write_report, self._moment)

    def _catch_up(self) -> None:
        moment, shown = Moment.at(self._desk), self._moment
        if moment.state is shown.state and moment.words is shown.words:
            self._pause.start()
        else:
            self._moment = moment
            self._measure()

    def _measure(self) -> None:
        self._job = Job(partial(_contents_of, self._moment))
        self._job.finished.connect(self._show)
        self._job.failed.connect(self.about.setText)
        self._job.start()

    def _show(self, contents: _Contents) -> None:
        units = self._moment.words.units
        self.about.setText(extent_of(contents.report))
        for name, amount in contents.headlines.items():
            if name not in self.tiles:
                self.tiles[name] = FigureTile()
                self._tile_row.addWidget(self.tiles[name])
            self.tiles[name].show_figure(Figure(name, text_of(amount, units), ""))
        grids = self.figures, self.reasons, self.hours, self.vehicles, self.owed, self.handed
        for grid, table in zip(grids, contents.tables, strict=True):
            grid.show_table(table, units)
        self.charts.show_charts(contents.charts)
        self.map.show_spots(self._moment.setting, contents.spots)
        requests = len(self._moment.state.requests)
        self._pause.start(max(_PAUSE_MS, round(requests * _PAUSE_MS_PER_REQUEST)))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._job is not None:
            self._job.cancel()
        self._pause.stop()
        self.map.close()


class _Charts(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._charts: list[Chart] = []
        self.setAccessibleName(tr("Charts of the table below"))
        self.setFixedHeight(210)

    def show_charts(self, charts: list[Chart]) -> None:
        self._charts = charts
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for at, chart in enumerate(self._charts):
                width = self.width() / len(self._charts)
                area = QRectF(at * width + 10, 12, width - 28, self.height() - 12)
                paint_chart(painter, area, chart, theme.palette())
