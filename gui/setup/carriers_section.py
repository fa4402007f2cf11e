"""The editor's page for `carriers.csv`."""

from msgspec.structs import astuple

from engine.formats.scenario.carriers import TARIFF_EXAMPLE, parse_tariff, tariff_text
from engine.formats.scenario.editing import Changes
from engine.model import Carrier
from engine.shift.views.language import tr
from gui.setup import notation
from gui.setup.fields import ChoiceField, Field, TextField
from gui.setup.notation import Notation
from gui.setup.section import Lines, Material, Section


class CarriersSection(Section):
    title = tr("Carriers")

    def __init__(self, material: Material) -> None:
        super().__init__(material)
        self.carriers = Lines(tr("Add a carrier"), self._make_line, across=4)
        for carrier in self.scenario.carriers:
            self.carriers.add_line(*astuple(carrier))
        self.carriers.edited.connect(self.edited)
        about = tr(
            "Other firms to which a request may be handed. A carrier's prices add up. Its tariff "
            "is the price of each unit of load, by the total that it gets in a shift: "
            "“{example}” makes 15 units cost 130."
        )
        self.lay_out(about.format(example=TARIFF_EXAMPLE), self.carriers)

    def _make_line(self) -> list[Field]:
        """In the order of the fields of `Carrier`."""
        amount, far = notation.amount(), notation.amount(scale=1 / self.units.from_km(1))
        zones = {None: tr("Anywhere")} | {zone.name: zone.name for zone in self.scenario.zones}
        tariff = Notation(parse_tariff, tariff_text)
        return [
            TextField(tr("Name")),
            TextField(tr("Each request"), amount, empty=0.0, blank="0"),
            TextField(tr("Each {units}").format(units=self.units.value), far, empty=0.0, blank="0"),
            TextField(tr("Tariff"), tariff, empty=(), blank=tr("None")),
            ChoiceField(tr("Zone"), zones),
            TextField(tr("Spare capacity"), amount, empty=None, blank=tr("No limit")),
            TextField(tr("Skills"), notation.NAMES, empty=(), blank=tr("None")),
            TextField(tr("Phone"), empty=""),
        ]

    def check(self) -> bool:
        if not super().check():
            return False
        seen = set()
        for name, per_job, per_km, tariff, *_ in self.carriers.lines:
            if name.value in seen:
                name.complain(tr("Listed twice"))
            if not (per_job.value or per_km.value or tariff.value):
                per_job.complain(tr("It needs a price of some kind"))
            seen.add(name.value)
        return not any(field.problem for line in self.carriers.lines for field in line)

    def add_changes(self, changes: Changes) -> None:
        changes.carriers = [Carrier(*values) for values in self.carriers.values()]
