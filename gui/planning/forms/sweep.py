"""What if demand doubles, or a setting changes?"""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QComboBox, QLineEdit

from engine.formats.keys import keys_of
from engine.formats.scenario.settings import SettingsFile
from engine.model import InputError, Scenario
from engine.shift.views.language import tr
from engine.studies.planning.answer import Question
from engine.studies.planning.basis import Basis
from engine.studies.planning.measures import usual_days
from engine.studies.planning.sweep import DEMAND, VEHICLES, sweep, values_in
from gui.planning.forms.form import QuestionForm, whole_number
from gui.widgets.suggestions import suggest_from
from gui.widgets.text import Label

if TYPE_CHECKING:
    from gui.planning.window import PlanningWindow


def _changes(scenario: Scenario) -> list[tuple[str, str, str, str]]:
    """Those worth offering: a name, the key, values to begin with, and what the values mean."""

    def around(value: float, *factors: float, digits: int = 0) -> str:
        scaled = (max(round(value * factor, digits), 10**-digits) for factor in factors)
        return ", ".join(dict.fromkeys(f"{each:g}" for each in scaled))

    minute = scenario.costs.customer_minute or (scenario.costs.km_loaded or 1.0) / 5
    trade = ("costs.customer_minute", f"0, {around(minute, 0.5, 1, 2, 4, digits=3)}")
    meaning = tr("What a minute of a customer's time is worth: more buys shorter waits.")
    if scenario.dispatch.policy == "blend":
        trade = ("dispatch.weight", "0, 0.2, 0.4, 0.6, 0.8, 1")
        meaning = tr("The policy's weight between passengers' time and driving time.")
    fleet = around(len(scenario.vehicles), 1, 0.75, 1.25, 1.5, 2)
    either = tr("False is without, and true is with.")
    changes = [
        (
            tr("Demand"),
            DEMAND,
            "1, 1.25, 1.5, 2",
            tr("Factors on the requests: 2 is twice as many."),
        ),
        (tr("Waiting against driving"), *trade, meaning),
        (tr("Number of vehicles"), VEHICLES, fleet, tr("Like yours, and placed as demand is.")),
        (tr("Standby posts"), "dispatch.standby", "false, true", either),
        (tr("Diverting on the way"), "dispatch.divert", "false, true", either),
    ]
    if scenario.travel.kind in ("plane", "straight"):
        speeds = around(scenario.travel.speed_kmh, 1, 0.9, 0.8, 0.7, digits=1)
        changes.append((tr("Speed"), "travel.speed_kmh", speeds, tr("In km/h.")))
    return [*changes, (tr("Another setting"), "", "", tr("With commas between them."))]


class SweepForm(QuestionForm):
    name = tr("What if…?")
    symbol = "tune"
    title = tr("What if demand doubles, or a setting changes?")
    summary = tr(
        "Choose what changes, and some values for it. Each plays the same days, "
        "so you see what it does to service, driving and cost."
    )

    def __init__(self, planning: "PlanningWindow") -> None:
        super().__init__(planning)
        self._changes: list[tuple[str, str, str, str]] = []
        self.change = QComboBox()
        self.key = QLineEdit(placeholderText=tr("Its key, such as costs.late_minute"))
        self.key.setAccessibleName(tr("Key of the setting"))
        suggest_from(self.key, keys_of(SettingsFile))
        self.values = QLineEdit()
        self.meaning = Label(tone="muted", size=11, wrap=True)
        self.days = whole_number(1, 1000, 2)
        self.add_field(tr("What changes"), self.change)
        self.fields.addWidget(self.key)
        self.add_field(tr("Values to try, the first to compare with"), self.values)
        self.fields.addWidget(self.meaning)
        self.add_field(tr("Days for each value to play"), self.days)
        self.key.hide()
        self.change.currentIndexChanged.connect(self._show_change)

    def show_basis(self, basis: Basis) -> None:
        self._changes = _changes(basis.scenario)
        self.change.clear()
        self.change.addItems([name for name, *_ in self._changes])
        self.days.setValue(usual_days(basis))

    def _show_change(self, at: int) -> None:
        _, key, values, meaning = self._changes[at]
        self.key.setText(key)
        self.key.setVisible(not key)
        self.values.setText(values)
        self.meaning.setText(meaning)

    def question(self) -> Question:
        if not (key := self.key.text().strip()):
            raise InputError(
                tr("Type the key of the setting to change, such as costs.late_minute.")
            )
        values, units = values_in(self.values.text()), self.planning.main.units
        return partial(sweep, key=key, values=values, days=self.days.value(), units=units)
