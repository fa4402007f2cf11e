"""The four steps of the guide."""

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QLocale, Signal
from PySide6.QtWidgets import QCheckBox, QWidget

import resources
from engine.model import Calendar, Place, Scenario, TravelSettings, Vehicle
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.shift.views.vehicles import PROFILES
from engine.travel import Travel, open_travel
from gui.setup import choices, notation
from gui.setup.choices import Option, Options
from gui.setup.extract_picker import ExtractPicker
from gui.setup.fields import ChoiceField, Field, TextField, all_valid, grid
from gui.setup.places import PlaceField, PlaceMap
from gui.widgets.buttons import Button, reach_by_tab
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label

DEMO_MAP = resources.DEMO / "helsinki.osm.pbf"
_MOST_OF_A_KIND = 500
_VEHICLE_NAMES = {"car": tr("Van"), "bike": tr("Bike"), "truck": tr("Truck")}
#: Without streets, how fast each kind is beside a van.
_SPEED_FACTORS = {"car": 1.0, "bike": 0.55, "truck": 0.85}

_MAPS = {
    "own": Option("map-outline", tr("My own town"), tr("Real streets and addresses, offline.")),
    "demo": Option("city-variant-outline", tr("The demo map"), tr("Central Helsinki, to try.")),
    "none": Option("vector-line", tr("No map"), tr("Straight lines between coordinates.")),
}


class Step(QWidget):
    name = ""
    question = ""
    #: `is_ready` may have changed.
    changed = Signal()

    @property
    def is_ready(self) -> bool:
        return True

    def check(self) -> bool:
        return all_valid(field for field in self.findChildren(Field) if field.isVisibleTo(self))


class MapStep(Step):
    name, question = tr("Map"), tr("Where does your fleet work?")

    def __init__(self, units: Units) -> None:
        super().__init__()
        self.options = Options(_MAPS)
        self.picker = ExtractPicker()
        self.speed = TextField(
            tr("Average speed, in {units} an hour").format(units=units.value),
            notation.amount(scale=units.from_km(1), above_zero=True),
            hint=tr("As the crow flies, so well under what the speedometer shows."),
        )
        self.speed.show_value(25.0)
        self.speed.setMaximumWidth(420)
        self.setLayout(column(self.options, self.picker, self.speed, STRETCH, gap=20))
        self.options.show_value("own")
        self.options.chosen.connect(self._choose)
        self.picker.changed.connect(self.changed)
        self.speed.hide()

    def _choose(self) -> None:
        choice = self.options.value
        self.picker.setVisible(choice != "none")
        self.picker.show_sources(choice == "own")
        self.speed.setVisible(choice == "none")
        if choice == "demo":
            self.picker.prepare(DEMO_MAP)
        elif choice == "none" or self.picker.busy or self.picker.path == DEMO_MAP:
            self.picker.forget()
        self.changed.emit()

    @property
    def is_ready(self) -> bool:
        return self.options.value == "none" or self.picker.travel is not None

    @property
    def settings(self) -> TravelSettings:
        path: Path | None = self.picker.path
        if path is None:
            return TravelSettings("straight", self.speed.value)
        return TravelSettings("roads", map=str(path))

    @property
    def travel(self) -> Travel:
        return self.picker.travel or open_travel(Scenario("", self.settings))


class _Kind(QWidget):
    """So many vehicles that are alike."""

    def __init__(self, profile: str, count: int) -> None:
        super().__init__()
        self.count = TextField(tr("How many"), notation.whole(0, _MOST_OF_A_KIND))
        self.profile = ChoiceField(tr("Kind"), PROFILES)
        self.capacity = TextField(tr("Capacity"), notation.amount(), empty=None, blank=tr("Any"))
        self.count.show_value(count)
        self.profile.show_value(profile)
        self.setLayout(grid([self.count, self.profile, self.capacity]))


