"""Handing a request to a carrier, also one that has been accepted."""

from engine.shift.advice import DraftQuote
from engine.shift.commands import HandOver
from engine.shift.queries import QuoteDraft
from engine.shift.views.language import tr
from engine.shift.views.wording import joined
from gui.desk_model import DeskModel
from gui.overruling.asker import Asker
from gui.overruling.slip import Slip


class CarrierSlip(Slip):
    def __init__(self, model: DeskModel, request: str) -> None:
        title = tr("Hand {request} to a carrier").format(request=request)
        super().__init__(model, title, tr("Asking for prices…"), tr("Hand over"))
        self._request = request
        self._names: list[str] = []
        self._asker = Asker(model, self)
        self.carriers = self.add_choice(tr("Carrier"))
        self.confirm.setEnabled(False)

    def begin(self) -> None:
        request = self.model.state.requests[self._request].request
        self._asker.ask([QuoteDraft(request)], self._show)

    def _show(self, answer: DraftQuote | Exception) -> None:
        if isinstance(answer, Exception):
            self.about.setText(str(answer))
            return
        quote, money = answer.quote, self.model.words.money
        for offer in quote.alternatives:
            if offer.via.kind == "carrier":
                self._names.append(offer.via.name)
                self.carriers.addItem(joined(money(offer.added_cost), offer.via.name))
        fleet = tr("No vehicle can take it within the rules")
        if quote.offers:
            best = quote.offers[0]
            fleet = tr("On {vehicle} it costs {amount}")
            fleet = fleet.format(vehicle=best.vehicle, amount=money(best.added_cost))
        self.about.setText(" ".join(f"{each}." for each in (fleet, *quote.other_refusals)))
        if not self._names:
            self.carriers.addItem(tr("None takes it"))
        self.confirm.setEnabled(bool(self._names))

    def submit(self) -> None:
        self.send(HandOver(self._request, self._names[self.carriers.currentIndex()]))

    def tidy_up(self) -> None:
        self._asker.drop()
