"""A panel that is one table."""

from collections.abc import Mapping
from typing import Any

from engine.shift.views.tables import Scene
from gui.actions.action import Actions
from gui.desk_model import DeskModel
from gui.panels.panel import Panel
from gui.widgets.layouts import column
from gui.widgets.table import Table


class TablePanel(Panel):
    pause_ms = 500

    def __init__(self, model: DeskModel, actions: Actions, table: Table) -> None:
        super().__init__(model, actions)
        self.table = table
        self.tools = [table.filter_box]
        self.setLayout(column(table))
        self.setFocusProxy(table)
        table.activated.connect(model.reveal_requested)
        self.refresh_on(model.state_changed)

    def records(self) -> Mapping[Any, Any]:
        raise NotImplementedError

    def refresh(self) -> None:
        model = self.model
        scene = Scene(model.state, model.now, model.planned, model.words)
        self.table.show_records(scene, self.records())