class VehiclesStep(Step):
    name, question = tr("Vehicles"), tr("What do you drive, and from where?")

    def __init__(self) -> None:
        super().__init__()
        self.kinds: list[_Kind] = []
        self.base: PlaceField | None = None
        self.map: PlaceMap | None = None
        self._settings: TravelSettings | None = None
        self._kinds, self._base, self._map = column(), column(), column(margins=1)
        self.more = Button(tr("Add another kind"), self._add_kind, role="link")
        self.returns = QCheckBox(tr("They return there at the end of the day"))
        self.returns.setChecked(True)
        reach_by_tab(self.returns)
        about = tr("Capacity is in what you count: parcels, seats or pallets.")
        form = QWidget()
        form.setFixedWidth(380)
        note = Label(about, "muted", 12, wrap=True)
        more = row(self.more, STRETCH)
        form.setLayout(column(self._kinds, note, more, 8, self._base, self.returns, STRETCH))
        self._frame = surface("card", self._map)
        layout = row(form, self._frame, 0, gap=20)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._add_kind()

    def _add_kind(self) -> None:
        profile = list(PROFILES)[len(self.kinds)]
        self.kinds.append(_Kind(profile, 1 if self.kinds else 3))
        self._kinds.addWidget(self.kinds[-1])
        self.more.setHidden(len(self.kinds) == len(PROFILES))

    def show_map(self, settings: TravelSettings, travel: Travel) -> None:
        """The base is kept for as long as the map is the same."""
        if self._settings is not None and self._settings.map == settings.map:
            return
        self._settings, scenario = settings, Scenario("", settings)
        for old in filter(None, (self.base, self.map)):
            old.close()
            old.setParent(None)
        self.base = PlaceField(tr("Based at"), scenario, travel, with_map=False)
        self._base.addWidget(self.base)
        self.setTabOrder(self.more, self.base)
        self.map = PlaceMap(scenario, travel) if settings.map else None
        self._frame.setVisible(self.map is not None)
        if self.map is not None:
            self._map.addWidget(self.map)
            self.map.picked.connect(self.base.take)
            self.base.found.connect(self.map.view.show_place)

    def check(self) -> bool:
        assert self.base is not None
        self.base.profile = self.kinds[0].profile.value
        if not super().check():
            return False
        used = [kind for kind in self.kinds if kind.count.value]
        if not used:
            self.kinds[0].count.complain(tr("At least 1"))
        for kind in used:
            self.base.profile = kind.profile.value
            if not self.base.check():
                return False
        return bool(used)

    def vehicles(self, opens: float, closes: float) -> tuple[Vehicle, ...]:
        assert self.base is not None and self._settings is not None
        base: Place = self.base.value
        like = Vehicle("", base, base if self.returns.isChecked() else None, opens, closes)
        vehicles, counts = [], dict.fromkeys(PROFILES, 0)
        for kind in self.kinds:
            profile = kind.profile.value
            own = replace(like, capacity=kind.capacity.value, profile=profile)
            if self._settings.map is None:
                own = replace(own, profile=None, speed_factor=_SPEED_FACTORS[profile])
            for _ in range(kind.count.value):
                counts[profile] += 1
                vehicles.append(replace(own, id=f"{_VEHICLE_NAMES[profile]} {counts[profile]}"))
        return tuple(vehicles)


class HoursStep(Step):
    name, question = tr("Hours"), tr("When do you work?")

    def __init__(self) -> None:
        super().__init__()
        clock = notation.clock(Calendar())
        self.title = TextField(tr("Name of the fleet"))
        self.opens = TextField(tr("From"), clock)
        self.closes = TextField(
            tr("Until"),
            notation.closing(clock, lambda: self.opens.value),
            hint=tr("An earlier time is on the next morning."),
        )
        self.zone = choices.time_zone_field(needed=True)
        self.currency = choices.currency_field()
        self.title.show_value(tr("My fleet"))
        self.opens.show_value(8 * 60.0)
        self.closes.show_value(18 * 60.0)
        self.zone.show_value(choices.system_time_zone())
        self.currency.show_value(QLocale.system().currencySymbol())
        later = tr("Each vehicle can be given its own hours and a break afterwards.")
        form = QWidget()
        form.setMaximumWidth(620)
        form.setLayout(grid([self.opens, self.closes], [self.zone, self.currency], [self.title]))
        self.setLayout(column(form, Label(later, "muted", 12), STRETCH, gap=16))

    def check(self) -> bool:
        if not all_valid((self.opens, self.closes, self.zone, self.currency, self.title)):
            return False
        if self.closes.value <= self.opens.value:
            self.closes.show_value(self.closes.value + 24 * 60)
        return True


class PriorityStep(Step):
    name, question = tr("Priority"), tr("What matters most?")

    def __init__(self) -> None:
        super().__init__()
        self.options = Options(choices.PRIORITIES)
        self.options.show_value(list(choices.PRIORITIES)[-1])
        about = tr(
            "This sets what the optimiser takes driving, waiting and lateness to cost. "
            "You can put in your own figures, rush hours and a tariff afterwards."
        )
        self.setLayout(column(self.options, Label(about, "muted", wrap=True), STRETCH, gap=20))
