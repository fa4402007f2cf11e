"""What concerns the whole shift: its traffic, and its end."""

from PySide6.QtWidgets import QSpinBox

from engine.shift.commands import EndShift, SetTraffic
from engine.shift.views.language import tr
from engine.shift.views.overruling import unfinished_cards
from gui.desk_model import DeskModel
from gui.overruling.slip import Slip
from gui.widgets.buttons import Button
from gui.widgets.card_list import CardList

_SLOWED = 70


class TrafficSlip(Slip):
    follows_selection = False

    def __init__(self, model: DeskModel) -> None:
        about = tr("For snow, or a jam across town. Every plan and offer follows it from now on.")
        super().__init__(model, tr("Slow all traffic"), about, tr("Set the speed"))
        present = round(100 * model.state.traffic_speed)
        self.share = QSpinBox(minimum=10, maximum=100, singleStep=10, suffix=tr(" % of the usual"))
        self.share.setValue(_SLOWED if present == 100 else present)
        self.add_field(tr("Speed"), self.share)
        self.usual = Button(tr("As usual"), lambda: self.send(SetTraffic(1.0)))
        self.buttons.insertWidget(1, self.usual)
        self.usual.setVisible(present != 100)

    def submit(self) -> None:
        self.send(SetTraffic(self.share.value() / 100))


class EndShiftSlip(Slip):
    is_tall = True
    follows_selection = False
    needs_ctrl_enter = True

    def __init__(self, model: DeskModel) -> None:
        super().__init__(model, tr("End the shift"), "", tr("End the shift for good"), "late")
        self.unfinished = CardList(tr("Unfinished requests"), padding=6)
        self.unfinished.placeholder = tr("Nothing is unfinished.")
        self.unfinished.rows.picked.connect(model.select_request)
        self.body.addWidget(self.unfinished)
        model.state_changed.connect(self._show_unfinished)
        self._show_unfinished()

    def _show_unfinished(self) -> None:
        cards = unfinished_cards(self.model.state, self.model.words)
        self.unfinished.show_entries(cards)
        about = tr("An ended shift can be replayed, but not taken up again.")
        if cards:
            left = tr("Still unfinished: {count}.")
            if not self.model.state.practice:
                left = f"{left} {tr('The next shift carries them over.')}"
            about = f"{about}\n{left.format(count=len(cards))}"
        self.about.setText(about)

    def submit(self) -> None:
        self.send(EndShift())
