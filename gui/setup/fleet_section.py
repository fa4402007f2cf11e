"""The list of vehicles, with a form for the chosen one."""

import re
from collections.abc import Iterable
from itertools import count

from msgspec.structs import replace
from PySide6.QtCore import QTimer

from engine.formats.scenario.editing import Changes
from engine.formats.sheets import Subject
from engine.model import Vehicle
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.wording import Wording, joined
from gui.setup.fields import go_to_problem
from gui.setup.section import Material, Section, scrolling
from gui.setup.vehicle_form import VehicleForm
from gui.widgets.buttons import Button
from gui.widgets.card_list import CardList
from gui.widgets.layouts import column, row, surface


class FleetSection(Section):
    title = tr("Fleet")

    def __init__(self, material: Material) -> None:
        super().__init__(material)
        #: By a number that a vehicle keeps when it is renamed. The first are those of the folder.
        self.vehicles = dict(enumerate(self.scenario.vehicles))
        self._numbers = count(len(self.vehicles))
        self._pinned = {request.vehicle for request in self.scenario.requests}
        self._words = Wording(self.scenario, None, self.units)
        self._chosen: int | None = None
        self._is_touched = False
        self.list = CardList(tr("Vehicles"), padding=6, ruled=True)
        self.list.placeholder = tr("No vehicles yet")
        self.form = VehicleForm(self.scenario, self.travel, self._read_id)
        self.add = Button(tr("Add"), self._add, tip=tr("A copy of the chosen vehicle"))
        self.remove = Button(tr("Remove"), self._remove)
        self.read_sheet = Button(tr("From a sheet…"), self._ask_for_sheet)
        buttons = column(row(self.add, self.remove), self.read_sheet, margins=10)
        side = surface("side", column(self.list, surface("foot", buttons), gap=0))
        side.setFixedWidth(220)
        self.setLayout(row(side, scrolling(self.form), gap=0))
        self.list.rows.picked.connect(self._pick)
        self.form.edited.connect(self._touch)
        self.form.finished.connect(self._note_what_is_valid)
        self._show(next(iter(self.vehicles), None))

    def _show(self, number: int | None) -> None:
        self._chosen, self._is_touched = number, False
        if number is not None:
            self.form.show_vehicle(self.vehicles[number])
        self.remove.setEnabled(len(self.vehicles) > 1)
        self._list_vehicles()

    def _list_vehicles(self) -> None:
        vehicles = dict(self.vehicles)
        self.list.show_keys(list(vehicles), lambda key: self._card(vehicles[key]), wrap=False)
        self.list.rows.mark(self._chosen, reveal=True)

    def _card(self, vehicle: Vehicle) -> Card:
        hours = self._words.period(vehicle.shift_start, vehicle.shift_end)
        return Card(Line(vehicle.id, "text"), lines=(Line(joined(hours, vehicle.driver)),))

    def _touch(self) -> None:
        self._is_touched = True
        self.edited.emit()

    def _note_what_is_valid(self) -> None:
        if self._chosen is not None and self.check():
            self._list_vehicles()

    def check(self) -> bool:
        if not self._is_touched:
            return True
        if (vehicle := self.form.read()) is not None:
            self._chosen = next(self._numbers) if self._chosen is None else self._chosen
            self.vehicles[self._chosen] = vehicle
        return vehicle is not None

    def _pick(self, number: int) -> None:
        if self.check():
            self._show(number)
        else:
            QTimer.singleShot(0, self, self._list_vehicles)
            go_to_problem(self.form)

    def _read_id(self, name: str) -> str:
        if any(v.id == name for key, v in self.vehicles.items() if key != self._chosen):
            raise ValueError(tr("Another vehicle has this name"))
        if self._chosen is not None and (own := self.vehicles[self._chosen].id) in self._pinned:
            raise ValueError(tr("Requests are pinned to {name}").format(name=own))
        return name

    def _add(self) -> None:
        self._is_touched |= self._chosen is None
        if not self.check() or self._chosen is None:
            go_to_problem(self.form)
            return
        model, taken = self.vehicles[self._chosen], {v.id for v in self.vehicles.values()}
        stem = re.sub(r"\d+$", "", model.id) if model.id[-1].isdigit() else f"{model.id} "
        name = next(name for at in count(2) if (name := f"{stem}{at}") not in taken)
        self.take([replace(model, id=name, driver="", phone="")])
        self.form.fields["id"].setFocus()

    def _remove(self) -> None:
        assert self._chosen is not None
        if (name := self.vehicles[self._chosen].id) in self._pinned:
            self.form.fields["id"].complain(tr("Requests are pinned to {name}").format(name=name))
            return
        at = list(self.vehicles).index(self._chosen)
        del self.vehicles[self._chosen]
        self._show(list(self.vehicles)[min(at, len(self.vehicles) - 1)])
        self.edited.emit()

    def _ask_for_sheet(self) -> None:
        from gui.sheets import choose_sheet

        if self.check():
            choose_sheet(self, self.scenario, Subject.VEHICLES, lambda got: self.take(got.vehicles))

    def take(self, vehicles: Iterable[Vehicle]) -> None:
        """Each replaces the vehicle of its name, or is added."""
        numbers, last = {v.id: number for number, v in self.vehicles.items()}, self._chosen
        for vehicle in vehicles:
            last = numbers[vehicle.id] if vehicle.id in numbers else next(self._numbers)
            self.vehicles[last] = vehicle
        self._show(last)
        self.edited.emit()

    def add_changes(self, changes: Changes) -> None:
        if (vehicles := tuple(self.vehicles.values())) != self.scenario.vehicles:
            changes.vehicles = vehicles
            changes.former_ids = {
                self.vehicles[number].id: former.id
                for number, former in enumerate(self.scenario.vehicles)
                if number in self.vehicles
            }
