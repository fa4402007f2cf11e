"""The offers that are not one vehicle's, in words."""

from collections.abc import Callable

from msgspec.structs import replace

from engine.model import Request
from engine.routing.quote import Alternative
from engine.shift.views.cards import Card, Line
from engine.shift.views.carriers import carrier_card
from engine.shift.views.language import tr
from engine.shift.views.transfers import transfer_card
from engine.shift.views.wording import Wording, joined

#: By kind. A card's title has to make sense alone, as the inbox shows little else.
CARDS: dict[str, Callable[[Alternative, Request, Wording], Card]] = {
    "carrier": carrier_card,
    "transfer": transfer_card,
}


def alternative_card(offer: Alternative, rank: int, request: Request, words: Wording) -> Card:
    """`rank` counts from 1."""
    card = CARDS[offer.via.kind](offer, request, words)
    title = Line(joined(card.title.text, tr("best") if rank == 1 else ""), "text")
    return replace(card, title=title, mark=Line(str(rank), "accent"))
