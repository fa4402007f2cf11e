"""All that became of one request: the offers, who chose, each move, and promised against actual."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.model import Request, StopKind
from engine.model.handover import leg_keys
from engine.model.history import Window
from engine.shift import events
from engine.shift.events import Event, Option
from engine.shift.records import RequestRecord
from engine.shift.replay import Decision
from engine.shift.state import ShiftState
from engine.shift.views.cards import Card, Line
from engine.shift.views.carriers import handed_card
from engine.shift.views.foresight import promised_line, windows_of
from engine.shift.views.journal import entry_of
from engine.shift.views.language import tr
from engine.shift.views.requests import punctuality_line
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, decider_name, joined, sentence

#: A shorter difference from the promise does not show on a clock.
_NOTICEABLE = 0.5


class Chapter(NamedTuple):
    #: `None` for what belongs to no one moment.
    at: float | None
    #: A string is a heading.
    entry: Card | str


def story_of(key: str, told: Sequence[Event], state: ShiftState, words: Wording) -> list[Chapter]:
    """`told` are the events that name the request, and `state` has had them all."""
    record = state.requests[key]
    chapters = list(_decisions_and_moves(record.request, told, state, words))
    return chapters + list(_outcome(record, _promise_in(key, told, record), words))


def offer_chapters(decision: Decision, request: Request, words: Wording) -> list[Chapter]:
    if not decision.offers:
        return []
    heading = tr("Offers at {time}").format(time=words.calendar.clock(decision.at, True))
    taken = getattr(decision, "vehicle", None)
    cards = [
        _option_card(option, rank, option.vehicle == taken, request, words)
        for rank, option in enumerate(decision.offers, 1)
    ]
    return [Chapter(None, heading), *(Chapter(None, card) for card in cards)]


def best_offer_line(decision: Decision, words: Wording) -> Line:
    time, best = words.clock(decision.at), decision.offers[0]
    text = tr("Best at {time}: {vehicle} · pickup {pickup}")
    return Line(
        text.format(time=time, vehicle=best.vehicle, pickup=words.clock(best.pickup_at)), "accent"
    )


def _option_card(option: Option, rank: int, taken: bool, request: Request, words: Wording) -> Card:
    template = tr("Visit {pickup}") if request.is_visit else tr("Pickup {pickup} · drop-off {end}")
    times = template.format(
        pickup=words.clock(option.pickup_at), end=words.clock(option.dropoff_at)
    )
    title = Line(joined(option.vehicle, tr("chosen") if taken else ""), "text")
    cost = Line(tr("costs {amount}").format(amount=words.money(option.added_cost)))
    return Card(title, cost, (Line(times),), Line(str(rank), "accent" if taken else "muted"))


def _decisions_and_moves(
    request: Request, told: Sequence[Event], state: ShiftState, words: Wording
) -> Iterator[Chapter]:
    offers: list[Chapter] = []
    for event in told:
        if isinstance(event, Decision) and event.offers:
            offers = offer_chapters(event, request, words)
        if (card := _card_of(event, request.id, state, words)) is not None:
            yield Chapter(event.at, card)
    yield from offers


def _card_of(event: Event, key: str, state: ShiftState, words: Wording) -> Card | None:
    def card(title: str, detail: str = "", mark: str = "done", tone: str = "on_time") -> Card:
        lines = (Line(sentence(detail)),) if detail else ()
        return Card(Line(title, "text"), Line(words.clock(event.at)), lines, Line(mark, tone))

    match event:
        case events.RoutePlanned() | events.StopBegan() | events.RequestRestored():
            return None
        case events.RequestReceived():
            return card(tr("Received"), words.trip(event.request))
        case events.RequestAccepted():
            title = tr("Accepted by the {decider}").format(decider=decider_name(event.by).lower())
            return card(title, tr("For {vehicle}").format(vehicle=event.vehicle))
        case events.RequestRejected():
            title = tr("Rejected by the {decider}").format(decider=decider_name(event.by).lower())
            return card(title, "" if event.reason == title else event.reason, "refused", "late")
        case events.StopMarked():
            entry = entry_of(event, state, words)
            return card(entry.text, entry.who)
        case events.RequestSubcontracted():
            return handed_card(event.terms, joined(decider_name(event.by), event.reason), words)
        case events.PlanImproved():
            move = next(m for m in event.moves if m.request in (key, *leg_keys(key)))
            title = tr("Moved from {old} to {new}").format(
                old=move.from_vehicle, new=move.to_vehicle
            )
            return card(title, _why_moved(event, words), "remedy", "accent")
    entry = entry_of(event, state, words)
    is_trouble = entry.tone in ("late", "at_risk")
    return card(
        entry.text, entry.who, *(("at_risk", entry.tone) if is_trouble else ("note", "muted"))
    )


def _why_moved(event: events.PlanImproved, words: Wording) -> str:
    if event.for_request is not None:
        return tr("To make room for {request}").format(request=event.for_request)
    if event.saved > 0:
        return tr("Part of a change that saved {amount}").format(amount=words.money(event.saved))
    return tr("Because conditions changed")


def _promise_in(
    key: str, told: Sequence[Event], record: RequestRecord
) -> tuple[float, float] | None:
    """A log that has not noted the promise still has the plan that it was made on."""
    if record.promised is not None:
        return record.promised
    times: list[float] = []
    for event in told:
        if isinstance(event, events.RoutePlanned):
            times = [stop.begin for stop in event.plan if stop.request == key]
        elif isinstance(event, events.RequestAccepted) and times:
            return times[0], times[-1]
    return None


def _outcome(
    record: RequestRecord, promised: tuple[float, float] | None, words: Wording
) -> Iterator[Chapter]:
    if promised is None and record.picked_up is None:
        return
    yield Chapter(None, tr("Promised and actual"))
    first, last = windows_of(record) if record.promise else promised or (None, None)
    if not record.request.is_visit:
        yield _end(StopKind.PICKUP, tr("Pickup"), first, record.picked_up, words)
    name = tr("Visit") if record.request.is_visit else tr("Drop-off")
    verdict = punctuality_line(record, record.dropped_off)
    yield _end(StopKind.DROPOFF, name, last, record.dropped_off, words, verdict)


def _end(
    kind: StopKind,
    name: str,
    promised: Window | float | None,
    actual: float | None,
    words: Wording,
    *remarks: Line,
) -> Chapter:
    lines = list(remarks)
    if isinstance(promised, Window):
        lines.insert(0, promised_line(promised, actual, True, words))
    elif promised is not None:
        text = tr("Promised {time}").format(time=words.clock(promised))
        lines.insert(0, Line(joined(text, "" if actual is None else _slip(actual - promised))))
    time = Line(tr("not done")) if actual is None else Line(words.clock(actual), "text")
    shown = tuple(line for line in lines if line.text)
    return Chapter(actual, Card(Line(name, "text"), time, shown, Line(kind.value, "text")))


def _slip(minutes: float) -> str:
    if abs(minutes) < _NOTICEABLE:
        return tr("kept")
    text = tr("came {time} later") if minutes > 0 else tr("came {time} sooner")
    return text.format(time=duration(abs(minutes)))
