"""For a request that is pending in a replay: the offers that were recorded with its decision."""

from msgspec.structs import replace

from engine.shift.replay import Decision
from engine.shift.views.cards import Card
from engine.shift.views.details import Details, Key
from engine.shift.views.story import best_offer_line, offer_chapters
from gui.desk_model import DeskModel
from gui.replay.player import player_of


def with_best_offer(card: Card, model: DeskModel, request: str) -> Card:
    if (decision := _decision_on(model, request)) is None or not decision.offers:
        return card
    return replace(card, lines=(*card.lines[:1], best_offer_line(decision, model.words)))


def with_offers(details: Details, model: DeskModel, request: str) -> Details:
    if (decision := _decision_on(model, request)) is None:
        return details
    chapters = offer_chapters(decision, model.state.requests[request].request, model.words)
    offers = {Key("recorded", part=at): chapter.entry for at, chapter in enumerate(chapters)}
    return details._replace(entries=details.entries | offers)


def _decision_on(model: DeskModel, request: str) -> Decision | None:
    player = player_of(model)
    if player is None or request not in model.state.pending:
        return None
    return player.replay.decision_on(request, model.now)
