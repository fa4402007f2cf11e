"""A quote in words."""

from engine.model import Request
from engine.routing.quote import Alternative, Offer, Quote, Refusal
from engine.shift.state import ON_TIME
from engine.shift.views.alternatives import CARDS
from engine.shift.views.cards import Card, Line
from engine.shift.views.foresight import forecast_lines, promise_lines
from engine.shift.views.language import tr
from engine.shift.views.offer_lines import effect_lines, times_line, worth_line
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, joined, sentence


def offer_card(offer: Offer, rank: int, request: Request, words: Wording) -> Card:
    """`rank` counts from 1."""
    lines = promise_lines(offer.promise, request, words) or [times_line(offer, request, words)]
    lines += [worth_line(offer, request, words)]
    lines += forecast_lines(offer.forecast, offer.added_cost, request, words)
    if offer.late > ON_TIME:
        lines.append(Line(tr("Arrives {time} late").format(time=duration(offer.late)), "late"))
    return Card(
        Line(joined(offer.vehicle, tr("best") if rank == 1 else ""), "text"),
        Line(words.distance(offer.added_km, signed=True), "text"),
        (*lines, *effect_lines(offer.effects)),
        mark=Line(str(rank), "accent"),
    )


def refusal_card(refusal: Refusal) -> Card:
    return Card(Line(f"{refusal.vehicle} {refusal.words}"), mark=Line("refused"))


def verdict_lines(quote: Quote, request: Request, words: Wording) -> tuple[Line, ...]:
    """The best offer and what speaks against it, or why there is none and what would help."""
    if quote.alternatives and isinstance(other := quote.ranked[0], Alternative):
        card = CARDS[other.via.kind](other, request, words)
        return (Line(card.title.text, "accent"), *_doubt(card))
    if not quote.offers:
        reason = Line(sentence(quote.reason) or tr("No vehicle fits"), "late")
        return (reason, Line(sentence(quote.remedy))) if quote.remedy else (reason,)
    best = quote.offers[0]
    pickup = tr("pickup {time}").format(time=words.clock(best.pickup_at))
    summary = Line(joined(best.vehicle, pickup, words.distance(best.added_km, True)), "accent")
    return (summary, *_doubt(offer_card(best, 1, request, words)))


def _doubt(card: Card) -> list[Line]:
    doubts = [line for line in card.lines if line.tone in ("late", "at_risk")]
    doubts.sort(key=lambda line: line.tone != "late")
    return doubts[:1]
