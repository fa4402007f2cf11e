"""Each vehicle's day along the clock."""

from engine.shift.views.language import tr
from gui.actions.action import Actions
from gui.desk_model import DeskModel
from gui.panels.panel import Panel
from gui.panels.timeline.chart import Chart
from gui.panels.timeline.legend import Legend
from gui.widgets.buttons import Button
from gui.widgets.layouts import column

_ZOOM_STEP = 1.5


class TimelinePanel(Panel):
    def __init__(self, model: DeskModel, actions: Actions) -> None:
        super().__init__(model, actions)
        self.chart = chart = Chart(model)
        self.back_to_now = Button(tr("Back to now"), chart.follow_now, role="quiet")
        self.back_to_now.setEnabled(False)
        self.optimise = Button(tr("Optimise now"), actions["optimise"].trigger, role="link")
        self.tools = [
            self.optimise,
            self.back_to_now,
            self._zoom_button("magnify-minus-outline", tr("Show more time"), _ZOOM_STEP),
            self._zoom_button("magnify-plus-outline", tr("Show less time"), 1 / _ZOOM_STEP),
        ]
        self.setLayout(column(chart, Legend(), gap=0))
        self.setFocusProxy(chart)
        chart.moved_from_now.connect(self.back_to_now.setEnabled)
        self.refresh_on(model.ticked)

    def _zoom_button(self, symbol: str, tip: str, factor: float) -> Button:
        return Button("", lambda: self.chart.zoom(factor), role="quiet", symbol=symbol, tip=tip)

    def refresh(self) -> None:
        self.optimise.setVisible(self.commands["optimise"].isEnabled())
        self.chart.redraw()
