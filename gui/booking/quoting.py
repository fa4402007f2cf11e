"""Keeping the quote of what is being typed fresh, and putting it in words."""

import math
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from engine.model import Request, Scenario
from engine.shift.advice import DraftQuote
from engine.shift.queries import QuoteDraft
from engine.shift.views.cards import Card, Line
from engine.shift.views.details import Entries, Key, quote_entries
from engine.shift.views.foresight import promise_lines
from engine.shift.views.language import tr
from engine.shift.views.offers import verdict_lines
from engine.shift.views.wording import Wording, joined
from gui.desk_model import DeskModel
from gui.overruling.asker import Asker


class Quoter(QObject):
    """One question at a time is before the engine, however fast the typing."""

    answered = Signal()

    def __init__(self, model: DeskModel, parent: QObject) -> None:
        super().__init__(parent)
        #: The requests that were quoted last, each with its quote.
        self.quotes: list[tuple[Request, DraftQuote]] = []
        #: Why the engine gave none.
        self.problem = ""
        self._wanted: tuple[Request, ...] = ()
        self._asker = Asker(model, self)

    @property
    def has_offers(self) -> bool:
        return bool(self.quotes and self.quotes[0][1].quote.ranked)

    def want(self, requests: tuple[Request, ...]) -> None:
        self._wanted = requests
        if not requests:
            self.quotes, self.problem = [], ""
            self._asker.drop()
        elif not self._asker.is_waiting:
            queries = [QuoteDraft(each, advised=each is requests[0]) for each in requests]
            self._asker.ask(queries, partial(self._hear, requests))

    def _hear(self, requests: tuple[Request, ...], *answers: DraftQuote) -> None:
        errors = [answer for answer in answers if isinstance(answer, Exception)]
        self.problem = str(errors[0]) if errors else ""
        self.quotes = [] if errors else list(zip(requests, answers, strict=True))
        if self._wanted != requests:
            self.want(self._wanted)
        self.answered.emit()


def draft_entries(
    quotes: list[tuple[Request, DraftQuote]], words: Wording, scenario: Scenario
) -> Entries:
    """The best way to serve the return trip, and then every way to serve the first."""
    entries: Entries = {}
    priced = [(replace(request, revenue=draft.revenue), draft.quote) for request, draft in quotes]
    for request, quote in priced[1:]:
        title = Line(joined(tr("Return trip"), words.money(request.revenue)), "text")
        told = promise_lines(quote.offers[0].promise if quote.offers else None, request, words)
        entries[Key("return")] = Card(title, lines=(*verdict_lines(quote, request, words), *told))
    request, quote = priced[0]
    return entries | quote_entries(quote, request, words, scenario)


def as_edit(answer: DraftQuote, holder: str | None) -> DraftQuote:
    """An edit chooses no vehicle: the request stays where it is, if it still fits there."""
    if not (answer.quote.offers or answer.quote.reason):
        return answer  # It is in legs, which stay where they are.
    offers = [offer for offer in answer.quote.offers if offer.vehicle == holder]
    shown = tuple(offers) or answer.quote.offers[:1]
    return replace(answer, quote=replace(answer.quote, offers=shown, alternatives=()))


def tariff_price(request: Request, model: DeskModel) -> float | None:
    """For a booking on a later day, which the engine does not quote."""
    tariff = model.state.scenario.tariff
    if tariff is None or model.travel is None:
        return None
    minutes, km = model.travel.leg(request.first.place, request.last.place)
    return tariff.price(request.account, km, minutes) if math.isfinite(km) else None
