"""Every request so far."""

from collections.abc import Mapping

from engine.shift.records import RequestRecord
from engine.shift.views.language import tr
from engine.shift.views.tables import REQUEST_COLUMNS
from gui.actions.action import Actions
from gui.booking.several import SeveralRequests
from gui.desk_model import DeskModel
from gui.panels.table_panel import TablePanel
from gui.widgets.table import Table


class RequestsPanel(TablePanel):
    def __init__(self, model: DeskModel, actions: Actions) -> None:
        empty = tr("No request has come in yet.")
        table = Table(tr("Requests"), REQUEST_COLUMNS, empty, lambda scene, record: record)
        super().__init__(model, actions, table)
        SeveralRequests(table, table.rows, model)

    def records(self) -> Mapping[str, RequestRecord]:
        return dict(reversed(self.model.state.requests.items()))
