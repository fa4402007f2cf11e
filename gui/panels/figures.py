"""How the shift is going."""

from PySide6.QtWidgets import QGridLayout, QLayout

from engine.shift.views.figures import course_of, figures_of
from engine.shift.views.language import tr
from gui import theme
from gui.actions.action import Actions
from gui.desk_model import DeskModel
from gui.panels.panel import Panel
from gui.widgets.figure import FigureTile
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.plot import BarPlot, Series
from gui.widgets.text import Label


class FiguresPanel(Panel):
    pause_ms = 1000

    def __init__(self, model: DeskModel, actions: Actions) -> None:
        super().__init__(model, actions)
        self.tiles = {key: FigureTile() for key in figures_of(model.state, model.words)}
        tiles = QGridLayout()
        for at, tile in enumerate(self.tiles.values()):
            tiles.addWidget(tile, 0, at)
        self.requests = BarPlot(tr("Requests over time"))
        self.waits = BarPlot(tr("Mean wait over time"))
        self.distance = BarPlot(tr("Distance over time"))
        self._distance_title = _title("")
        plots = row(
            _titled(self.requests, _title(tr("Requests")), accent=tr("kept"), late=tr("rejected")),
            _titled(self.waits, _title(tr("Mean wait, min"))),
            _titled(self.distance, self._distance_title, accent=tr("loaded"), muted=tr("empty")),
            gap=24,
        )
        for at in range(plots.count()):
            plots.setStretch(at, 1)
        content = column(tiles, plots, gap=10, margins=(12, 8, 12, 4))
        content.setStretch(1, 1)
        self.setLayout(column(surface("panel", content)))
        self.refresh_on(model.state_changed)
        theme.events.changed.connect(self.refresh_now)

    def refresh(self) -> None:
        state, words = self.model.state, self.model.words
        for key, figure in figures_of(state, words).items():
            self.tiles[key].show_figure(figure)
        course = course_of(state, self.model.now)
        per_km = words.units.from_km(1.0)
        stacks = {
            self.requests: [
                Series(course.received - course.rejected, "accent"),
                Series(course.rejected, "late"),
            ],
            self.waits: [Series(course.mean_wait, "accent")],
            self.distance: [
                Series(course.km_loaded * per_km, "accent"),
                Series(course.km_empty * per_km, "muted"),
            ],
        }
        for plot, stack in stacks.items():
            plot.show_bars(course.edges, stack, words.calendar)
        self._distance_title.setText(tr("Driven, {unit}").format(unit=words.units.value))


def _title(text: str) -> Label:
    return Label(text, size=12, strong=True)


def _titled(plot: BarPlot, title: Label, **legend: str) -> QLayout:
    keys = [Label(f"■ {name}", tone, 11) for tone, name in legend.items()]
    return column(row(title, STRETCH, *keys), plot, gap=2)
