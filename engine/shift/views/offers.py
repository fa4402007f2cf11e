"""A quote in words."""

from msgspec.structs import replace

from engine.model import Request
from engine.routing.quote import Alternative, Effect, Offer, Quote, Refusal
from engine.shift.state import ON_TIME
from engine.shift.views.alternatives import CARDS
from engine.shift.views.cards import Card, Line
from engine.shift.views.foresight import forecast_lines, promise_lines
from engine.shift.views.language import tr
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, joined, sentence

#: A shorter delay to another customer is not worth a line.
NOTICEABLE_DELAY = 0.5
_EFFECTS_LISTED = 3


def offer_card(offer: Offer, rank: int, request: Request, words: Wording) -> Card:
    """`rank` counts from 1."""
    lines = promise_lines(offer.promise, request, words) or [times_line(offer, request, words)]
    lines += [_worth(offer, request, words)]
    lines += forecast_lines(offer.forecast, offer.added_cost, request, words)
    if offer.late > ON_TIME:
        lines.append(Line(tr("Arrives {time} late").format(time=duration(offer.late)), "late"))
    return Card(
        Line(joined(offer.vehicle, tr("best") if rank == 1 else ""), "text"),
        Line(words.distance(offer.added_km, signed=True), "text"),
        (*lines, *effect_lines(offer.effects)),
        mark=Line(str(rank), "accent"),
    )


def transfer_card(offer: Alternative, request: Request, words: Wording) -> Card:
    first, last = offer.legs[0], offer.legs[-1]
    whole = replace(last, pickup_at=first.pickup_at, added_cost=offer.added_cost)
    lines = [times_line(whole, request, words), _worth(whole, request, words)]
    if first is not last:
        stay = tr("At the hub {period}").format(
            period=words.period(first.dropoff_at, last.pickup_at)
        )
        lines.insert(1, Line(stay, "text"))
    if last.late > ON_TIME:
        lines.append(Line(tr("Arrives {time} late").format(time=duration(last.late)), "late"))
    lines += effect_lines(tuple(effect for leg in offer.legs for effect in leg.effects))
    chain = [first.vehicle] * (first is not last) + [offer.via.name, last.vehicle]
    km = words.distance(sum(leg.added_km for leg in offer.legs), signed=True)
    return Card(Line(" → ".join(chain), "text"), Line(km, "text"), tuple(lines))


# It is made of the lines here, which the table of cards cannot import.
CARDS["transfer"] = transfer_card


def times_line(offer: Offer, request: Request, words: Wording) -> Line:
    template = tr("Visit {pickup}") if request.is_visit else tr("Pickup {pickup} · drop-off {end}")
    pickup, end = words.clock(offer.pickup_at), words.clock(offer.dropoff_at)
    return Line(template.format(pickup=pickup, end=end), "text")


def _worth(offer: Offer, request: Request, words: Wording) -> Line:
    cost = tr("Costs {amount}").format(amount=words.money(offer.added_cost))
    if request.revenue is None:
        return Line(cost)
    margin = request.revenue - offer.added_cost
    if margin < 0:
        loss = tr("a loss of {amount}").format(amount=words.money(-margin))
        return Line(joined(cost, loss), "at_risk")
    return Line(joined(cost, tr("leaves {amount}").format(amount=words.money(margin))))


def effect_lines(effects: tuple[Effect, ...]) -> list[Line]:
    """Everyone made late is named; of those merely delayed, the worst few."""
    late = sorted((e for e in effects if e.late > ON_TIME), key=lambda e: -e.late)
    delayed = [e for e in effects if e.late <= ON_TIME and e.delay >= NOTICEABLE_DELAY]
    delayed.sort(key=lambda e: -e.delay)
    lines = [Line(_made_late(effect), "late") for effect in late]
    if len(delayed) > _EFFECTS_LISTED:
        summary = tr("Delays {count} others by up to {time}")
        return [*lines, Line(summary.format(count=len(delayed), time=duration(delayed[0].delay)))]
    one = tr("Delays {request} by {time}")
    return lines + [Line(one.format(request=e.request, time=duration(e.delay))) for e in delayed]


def _made_late(effect: Effect) -> str:
    template = tr("Makes {request} {time} late")
    return template.format(request=effect.request, time=duration(effect.late))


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
