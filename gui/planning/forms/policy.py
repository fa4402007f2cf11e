"""Which policy suits us?"""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from engine.policies.catalogue import DESCRIPTIONS
from engine.shift.views.language import tr
from engine.studies.planning.answer import Answer, Question
from engine.studies.planning.basis import Basis
from engine.studies.planning.policy import DAYS, USUAL, compare_policies
from gui.planning.adopting import adopt
from gui.planning.forms.form import QuestionForm, whole_number
from gui.widgets.buttons import Button
from gui.widgets.text import plain_tip

if TYPE_CHECKING:
    from gui.planning.window import PlanningWindow


class PolicyForm(QuestionForm):
    name = tr("Which policy?")
    symbol = "scale-balance"
    title = tr("Which policy suits us?")
    summary = tr(
        "Each policy plays the same days. You learn which serves most at least cost, "
        "and whether its lead is more than luck."
    )

    def __init__(self, planning: "PlanningWindow") -> None:
        super().__init__(planning)
        self.policies = {name: QCheckBox(name) for name in DESCRIPTIONS}
        boxes = QWidget()
        grid = QGridLayout(boxes)
        grid.setContentsMargins(0, 2, 0, 2)
        for at, (name, box) in enumerate(self.policies.items()):
            box.setToolTip(plain_tip(DESCRIPTIONS[name]))
            grid.addWidget(box, *divmod(at, 2))
        self.days = whole_number(1, 1000, DAYS)
        self.add_field(tr("Policies to compare"), boxes)
        self.add_field(tr("Days for each to play"), self.days)

    def show_basis(self, basis: Basis) -> None:
        for name, box in self.policies.items():
            box.setChecked(name in (basis.scenario.dispatch.policy, *USUAL))
        self.days.setValue(max(DAYS, len(basis.given)))

    def question(self) -> Question:
        chosen = [name for name, box in self.policies.items() if box.isChecked()]
        return partial(compare_policies, policies=chosen, days=self.days.value())

    def buttons(self, answer: Answer, basis: Basis) -> list[QWidget]:
        verdict, present = answer.finding, basis.scenario.dispatch.policy
        if verdict.winner == present:
            return []

        def take() -> None:
            button.setEnabled(False)
            adopt(self.planning, basis, verdict.winner).failed.connect(
                lambda: button.setEnabled(True)
            )

        role = "" if present in verdict.ties else "primary"
        words = tr("Adopt “{name}”").format(name=verdict.winner)
        button = Button(words, take, role=role, symbol="check", tip=DESCRIPTIONS[verdict.winner])
        return [button]
