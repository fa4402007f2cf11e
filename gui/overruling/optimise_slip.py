"""A search on demand, and what it proposes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QProgressBar

from engine.routing.quote import Offer
from engine.shift.advice import Proposal
from engine.shift.commands import ApplyProposal, DiscardProposal, Optimise, StopOptimising
from engine.shift.views.language import tr
from engine.shift.views.overruling import change_cards, comparison
from gui.desk_model import DeskModel
from gui.overruling.slip import Slip
from gui.widgets.card_list import CardList
from gui.widgets.layouts import column
from gui.widgets.text import Label

_RIGHT = Qt.AlignmentFlag.AlignRight


class OptimiseSlip(Slip):
    is_tall = True
    follows_selection = False

    def __init__(self, model: DeskModel, search: Optimise | None = None) -> None:
        about = tr("Looking for a better plan. Nothing changes until you apply it.")
        super().__init__(model, tr("Optimise now"), about, tr("Stop and show the best"))
        self.proposal: Proposal | None = None
        self._search = search or Optimise()
        self._has_begun = False
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName(tr("Progress of the search"))
        self.totals = QGridLayout()
        self.totals.setVerticalSpacing(3)
        self.changes = CardList(tr("Vehicles that change"), padding=6, ruled=True)
        self.changes.rows.picked.connect(self._show_route)
        self.body.addLayout(column(self.progress, self.totals, margins=(12, 0, 12, 0)))
        self.body.addWidget(self.changes, 1)
        self.back.set_words(tr("Discard"), "Esc")
        self.confirm.setEnabled(False)
        model.ticked.connect(self._follow_search)

    def begin(self) -> None:
        self.model.send(self._search, self._hear_start)

    def _hear_start(self) -> None:
        if self.is_open:
            self._has_begun = True
            self.confirm.setEnabled(True)

    def _follow_search(self) -> None:
        snapshot = self.model.snapshot
        if not (self._has_begun and self.is_open):
            return
        if snapshot.optimising is not None:
            self.progress.setValue(round(100 * snapshot.optimising))
        elif snapshot.proposal is None:
            self._has_begun = False
            self.dismiss()
        elif self.proposal is None:
            self._show(snapshot.proposal)

    def _show(self, proposal: Proposal) -> None:
        self.proposal = proposal
        self.progress.hide()
        if proposal.is_empty:
            self.about.setText(tr("No better plan was found."))
            self.confirm.set_words(tr("Keep the plan"), "Enter")
            self.back.hide()
            return
        self.about.setText(tr("The new routes are dashed. Click a vehicle to see it on the map."))
        self.confirm.set_words(tr("Apply"), "Enter")
        for at, title in enumerate((tr("Before"), tr("After")), 1):
            self.totals.addWidget(Label(title, "muted", 11, strong=True), 0, at, _RIGHT)
        for at, (name, was, becomes) in enumerate(comparison(proposal, self.model.words), 1):
            self.totals.addWidget(Label(name, "muted", 12), at, 0)
            self.totals.addWidget(Label(was), at, 1, _RIGHT)
            self.totals.addWidget(Label(becomes.text, becomes.tone, strong=True), at, 2, _RIGHT)
        self.changes.show_entries(change_cards(proposal, self.model.state))

    def _show_route(self, vehicle: str) -> None:
        if vehicle in self.model.state.vehicles:  # The list has carriers too.
            self.model.select_vehicle(vehicle)
        if self.proposal is not None and vehicle in self.proposal.plans:
            origin, plan = self.proposal.plans[vehicle]
            now = self.model.now
            self.model.try_out(Offer(vehicle, 0.0, 0.0, now, now, 0.0, (), origin, plan))

    def submit(self) -> None:
        if self.proposal is None:
            self.model.send(StopOptimising())
        elif not self.proposal.is_empty:
            self.send(ApplyProposal())
        else:
            self.dismiss()

    def tidy_up(self) -> None:
        self.model.try_out(None)
        if self.model.can_decide:
            self.model.source.send(DiscardProposal())
