"""The fleet."""

from collections.abc import Mapping

from engine.shift.records import VehicleRecord
from engine.shift.views.language import tr
from engine.shift.views.tables import VEHICLE_COLUMNS
from gui.actions.action import Actions
from gui.desk_model import DeskModel
from gui.panels.table_panel import TablePanel
from gui.widgets.table import Table


class VehiclesPanel(TablePanel):
    def __init__(self, model: DeskModel, actions: Actions) -> None:
        table = Table(tr("Vehicles"), VEHICLE_COLUMNS, tr("This shift has no vehicles."))
        super().__init__(model, actions, table)
        table.rows.picked.connect(model.select_vehicle)
        model.selection_changed.connect(self._follow_selection)
        self.refresh_on(model.ticked)  # A shift begins and ends without an event.

    def records(self) -> Mapping[str, VehicleRecord]:
        return self.model.state.vehicles

    def _follow_selection(self) -> None:
        self.table.rows.mark(self.model.selected_vehicle, reveal=True)
