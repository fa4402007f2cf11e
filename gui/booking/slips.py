"""Rejecting with a reason, and planning the whole inbox together."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from engine.shift.commands import Optimise, RejectAll
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from gui.desk_model import DeskModel
from gui.overruling.optimise_slip import OptimiseSlip
from gui.overruling.slip import Slip
from gui.widgets.card_list import CardList

REASONS = (
    tr("No vehicle is free in time"),
    tr("Outside our area"),
    tr("The price is too low"),
    tr("We cannot carry it"),
    tr("The customer withdrew"),
    tr("A duplicate"),
)
_STEPS: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
#: The search for a plan gets this long for each request, within these bounds.
_SECONDS_EACH, _LEAST_SECONDS, _MOST_SECONDS = 0.1, 3.0, 60.0


class ReasonSlip(Slip):
    def __init__(self, model: DeskModel, requests: tuple[str, ...]) -> None:
        several = tr("{count} requests").format(count=len(requests))
        title = tr("Reject {which}").format(which=several if len(requests) > 1 else requests[0])
        about = tr("Pick a reason with ↑ and ↓, or type your own.")
        super().__init__(model, title, about, tr("Reject"))
        self._requests = requests
        self.choices = CardList(tr("Usual reasons"), padding=4)
        self.choices.show_entries({reason: Card(Line(reason, "text")) for reason in REASONS})
        self.choices.setFixedHeight(len(REASONS) * self.choices.sizeHintForRow(0) + 2)
        self.choices.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.body.addWidget(self.choices)
        self.reason = self.add_text(tr("Reason"))
        self.choices.rows.picked.connect(self.reason.setText)
        self.choices.doubleClicked.connect(self.submit)

    def submit(self) -> None:
        self.send(RejectAll(self._requests, self.reason.text().strip()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (step := _STEPS.get(event.key())) is None:
            super().keyPressEvent(event)
            return
        text = self.reason.text()
        at = REASONS.index(text) + step if text in REASONS else min(step, 0)
        self.reason.setText(REASONS[at % len(REASONS)])
        self.choices.rows.mark(self.reason.text())


def planning_slip(model: DeskModel) -> Slip:
    count = len(model.state.pending)
    seconds = min(max(_SECONDS_EACH * count, _LEAST_SECONDS), _MOST_SECONDS)
    slip = OptimiseSlip(model, Optimise(seconds, with_pending=True))
    slip.title.setText(tr("Plan {count} requests together").format(count=count))
    slip.about.setText(
        tr("Applying the plan accepts those that fit. The others stay in the inbox.")
    )
    return slip
