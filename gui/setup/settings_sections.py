"""The editor's pages for `scenario.toml`."""

from datetime import datetime, time
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from engine.formats.scenario.editing import Changes
from engine.model import Costs, Rates
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.shift.views.vehicles import PROFILES
from gui.setup import choices, notation
from gui.setup.extract_picker import ExtractPicker
from gui.setup.fields import ChoiceField, Field, TextField, all_valid, grid
from gui.setup.notation import Notation
from gui.setup.section import Lines, Material, Section
from gui.widgets.dispatch_form import DispatchForm
from gui.widgets.layouts import Part
from gui.widgets.text import heading


def _differences(table: str, old: Struct, new: Struct) -> dict[str, Any]:
    before, after = msgspec.to_builtins(old), msgspec.to_builtins(new)
    return {f"{table}.{key}": value for key, value in after.items() if value != before[key]}


def _per_distance(units: Units) -> Notation:
    return notation.amount(scale=1 / units.from_km(1))


class CostsSection(Section):
    title = tr("Costs")

    def __init__(self, material: Material) -> None:
        super().__init__(material)
        far, each, units = _per_distance(self.units), notation.amount(), self.units.value
        waiting = tr("From when a request is ready until it is dropped off")
        late = tr("For a request that names no cost of its own")
        self.presets = choices.Options(choices.PRIORITIES)
        self.fields = {
            "km_empty": TextField(tr("Each {units} empty").format(units=units), far),
            "km_loaded": TextField(tr("Each {units} loaded").format(units=units), far),
            "driving_minute": TextField(tr("Each minute of driving"), each),
            "customer_minute": TextField(tr("Each minute of a customer's"), each, hint=waiting),
            "late_minute": TextField(tr("Each minute late"), each, hint=late),
        }
        fields = list(self.fields.values())
        about = tr("The optimiser makes the sum of these as small as it can.")
        self.lay_out(about, self.presets, grid(fields[:3], [*fields[3:], None]))
        self._show(self.scenario.costs)
        self.presets.chosen.connect(lambda: self._show(self.presets.value))
        self.presets.chosen.connect(self.edited)
        for field in fields:
            field.finished.connect(lambda: self.presets.show_value(self._costs()))

    def _show(self, costs: Costs) -> None:
        self.presets.show_value(costs)
        for name, field in self.fields.items():
            field.show_value(getattr(costs, name))

    def _costs(self) -> Costs:
        return replace(self.scenario.costs, **{n: field.value for n, field in self.fields.items()})

    def add_changes(self, changes: Changes) -> None:
        changes.settings |= _differences("costs", self.scenario.costs, self._costs())


class PolicySection(Section):
    title = tr("Policy")

    def __init__(self, material: Material) -> None:
        super().__init__(material)
        self.form = DispatchForm()
        self.form.setMaximumWidth(520)
        if layout := self.form.layout():
            layout.setContentsMargins(0, 0, 0, 0)
        self.form.show_settings(self.scenario.dispatch)
        self.form.edited.connect(self.edited)
        self.lay_out(tr("How a shift begins. This can also be changed while it runs."), self.form)

    def add_changes(self, changes: Changes) -> None:
        changes.settings |= _differences("dispatch", self.scenario.dispatch, self.form.settings)


