"""A load that changes vehicle at a hub, in words."""

import copy
from typing import Any

from msgspec.structs import replace

from engine.model import Request, Status, StopKind
from engine.model.handover import Handover, leg_keys, legs_of
from engine.routing.quote import Alternative
from engine.shift import events
from engine.shift.folds.transfers import hub_of
from engine.shift.records import RequestRecord
from engine.shift.state import ON_TIME, ShiftState
from engine.shift.transfers.stays import stay_of, stays
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.offer_lines import effect_lines, times_line, worth_line
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, joined

_WHY_MOVED = {
    "late": tr("{request} comes later to {hub}, so its handover moves to {time}"),
    "sooner": tr("{request} comes sooner to {hub}, so its handover moves back to {time}"),
    "vehicle": tr("{request} has no vehicle to {hub}, so none is kept to take it on"),
    "collected": tr("{request} has to lie at {hub} until {closes}"),
    "full": tr("{hub} is full until {opens}, so {request} is handed over at {time}"),
    "undo": tr("Put the handover of {request} at {hub} back to {time}"),
}


def transfer_card(offer: Alternative, request: Request, words: Wording) -> Card:
    first, last = offer.legs[0], offer.legs[-1]
    whole = replace(last, pickup_at=first.pickup_at, added_cost=offer.added_cost)
    lines = [times_line(whole, request, words), worth_line(whole, request, words)]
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


def offered_state(state: ShiftState, request: Request, offer: Alternative) -> ShiftState:
    """A state in which the legs of an offered transfer can be looked up."""
    at = offer.legs[-1].pickup_at
    handover = Handover(request.id, offer.via.name, leg_keys(request.id), at, at)
    state = copy.copy(state)
    state.requests = state.requests.copy()
    for leg in legs_of(request, hub_of(state, handover.hub), handover):
        state.requests[leg.id] = RequestRecord(leg, state.now, state.now)
    return state


def leg_cards(state: ShiftState, record: RequestRecord, words: Wording) -> dict[str, Card]:
    """By key, for a request in legs and for either of them."""
    if (handover := record.handover) is None or not state.requests[record.whole].is_split:
        return {}
    first, second = (state.requests[leg] for leg in handover.legs)
    stay = stay_of(state, record.whole)
    unloads = words.clock(stay.unloading.begin if stay.unloading else None)
    loads = words.clock(stay.loading.begin if stay.loading else None)
    is_moved = handover.at > handover.agreed + 0.5 and second.picked_up is None
    moved = tr("The handover has moved from {time}").format(time=words.clock(handover.agreed))
    to_hub = tr("Unloaded at {hub}") if first.dropped_off is not None else tr("Unloads at {hub}")
    from_hub = tr("Loaded at {hub}") if second.picked_up is not None else tr("Loads at {hub}")
    return {
        first.request.id: _leg_card(first, 1, to_hub, unloads),
        second.request.id: _leg_card(second, 2, from_hub, loads, moved if is_moved else ""),
    }


def _leg_card(leg: RequestRecord, number: int, what: str, time: str, news: str = "") -> Card:
    assert leg.handover is not None
    is_waiting = leg.handover.suspended and not leg.ends_at_hub
    who = leg.vehicle or (tr("waits for leg 1") if is_waiting else tr("no vehicle"))
    title = joined(tr("Leg {number}").format(number=number), who)
    lines = [Line(what.format(hub=leg.handover.hub)), *([Line(news, "at_risk")] if news else [])]
    is_done = (leg.dropped_off if leg.ends_at_hub else leg.picked_up) is not None
    mark = Line("done", "on_time") if is_done else Line("transfer", "accent")
    return Card(
        Line(title, "accent" if leg.vehicle else "late"), Line(time, "text"), (*lines,), mark
    )


def hub_action(record: RequestRecord, kind: StopKind) -> str:
    """What a driver does at this stop, if it is at the hub."""
    if not record.is_leg or record.ends_at_hub != (kind is StopKind.DROPOFF):
        return ""
    if record.ends_at_hub:
        return tr("Leave at the hub")
    return tr("Collect at the hub") if record.picked_up is None else ""


def other_leg_note(state: ShiftState, record: RequestRecord, kind: StopKind, words: Wording) -> str:
    """For a driver's stop at the hub: what the other driver does there."""
    handover = record.handover
    if handover is None or not hub_action(record, kind) or not record.status.is_open:
        return ""
    stay = stay_of(state, record.whole)
    if record.ends_at_hub:
        other, stop = state.requests[handover.legs[1]], stay.loading
        text = tr("{vehicle} takes it on from {hub} at {time}")
    else:
        other, stop = state.requests[handover.legs[0]], stay.unloading
        text = tr("{vehicle} brings it to {hub} at {time}")
        if other.dropped_off is not None:
            text = tr("{vehicle} left it at {hub} at {time}")
    if stop is None:
        return tr("It changes vehicle at {hub}").format(hub=handover.hub)
    return text.format(vehicle=other.vehicle, hub=handover.hub, time=words.clock(stop.begin))


def hub_labels(state: ShiftState) -> dict[str, str]:
    """Each hub's name, with what lies there now."""
    stored = {hub.id: 0.0 for hub in state.scenario.hubs}
    for stay in stays(state):
        stored[stay.hub.id] += stay.load * stay.is_there
    labels = {}
    for hub in state.scenario.hubs:
        text = tr("{load:g} stored") if hub.storage is None else tr("{load:g} of {room:g}")
        fill = text.format(load=stored[hub.id], room=hub.storage) if stored[hub.id] else ""
        labels[hub.id] = joined(hub.id, fill)
    return labels


def is_waiting_leg(record: RequestRecord) -> bool:
    """It is left without a vehicle for as long as the leg before it has none."""
    handover = record.handover
    is_second = handover is not None and handover.legs[1] == record.request.id
    return is_second and bool(handover and handover.suspended) and record.status is Status.ACCEPTED


def sentence_of(event: Any, words: Wording) -> tuple[str, str]:
    """For the journal: the text of any event of a transfer, and its tone."""
    if isinstance(event, events.TransferDropped):
        forced = tr("{hub} has no room for {request} in time, so its transfer is dropped")
        text = forced if event.forced else tr("{request} no longer changes vehicle at {hub}")
        return text.format(
            request=event.request, hub=event.hub
        ), "late" if event.forced else "muted"
    handover = event.handover
    times = {name: words.clock(getattr(handover, name)) for name in ("opens", "closes")}
    parts = {"request": event.request, "hub": handover.hub, "time": words.clock(handover.at)}
    if isinstance(event, events.HandoverMoved):
        tone = "text" if event.cause in ("sooner", "undo") else "at_risk"
        return _WHY_MOVED[event.cause].format(**parts, **times), tone
    text = tr("{request} changes vehicle at {hub} at {time}").format(**parts)
    return ": ".join(filter(None, (text, " → ".join(event.vehicles)))), "text"
