"""A carrier's offer, and a request that a carrier has, in words."""

from engine.model import Request, Subcontract
from engine.routing.quote import Alternative
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.wording import Wording, joined


def carrier_card(offer: Alternative, request: Request, words: Wording) -> Card:
    price = offer.added_cost
    title = tr("Hand to a carrier for {price}").format(price=words.money(price))
    lines = [_contact(offer.via.name, words)]
    if request.revenue is not None and price > request.revenue:
        loss = words.money(price - request.revenue)
        lines.append(Line(tr("A loss of {amount}").format(amount=loss), "at_risk"))
    elif request.revenue is not None:
        lines.append(
            Line(tr("Leaves {amount}").format(amount=words.money(request.revenue - price)))
        )
    return Card(Line(title, "text"), lines=tuple(lines))


def handed_card(terms: Subcontract, why: str, words: Wording) -> Card:
    title = tr("Handed over for {price}").format(price=words.money(terms.price))
    lines = (_contact(terms.carrier, words), *([Line(why)] if why else []))
    time = Line(words.clock(terms.at), "text")
    return Card(Line(title, "text"), time, lines, Line("done", "on_time"))


def _contact(name: str, words: Wording) -> Line:
    return Line(joined(name, words.carriers[name].phone), "text")
