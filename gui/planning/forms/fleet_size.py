"""How many vehicles do we need?"""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from engine.shift.views.language import tr
from engine.studies.planning.answer import Question
from engine.studies.planning.basis import Basis
from engine.studies.planning.fleet_size import MOST_VEHICLES, smallest_fleet, usual_most
from engine.studies.planning.measures import usual_days
from gui.planning.forms.form import QuestionForm, whole_number
from gui.planning.forms.goal import GoalFields
from gui.widgets.layouts import row
from gui.widgets.text import Label

if TYPE_CHECKING:
    from gui.planning.window import PlanningWindow


class FleetSizeForm(QuestionForm):
    name = tr("How many vehicles?")
    symbol = "truck-outline"
    title = tr("How many vehicles do we need?")
    summary = tr(
        "State a goal. Fleets of several sizes play your days, until the smallest one "
        "that meets it is found."
    )

    def __init__(self, planning: "PlanningWindow") -> None:
        super().__init__(planning)
        self.goal = GoalFields(self)
        self.least, self.most = (whole_number(1, MOST_VEHICLES, 1) for _ in range(2))
        self.least.setAccessibleName(tr("Fewest vehicles"))
        self.most.setAccessibleName(tr("Most vehicles"))
        sizes, layout = QWidget(), row(self.least, Label(tr("to"), "muted"), self.most)
        for box in (self.least, self.most):
            layout.setStretchFactor(box, 1)
        sizes.setLayout(layout)
        self.days = whole_number(1, 1000, 2)
        self.add_field(tr("Vehicles to try"), sizes)
        self.add_field(tr("Days for each fleet to play"), self.days)

    def show_basis(self, basis: Basis) -> None:
        self.least.setValue(1)
        self.most.setValue(usual_most(basis))
        self.days.setValue(usual_days(basis))

    def question(self) -> Question:
        return partial(
            smallest_fleet,
            goal=self.goal.value(),
            least=self.least.value(),
            most=self.most.value(),
            days=self.days.value(),
        )
