"""All that is shown about the selected request or vehicle."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.model import Request, Scenario, Status
from engine.routing.quote import Alternative, Offer, Quote, Via
from engine.shift.gps.freshness import is_stale
from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.snapshot import Snapshot
from engine.shift.views import requests, vehicles
from engine.shift.views.alternatives import alternative_card
from engine.shift.views.cards import Card, Line
from engine.shift.views.foresight import footnote
from engine.shift.views.incidents import Incident
from engine.shift.views.language import tr
from engine.shift.views.offers import offer_card, refusal_card
from engine.shift.views.readiness import ready_cards
from engine.shift.views.road import gps_line
from engine.shift.views.transfers import leg_cards
from engine.shift.views.wording import Wording, joined, sentence

#: Of the vehicles that refuse. Laying out those of a large fleet would hold up the window.
_MOST_LISTED = 20


class Key(NamedTuple):
    """An entry of the kind "offer", "request" or "vehicle" can be clicked, and leads to `id`."""

    kind: str
    id: str = ""
    part: int = 0
    #: For an offer that is not one vehicle's.
    via: Via | None = None


def offer_key(offer: Offer | Alternative) -> Key:
    if isinstance(offer, Alternative):
        return Key("offer", via=offer.via)
    return Key("offer", offer.vehicle)


#: A string is a heading.
Entries = dict[Key, Card | str]


class Details(NamedTuple):
    title: str
    status: Line
    summary: str
    entries: Entries


def _numbered(kind: str, cards: list[Card]) -> Entries:
    return {Key(kind, part=at): card for at, card in enumerate(cards)}


def request_details(
    snapshot: Snapshot,
    record: RequestRecord,
    planned: tuple[float, float] | None,
    words: Wording,
    incidents: Sequence[Incident] = (),
) -> Details:
    request = record.request
    entries = _numbered("warning", requests.warning_cards(record))
    entries |= _numbered("end", requests.end_cards(request, words))
    entries |= _numbered("ready", ready_cards(record, snapshot.now, words))
    if request.notes:
        entries[Key("notes")] = Card(Line(request.notes), mark=Line("note"))
    quote = snapshot.quotes.get(request.id)
    if record.status is Status.PENDING and quote is not None:
        entries |= quote_entries(quote, request, words, snapshot.state.scenario)
    else:
        entries[Key("progress")] = tr("Progress")
        times = requests.times_of(record, planned)
        entries |= _numbered("step", requests.progress_cards(record, times, words))
        entries |= _transfer_entries(snapshot, record, words)
        entries |= _incident_entries(incidents, snapshot, words)
        if record.vehicle is not None:
            carrier = snapshot.state.vehicles[record.vehicle]
            entries[Key("carrier")] = tr("Vehicle")
            entries[Key("vehicle", record.vehicle)] = _vehicle_card(carrier, snapshot.now)
    summary = requests.particulars(request, words)
    return Details(request.id, requests.status_line(record), summary, entries)


def _transfer_entries(snapshot: Snapshot, record: RequestRecord, words: Wording) -> Entries:
    cards = leg_cards(snapshot.state, record, words)
    if record.is_leg:
        trip = Line(words.trip(snapshot.state.requests[record.whole].request))
        title = Line(tr("All of {request}").format(request=record.whole), "accent")
        cards = {record.whole: Card(title, lines=(trip,))} | cards
    links: Entries = {Key("request", key): card for key, card in cards.items()}
    return {Key("transfer"): tr("Transfer")} | links if links else {}


def _incident_entries(incidents: Sequence[Incident], snapshot: Snapshot, words: Wording) -> Entries:
    cards = [incident.card(snapshot.state, words) for incident in reversed(incidents)]
    return {Key("incidents"): tr("What happened"), **_numbered("incident", cards)} if cards else {}


def _vehicle_card(record: VehicleRecord, now: float) -> Card:
    contact = joined(record.vehicle.driver, record.vehicle.phone)
    lines = [Line(contact)] if contact else []
    lines += [gps_line(record, now)] if is_stale(record, now) else []
    return Card(Line(record.vehicle.id, "accent"), vehicles.activity(record, now), tuple(lines))


def quote_entries(quote: Quote, request: Request, words: Wording, scenario: Scenario) -> Entries:
    entries: Entries = {Key("offers"): tr("Offers") if quote.ranked else tr("No offer")}
    for rank, offer in enumerate(quote.ranked, 1):
        if isinstance(offer, Alternative):
            entries[offer_key(offer)] = alternative_card(offer, rank, request, words)
        else:
            entries[offer_key(offer)] = offer_card(offer, rank, request, words)
    if note := footnote(quote, scenario):
        entries[Key("footnote")] = note
    if quote.reason and quote.alternatives:
        entries[Key("alone")] = tr("By one vehicle")
    if not quote.offers and (quote.reason or not quote.alternatives):
        tone = "muted" if quote.alternatives else "late"
        reason = Line(sentence(quote.reason) or tr("No vehicle fits"), tone)
        entries[Key("reason")] = Card(reason, mark=Line("late", tone))
    if quote.remedy:
        remedy = Line(sentence(quote.remedy), "text")
        entries[Key("remedy")] = Card(remedy, mark=Line("remedy", "accent"))
    if quote.refusals or quote.other_refusals:
        entries[Key("refusals")] = tr("Cannot take it")
    others = [Card(Line(text), mark=Line("refused")) for text in quote.other_refusals]
    entries |= _numbered("other refusal", others)
    entries |= {Key("refusal", r.vehicle): refusal_card(r) for r in quote.refusals[:_MOST_LISTED]}
    if (unlisted := len(quote.refusals) - _MOST_LISTED) > 0:
        entries[Key("unlisted")] = Card(Line(tr("And {count} more").format(count=unlisted)))
    return entries


def vehicle_details(
    snapshot: Snapshot, record: VehicleRecord, words: Wording, incidents: Sequence[Incident] = ()
) -> Details:
    state = snapshot.state
    entries: Entries = {}
    if (seen := record.seen) is not None and is_stale(record, snapshot.now):
        title = Line(tr("No position since {time}").format(time=words.clock(seen.when)), "at_risk")
        why = Line(tr("Its GPS is stale, so its times are estimates."))
        entries[Key("stale")] = Card(title, lines=(why,), mark=Line("at_risk", "at_risk"))
    if (serving := record.serving) is not None:
        until = Line(tr("until {time}").format(time=words.clock(serving.finish)))
        title = Line(vehicles.stop_title(state, serving), "text")
        entries[Key("now")] = tr("Now")
        entries[Key("serving")] = Card(title, until, (Line(words.place(record.place)),))
    pinned = vehicles.route_is_pinned(state, record)
    entries[Key("route")] = tr("Route, pinned") if pinned else tr("Route")
    cards = vehicles.stop_cards(state, record, words)
    for at, (stop, card) in enumerate(zip(record.plan, cards, strict=True)):
        entries[Key("request", stop.request, at) if stop.request else Key("stop", part=at)] = card
    if not cards:
        entries[Key("no stops")] = Card(Line(tr("Nothing is planned.")))
    entries |= _incident_entries(incidents, snapshot, words)
    load = tr("Load {amount}").format(amount=vehicles.load_text(state, record))
    summary = "\n".join([load, *vehicles.particulars(record.vehicle, words)])
    return Details(record.vehicle.id, vehicles.activity(record, snapshot.now), summary, entries)
