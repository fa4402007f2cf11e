"""How fragile is this plan?"""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QComboBox

from engine.model import InputError
from engine.policies.catalogue import DESCRIPTIONS
from engine.shift.views.language import tr
from engine.studies.planning.answer import Question
from engine.studies.planning.basis import Basis
from engine.studies.stress.question import (
    LEAST_DAYS,
    MOST_DAYS,
    Sampling,
    stress_running,
    stress_test,
)
from gui.planning.forms.form import QuestionForm, whole_number

if TYPE_CHECKING:
    from gui.planning.window import PlanningWindow

_GIVEN, _AT_THE_DESK = range(2)


class StressForm(QuestionForm):
    name = tr("How fragile?")
    symbol = "traffic-light-outline"
    title = tr("How fragile is this plan?")
    summary = tr(
        "The plan is driven through many days of traffic, some slow and some quick. You learn "
        "each stop's chance of being late, the overtime to expect, and how bad a bad day gets."
    )

    def __init__(self, planning: "PlanningWindow") -> None:
        super().__init__(planning)
        usual = Sampling()
        self.plan, self.rival = QComboBox(), QComboBox()
        self.plan.addItems([tr("The scenario's"), tr("The desk's, from now on")])
        self.rival.addItem(tr("No other"))
        for name in DESCRIPTIONS:
            self.rival.addItem(tr("That of “{name}”").format(name=name), name)
        self.plan.currentIndexChanged.connect(lambda at: self.rival.setEnabled(at == _GIVEN))
        self.spread = whole_number(0, 100, round(100 * usual.spread), "%")
        self.correlation = whole_number(0, 100, round(100 * usual.correlation), "%")
        self.days = whole_number(LEAST_DAYS, MOST_DAYS, usual.days)
        for box, step in ((self.spread, 5), (self.correlation, 10), (self.days, 100)):
            box.setSingleStep(step)
        self.add_field(tr("The plan to test"), self.plan)
        self.add_field(tr("A plan to compare it with"), self.rival)
        self.add_field(tr("Driving times vary by"), self.spread)
        self.add_field(tr("Alike in nearby areas and hours"), self.correlation)
        self.add_field(tr("Days of traffic"), self.days)

    def show_basis(self, basis: Basis) -> None:
        self.plan.setItemText(
            _GIVEN, tr("Each past shift's") if basis.logs else tr("The scenario's")
        )
        desk = self.planning.main.desk
        self.plan.setCurrentIndex(_AT_THE_DESK if desk and desk.model.planned else _GIVEN)

    def question(self) -> Question:
        shares = self.spread.value() / 100, self.correlation.value() / 100
        sampling, desk = Sampling(self.days.value(), *shares), self.planning.main.desk
        if self.plan.currentIndex() == _AT_THE_DESK:
            if desk is None:
                raise InputError(tr("No shift is open at the desk"))
            model = desk.model
            return partial(stress_running, sampling=sampling, state=model.state, now=model.now)
        basis, rival = self.planning.basis, self.rival.currentData()
        policies = [basis.scenario.dispatch.policy, rival] if basis and rival else []
        return partial(stress_test, sampling=sampling, policies=policies)