def _read_clock(text: str) -> str:
    return "{:02}:{:02}".format(*divmod(int(notation.time_of_day(text).total_seconds() // 60), 60))


def _show_moment(moment: object) -> str:
    """A file may also give a period that holds once, in minutes or with a date."""
    if isinstance(moment, time | datetime):
        return moment.isoformat(timespec="minutes")
    return moment if isinstance(moment, str) else tr("minute {minute}").format(minute=moment)


class RushHoursSection(Section):
    title = tr("Rush hours")

    def __init__(self, material: Material) -> None:
        super().__init__(material)
        self.periods = Lines(tr("Add a rush hour"), self._make_line)
        for period in self.source.document["travel"].get("rush_hours", ()):
            self.periods.add_line(period["from"], period["to"], period["speed"])
        self.periods.edited.connect(self.edited)
        about = tr(
            "Times of day at which all traffic is slower. At 50%, a trip takes twice as long."
        )
        self.lay_out(about, self.periods)

    def _make_line(self) -> list[Field]:
        clock, share = (
            Notation(_read_clock, _show_moment),
            notation.amount(scale=100, above_zero=True),
        )
        return [
            TextField(tr("From"), clock, blank=tr("Such as 07:30")),
            TextField(tr("Until"), clock),
            TextField(tr("Speed, in % of the usual"), share),
        ]

    def check(self) -> bool:
        valid = True
        for start, end, speed in self.periods.lines:
            if all_valid((start, end, speed)) and start.value == end.value:
                end.complain(tr("Must differ from the beginning"))
            valid &= not (start.problem or end.problem or speed.problem)
        return valid

    def add_changes(self, changes: Changes) -> None:
        periods = [{"from": a, "to": b, "speed": speed} for a, b, speed in self.periods.values()]
        changes.settings["travel.rush_hours"] = periods or None


class TariffSection(Section):
    title = tr("Tariff")

    def __init__(self, material: Material) -> None:
        super().__init__(material)
        self.rates = self._rate_fields()
        self.accounts = Lines(
            tr("Add an account"), lambda: [TextField(tr("Account")), *self._rate_fields()]
        )
        if (tariff := self.scenario.tariff) is not None:
            for field, name in zip(self.rates, Rates.__struct_fields__, strict=True):
                field.show_value(getattr(tariff, name))
            for account, rates in tariff.accounts.items():
                self.accounts.add_line(account, *msgspec.structs.astuple(rates))
        self.accounts.edited.connect(self.edited)
        about = tr(
            "The price of a request that comes without one, from the distance and time of its "
            "direct trip. A priced request may be turned down if it would lose money. Leave all "
            "of this empty to serve whatever can be served."
        )
        own_rates = heading(tr("Accounts with their own rates"))
        self.lay_out(about, grid(self.rates), 4, own_rates, self.accounts)

    def _rate_fields(self) -> list[Field]:
        each, per_distance = notation.amount(), tr("Each {units}").format(units=self.units.value)
        parts = {
            tr("Base price"): each,
            per_distance: _per_distance(self.units),
            tr("Each minute"): each,
            tr("At least"): each,
        }
        return [TextField(title, how, empty=0.0, blank="0") for title, how in parts.items()]

    def check(self) -> bool:
        fields = [*self.rates, *(field for line in self.accounts.lines for field in line)]
        if not all_valid(fields):
            return False
        seen = set()
        for account, *_ in self.accounts.lines:
            if account.value in seen:
                account.complain(tr("Listed twice"))
            seen.add(account.value)
        if seen and not any(field.value for field in self.rates):
            self.rates[0].complain(tr("Everyone else needs a price too"))
        return not any(field.problem for field in fields)

    def add_changes(self, changes: Changes) -> None:
        def table(values: list[float]) -> dict[str, Any]:
            return {k: v for k, v in zip(Rates.__struct_fields__, values, strict=True) if v}

        tariff = table([field.value for field in self.rates])
        if accounts := {name: table(rates) for name, *rates in self.accounts.values()}:
            tariff["accounts"] = accounts
        changes.settings["tariff"] = tariff or None


class GeneralSection(Section):
    title = tr("Name and map")

    def __init__(self, material: Material) -> None:
        super().__init__(material)
        scenario, travel = self.scenario, self.scenario.travel
        self.fields: dict[str, Field] = {
            "name": TextField(tr("Name")),
            "timezone": choices.time_zone_field(needed=False),
            "currency": choices.currency_field(),
            "service_minutes": TextField(
                tr("Minutes at a stop"),
                notation.amount(),
                empty=0.0,
                blank="0",
                hint=tr("For calls, sheets and orders that give none"),
            ),
        }
        self._before = {key: getattr(scenario, key) for key in self.fields}
        if travel.kind == "roads":
            self.fields["travel.profile"] = ChoiceField(tr("Usual vehicle"), PROFILES)
            self._before["travel.profile"] = travel.profile
        elif travel.kind != "matrix":
            self.fields["travel.speed_kmh"] = TextField(
                tr("Average speed, in {units} an hour").format(units=self.units.value),
                notation.amount(scale=self.units.from_km(1), above_zero=True),
            )
            self._before["travel.speed_kmh"] = travel.speed_kmh
        for key, field in self.fields.items():
            field.show_value(self._before[key])
        fields = list(self.fields.values())
        parts: list[Part] = [grid(fields[:2], fields[2:])]
        self.picker = ExtractPicker()
        self.picker.changed.connect(self.edited)
        if travel.kind in ("roads", "straight"):
            parts += [4, heading(tr("Change the map")), self.picker]
        self.lay_out(tr("Kept in {folder}").format(folder=self.source.folder), *parts)

    def check(self) -> bool:
        return super().check() and not self.picker.busy

    def add_changes(self, changes: Changes) -> None:
        changes.map = self.picker.path
        for key, field in self.fields.items():
            if field.value != self._before[key]:
                changes.settings[key] = field.value or None
