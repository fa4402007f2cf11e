"""Every column of one vehicle."""

from collections.abc import Callable

from msgspec.structs import replace
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from engine.model import Break, Place, Scenario, Vehicle
from engine.shift.views.language import tr
from engine.shift.views.vehicles import PROFILES
from engine.travel import Travel
from gui.setup import notation
from gui.setup.fields import ChoiceField, Field, TextField, all_valid, grid
from gui.setup.notation import Notation
from gui.setup.places import PlaceField
from gui.widgets.layouts import STRETCH, column
from gui.widgets.text import heading

_BREAK_PARTS = ("minutes", "earliest", "latest")


class VehicleForm(QWidget):
    """`read_id` gives a typed name back, or raises `ValueError` if it cannot be had."""

    edited = Signal()
    finished = Signal()

    def __init__(self, scenario: Scenario, travel: Travel, read_id: Callable[[str], str]) -> None:
        super().__init__()
        self._vehicle = Vehicle("", Place())
        self._start = PlaceField(tr("Starts at"), scenario, travel)
        self._end = PlaceField(tr("Ends at"), scenario, travel, empty=None, blank=tr("Anywhere"))
        #: By the fields of `Vehicle` and of `Break`.
        self.fields: dict[str, Field] = {
            "id": TextField(tr("Name"), Notation(read_id)),
            "driver": TextField(tr("Driver"), empty=""),
            "phone": TextField(tr("Phone"), empty=""),
            "start": self._start,
            "end": self._end,
            **self._hours(notation.clock(scenario.calendar)),
            **_abilities(scenario),
        }
        self._lay_out()
        for field in self.fields.values():
            field.edited.connect(self.edited)
            field.finished.connect(self.finished)

    def _hours(self, clock: Notation) -> dict[str, Field]:
        later = notation.closing(clock, lambda: self.fields["shift_start"].value)
        minutes, no_limit = notation.amount(above_zero=True), tr("No limit")
        return {
            "shift_start": TextField(tr("On duty from"), clock, empty=0.0, blank=clock.show(0)),
            "shift_end": TextField(tr("Until"), later, empty=None, blank=no_limit),
            "max_duration": TextField(
                tr("Longest duty, in minutes"), minutes, empty=None, blank=no_limit
            ),
            "minutes": TextField(tr("Break, in minutes"), minutes, empty=None, blank=tr("None")),
            "earliest": TextField(tr("Break begins from"), later, empty=0.0, blank=no_limit),
            "latest": TextField(tr("And at the latest"), later, empty=None),
        }

    def _lay_out(self) -> None:
        def lines(*names: str) -> list[list[Field]]:
            return [[self.fields[name] for name in line.split()] for line in names]

        who = lines("id driver phone", "start end")
        hours = lines("shift_start shift_end max_duration", "minutes earliest latest")
        work = lines("capacity named_capacities skills", "profile speed_factor zones")
        costs = [*lines("fixed_cost cost_factor")[0], None]
        self.setLayout(
            column(
                *(grid(*who), 4, heading(tr("Hours")), grid(*hours)),
                *(4, heading(tr("Work and cost")), grid(*work, costs), STRETCH),
            )
        )

    def show_vehicle(self, vehicle: Vehicle) -> None:
        self._vehicle = vehicle
        for name, field in self.fields.items():
            if name not in _BREAK_PARTS:
                field.show_value(getattr(vehicle, name))
            else:
                field.show_value(getattr(vehicle.rest, name, 0.0 if name == "earliest" else None))

    def read(self) -> Vehicle | None:
        """`None` while a field shows a problem."""
        self._start.profile = self._end.profile = self.fields["profile"].value
        if not all_valid(self.fields.values()):
            return None
        values = {name: field.value for name, field in self.fields.items()}
        minutes, earliest, latest = (values.pop(name) for name in _BREAK_PARTS)
        if values["shift_end"] is not None and values["shift_end"] < values["shift_start"]:
            self.fields["shift_end"].complain(tr("Must not be before the beginning"))
        elif minutes is None and (earliest or latest is not None):
            self.fields["minutes"].complain(tr("How long is the break?"))
        elif values["shift_end"] is not None and earliest > values["shift_end"]:
            self.fields["earliest"].complain(tr("Must be within its hours"))
        elif latest is not None and earliest and latest < earliest:
            self.fields["latest"].complain(tr("Must not be before the beginning"))
        else:
            rest = None if minutes is None else Break(minutes, earliest, latest)
            return replace(self._vehicle, rest=rest, **values)
        return None


def _abilities(scenario: Scenario) -> dict[str, Field]:
    amount, zones = notation.amount(), [zone.name for zone in scenario.zones]
    known_zones = notation.some_of(zones, tr("There is no zone “{name}” on this map"))
    usual = tr("As the scenario: {profile}").format(profile=PROFILES[scenario.travel.profile])
    profile = ChoiceField(tr("Drives as"), {None: usual, **PROFILES})
    profile.setEnabled(scenario.travel.kind == "roads")
    in_zones = TextField(tr("Zones"), known_zones, empty=(), blank=tr("Anywhere"))
    in_zones.suggest(zones)
    return {
        "capacity": TextField(tr("Capacity"), amount, empty=None, blank=tr("No limit")),
        "named_capacities": TextField(
            tr("Other room"), notation.dimensions(), empty=(), blank=tr("Such as kg 800; seats 2")
        ),
        "skills": TextField(
            tr("Skills"), notation.NAMES, empty=(), blank=tr("Such as cold; tail lift")
        ),
        "profile": profile,
        "speed_factor": TextField(
            tr("Speed, times the usual"), notation.amount(above_zero=True), empty=1.0, blank="1"
        ),
        "zones": in_zones,
        "fixed_cost": TextField(tr("Cost of using it at all"), amount, empty=0.0, blank="0"),
        "cost_factor": TextField(tr("Driving cost, times the usual"), amount, empty=1.0, blank="1"),
    }
