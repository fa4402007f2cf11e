"""Naming a zone and saying whom it binds, and the commands that change zones."""

from collections.abc import Collection

from msgspec.structs import replace
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from engine.model import Zone
from engine.shift.commands import SetZones
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from gui.desk_model import DeskModel
from gui.map.controls import Card
from gui.widgets.buttons import Button
from gui.widgets.text import Label


def without_zone(state: ShiftState, name: str) -> SetZones:
    zones = tuple(zone for zone in state.scenario.zones if zone.name != name)
    bound = {
        key: tuple(each for each in record.vehicle.zones if each != name)
        for key, record in state.vehicles.items()
    }
    return SetZones(zones, {key: names for key, names in bound.items() if names})


def with_zone(state: ShiftState, zone: Zone, vehicles: Collection[str], old_name: str) -> SetZones:
    rest = without_zone(state, old_name)
    bound = {key: (*rest.vehicle_zones.get(key, ()), zone.name) for key in vehicles}
    return SetZones((*rest.zones, zone), rest.vehicle_zones | bound)


def with_zones(state: ShiftState, zones: Collection[Zone]) -> SetZones:
    """One that has the name of a present zone takes its place, and its vehicles."""
    by_name = {zone.name: zone for zone in (*state.scenario.zones, *zones)}
    return replace(without_zone(state, ""), zones=tuple(by_name.values()))


class ZoneForm(Card):
    closed = Signal()

    def __init__(self, model: DeskModel, parent: QWidget) -> None:
        super().__init__(tr("Zone"), parent)
        self._model = model
        self._zone = Zone("", ())
        self.name = QLineEdit(placeholderText=tr("Name of the zone"))
        self.name.setAccessibleName(tr("Name of the zone"))
        self.service_area = QRadioButton(tr("Service area: take no work outside"))
        self.for_vehicles = QRadioButton(tr("Keep these vehicles inside:"))
        self.vehicles = QListWidget()
        self.vehicles.setAccessibleName(tr("Vehicles kept inside"))
        self.problem = Label(tone="late")
        self.save = Button(tr("Save zone"), role="primary")
        self.cancel = Button(tr("Cancel"))
        self._lay_out()
        self.for_vehicles.toggled.connect(self.vehicles.setEnabled)
        self.name.returnPressed.connect(self._save)
        self.save.clicked.connect(self._save)
        self.cancel.clicked.connect(self.dismiss)
        self.hide()

    def _lay_out(self) -> None:
        buttons = QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(self.cancel)
        buttons.addWidget(self.save)
        column = QVBoxLayout(self)
        for widget in (self.name, self.service_area, self.for_vehicles, self.vehicles):
            column.addWidget(widget)
        column.addWidget(self.problem)
        column.addLayout(buttons)
        self.vehicles.setMaximumHeight(130)

    def edit(self, zone: Zone) -> None:
        """A new zone has no name yet."""
        self._zone = zone
        self.name.setText(zone.name)
        (self.service_area if zone.service_area else self.for_vehicles).setChecked(True)
        self.vehicles.setEnabled(not zone.service_area)
        self.vehicles.clear()
        for key, record in self._model.state.vehicles.items():
            inside = zone.name in record.vehicle.zones
            item = QListWidgetItem(key, self.vehicles)
            item.setCheckState(Qt.CheckState.Checked if inside else Qt.CheckState.Unchecked)
        self.problem.hide()
        self.show()
        self.name.setFocus()

    def dismiss(self) -> None:
        self.hide()
        self.closed.emit()

    def _problem_with(self, name: str) -> str:
        taken = {zone.name for zone in self._model.state.scenario.zones} - {self._zone.name}
        if not name:
            return tr("Give the zone a name.")
        if ";" in name:  # It parts the names in a vehicle's list of zones.
            return tr("A zone's name cannot have a semicolon.")
        return tr("Another zone has that name.") if name in taken else ""

    def _save(self) -> None:
        state, name = self._model.state, self.name.text().strip()
        if problem := self._problem_with(name):
            self.problem.setText(problem)
            self.problem.show()
            return
        zone = replace(self._zone, name=name, service_area=self.service_area.isChecked())
        items = [self.vehicles.item(row) for row in range(self.vehicles.count())]
        ticked = [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]
        command = with_zone(state, zone, [] if zone.service_area else ticked, self._zone.name)
        self._model.send(command, then=self.dismiss)

    def event(self, event: QEvent) -> bool:
        """While the form has the focus, no key reaches the window's shortcuts."""
        if isinstance(event, QKeyEvent):
            if event.type() == QEvent.Type.ShortcutOverride and not event.modifiers():
                event.accept()
                return True
            if event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
                self.dismiss()
                return True
        return super().event(event)
