"""The editor's page for `hubs.csv`."""

from collections.abc import Sequence

from msgspec.structs import astuple
from PySide6.QtWidgets import QWidget

from engine.formats.scenario.editing import Changes
from engine.model import Hub
from engine.shift.views.language import tr
from gui.setup import notation
from gui.setup.fields import Field, TextField
from gui.setup.places import PlaceField, close_places
from gui.setup.section import Lines, Material, Section


class _Hubs(Lines):
    def _remove(self, fields: Sequence[Field], holder: QWidget) -> None:
        close_places(holder)
        super()._remove(fields, holder)


class HubsSection(Section):
    title = tr("Hubs")

    def __init__(self, material: Material) -> None:
        super().__init__(material)
        self.hubs = _Hubs(tr("Add a hub"), self._make_line, across=3)
        for hub in self.scenario.hubs:
            self.hubs.add_line(*astuple(hub))
        self.hubs.edited.connect(self.edited)
        about = tr(
            "Places where one vehicle may leave a load for another. Storage is in units of load. "
            "The Planning page finds the best sites for your requests."
        )
        self.lay_out(about, self.hubs)

    def _make_line(self) -> list[Field]:
        """In the order of the fields of `Hub`."""
        amount = notation.amount()
        return [
            TextField(tr("Name")),
            PlaceField(tr("Place"), self.scenario, self.travel),
            TextField(tr("Storage"), amount, empty=None, blank=tr("No limit")),
            TextField(tr("Handling, in minutes"), amount, empty=0.0, blank="0"),
            TextField(tr("Fee for each load"), amount, empty=0.0, blank="0"),
        ]

    def check(self) -> bool:
        if not super().check():
            return False
        names = [name for name, *_ in self.hubs.lines]
        for at, name in enumerate(names):
            if any(other.value == name.value for other in names[:at]):
                name.complain(tr("Listed twice"))
        return not any(name.problem for name in names)

    def add_changes(self, changes: Changes) -> None:
        changes.hubs = [Hub(*values) for values in self.hubs.values()]
