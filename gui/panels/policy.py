"""Choosing the policy while the shift runs. A change takes effect at once."""

from PySide6.QtWidgets import QScrollArea

from engine.model import DispatchSettings
from engine.shift.commands import SetDispatch
from engine.shift.views.foresight import history_lines
from gui.actions.action import Actions
from gui.desk_model import DeskModel
from gui.panels.panel import Panel
from gui.widgets.buttons import Button
from gui.widgets.dispatch_form import DispatchForm
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label


class PolicyPanel(Panel):
    def __init__(self, model: DeskModel, actions: Actions) -> None:
        super().__init__(model, actions)
        self.form = DispatchForm()
        self.history = Label(tone="muted", size=12, wrap=True)
        learn = Button(actions["learn"].text(), actions["learn"].trigger, role="link")
        self.form.add_below("look_ahead", column(self.history, row(learn, STRETCH), gap=2))
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(surface("panel", column(self.form)))
        self.setLayout(column(scroll))
        self._shown: DispatchSettings | None = None
        self.form.edited.connect(self._apply)
        model.noticed.connect(self._revert)
        self.refresh_on(model.ticked)

    def refresh(self) -> None:
        """Leaves the form alone while nothing has changed, as the user may be typing in it."""
        self.form.setEnabled(self.model.can_decide)
        self.history.setText(" ".join(history_lines(self.model.state.scenario.history)))
        settings = self.model.state.scenario.dispatch
        if settings != self._shown:
            self._shown = settings
            self.form.show_settings(settings)

    def _apply(self) -> None:
        self.model.send(SetDispatch(self.form.settings))

    def _revert(self) -> None:
        """The engine may have refused a change."""
        self._shown = None
        self.refresh_now()
