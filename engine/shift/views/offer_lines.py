"""The lines that the cards of offers are made of."""

from engine.model import Request
from engine.routing.quote import Effect, Offer
from engine.shift.state import ON_TIME
from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, joined

#: A shorter delay to another customer is not worth a line.
NOTICEABLE_DELAY = 0.5
_EFFECTS_LISTED = 3


def times_line(offer: Offer, request: Request, words: Wording) -> Line:
    template = tr("Visit {pickup}") if request.is_visit else tr("Pickup {pickup} · drop-off {end}")
    pickup, end = words.clock(offer.pickup_at), words.clock(offer.dropoff_at)
    return Line(template.format(pickup=pickup, end=end), "text")


def worth_line(offer: Offer, request: Request, words: Wording) -> Line:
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
