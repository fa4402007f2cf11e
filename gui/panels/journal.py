"""Who decided what and why, the latest first."""

from collections.abc import Mapping

from engine.shift.events import Event
from engine.shift.views.journal import JOURNAL_COLUMNS, entry_of
from engine.shift.views.language import tr
from gui.actions.action import Actions
from gui.desk_model import DeskModel
from gui.panels.table_panel import TablePanel
from gui.widgets.table import Table


class JournalPanel(TablePanel):
    def __init__(self, model: DeskModel, actions: Actions) -> None:
        table = Table(tr("Journal"), JOURNAL_COLUMNS, "", lambda scene, event: scene.words)
        super().__init__(model, actions, table)
        table.rows.picked.connect(self._select_subject)

    def records(self) -> Mapping[int, Event]:
        journal = self.model.state.journal
        return dict(zip(reversed(range(len(journal))), reversed(journal), strict=True))

    def _select_subject(self, at: int) -> None:
        entry = entry_of(self.table.rows.records[at], self.model.state, self.model.words)
        if entry.request is not None:
            self.model.select_request(entry.request)
        elif entry.vehicle is not None:
            self.model.select_vehicle(entry.vehicle)
