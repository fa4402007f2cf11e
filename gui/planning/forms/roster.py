"""When should drivers work?"""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QLineEdit, QWidget

from engine.shift.views.language import tr
from engine.studies.planning.answer import Answer, Question
from engine.studies.planning.basis import Basis
from engine.studies.roster.crew import VEHICLES_FILE, save_roster
from engine.studies.roster.question import USUAL_LENGTHS, days_to_check, parse_lengths, roster
from gui.planning.changing import change_scenario
from gui.planning.forms.form import QuestionForm, whole_number
from gui.planning.forms.goal import GoalFields
from gui.printing.saving import save
from gui.widgets.buttons import Button

if TYPE_CHECKING:
    from gui.planning.window import PlanningWindow


class RosterForm(QuestionForm):
    name = tr("When to work?")
    symbol = "calendar-clock-outline"
    title = tr("When should drivers work?")
    summary = tr(
        "Shifts are laid over the vehicles that each hour needs, at least paid time. The roster "
        "then plays your days, and gets more drivers in the hours that fall short."
    )

    def __init__(self, planning: "PlanningWindow") -> None:
        super().__init__(planning)
        self.goal = GoalFields(self)
        self.lengths = QLineEdit(", ".join(f"{hours:g}" for hours in USUAL_LENGTHS))
        self.days = whole_number(1, 1000, 2)
        self.add_field(tr("Hours that a shift may last"), self.lengths)
        self.add_field(tr("Days for each roster to play"), self.days)

    def show_basis(self, basis: Basis) -> None:
        self.days.setValue(days_to_check(basis))

    def question(self) -> Question:
        lengths = parse_lengths(self.lengths.text())
        return partial(roster, goal=self.goal.value(), lengths=lengths, days=self.days.value())

    def buttons(self, answer: Answer, basis: Basis) -> list[QWidget]:
        crew, day, meets_goal = answer.finding

        def write(path: Path, progress: object = None) -> None:
            save_roster(crew, day, path)

        use = partial(
            change_scenario,
            self.planning,
            basis,
            lambda folder: write(folder / VEHICLES_FILE),
            replaces=lambda scenario: len(scenario.vehicles),
            warning=tr("This replaces the vehicles of {folder}, which has {count}."),
            done=tr("The roster is saved as the vehicles of {folder}."),
        )
        keep = partial(save, self.planning, "vehicles", "csv", write, self.planning.show_banner)
        return [
            Button(tr("Save as vehicles.csv…"), keep),
            Button(
                tr("Use this roster"), use, role="primary" if meets_goal else "", symbol="check"
            ),
        ]
