"""The fields in which a goal for service is stated."""

from PySide6.QtWidgets import QCheckBox

from engine.shift.views.language import tr
from engine.studies.planning.fleet_size import Goal
from gui.planning.forms.form import QuestionForm, number, whole_number


class GoalFields:
    def __init__(self, form: QuestionForm) -> None:
        self.share = number(1, 100, 95, tr("% of requests"))
        self.within = whole_number(0, 10_000, 0, tr(" min"))
        self.within.setSpecialValueText(tr("Any time"))
        self.within.setSingleStep(5)
        self.on_time = QCheckBox(tr("And dropped off on time"))
        form.add_field(tr("The goal is to serve"), self.share)
        form.add_field(tr("Picked up within"), self.within)
        form.fields.addWidget(self.on_time)

    def value(self) -> Goal:
        return Goal(self.share.value() / 100, self.within.value() or None, self.on_time.isChecked())
