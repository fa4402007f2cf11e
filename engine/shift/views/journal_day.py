"""The journal's sentences for overruling and for mishaps."""

from collections.abc import Callable
from typing import Any

from engine.shift import events
from engine.shift.views import transfers
from engine.shift.views.language import tr
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, status_name

#: Gives the text of an event's entry, and its tone.
Sentence = Callable[[Any, Wording], tuple[str, str]]


def _plain(template: str, tone: str = "text") -> Sentence:
    """The template names fields of the event. A reason follows it."""

    def sentence(event: Any, words: Wording) -> tuple[str, str]:
        text = template.format_map({name: getattr(event, name) for name in event.__struct_fields__})
        return f"{text}: {event.reason}" if getattr(event, "reason", "") else text, tone

    return sentence


def _moved(event: events.RequestMoved, words: Wording) -> tuple[str, str]:
    if event.breaches:
        text = tr("Forced {request} onto {new}: {breaches}")
    elif event.from_vehicle is None:
        text = tr("Gave {request} to {new}")
    elif event.from_vehicle == event.vehicle:
        text = tr("Moved {request} within the route of {new}")
    else:
        text = tr("Moved {request} from {old} to {new}")
    breaches = "; ".join(event.breaches)
    text = text.format(
        request=event.request, old=event.from_vehicle, new=event.vehicle, breaches=breaches
    )
    return text, "late" if breaches else "text"


def _cancelled(event: events.RequestCancelled, words: Wording) -> tuple[str, str]:
    text = tr("Cancelled {request} at the last minute") if event.late else tr("Cancelled {request}")
    return _plain(text, "at_risk")(event, words)


def _subcontracted(event: events.RequestSubcontracted, words: Wording) -> tuple[str, str]:
    text, terms = tr("Handed {request} to {carrier} for {price}"), event.terms
    text = text.format(request=event.request, carrier=terms.carrier, price=words.money(terms.price))
    return ". ".join(filter(None, (text, event.reason))), "text"


def _undelivered(event: events.DeliveryFailed, words: Wording) -> tuple[str, str]:
    if event.returning:
        text = tr("{vehicle} could not deliver {request}, and takes it back: {why}")
    else:
        text = tr("{vehicle} could not deliver {request}, and tries again from {time}: {why}")
    time = words.clock(event.dropoff.earliest)
    return text.format(
        vehicle=event.vehicle, request=event.request, time=time, why=event.reason
    ), "late"


def _undone(event: events.Undone, words: Wording) -> tuple[str, str]:
    text = (
        tr("Redid a decision on {requests}") if event.redo else tr("Undid a decision on {requests}")
    )
    return text.format(requests=", ".join(event.requests) or tr("the order of stops")), "text"


def _restored(event: events.RequestRestored, words: Wording) -> tuple[str, str]:
    text = tr("Put {request} back as it was: {status}")
    return text.format(request=event.request.id, status=status_name(event.status)), "muted"


def _changed(event: events.VehicleChanged, words: Wording) -> tuple[str, str]:
    vehicle = event.vehicle
    if vehicle.shift_end is None:
        return tr("Changed {vehicle}").format(vehicle=vehicle.id), "text"
    text = tr("Changed {vehicle}, whose shift ends at {time}")
    return text.format(vehicle=vehicle.id, time=words.clock(vehicle.shift_end)), "text"


def _lasting(template: str, tone: str) -> Sentence:
    def sentence(event: Any, words: Wording) -> tuple[str, str]:
        return _plain(template.replace("{time}", duration(event.minutes)), tone)(event, words)

    return sentence


def _ready(event: events.ReadyTimeChanged, words: Wording) -> tuple[str, str]:
    if not event.certain:
        text = tr("{request} is not ready yet; now expected at {time}")
    elif event.ready > event.at:
        text = tr("{request} will be ready at {time}")
    else:
        text = tr("{request} is ready")
    text = text.format(request=event.request, time=words.clock(event.ready))
    return text, "at_risk" if event.ready > event.at else "text"


SENTENCES: dict[type[events.Event], Sentence] = {
    events.ShiftResumed: _plain(tr("Resumed the shift")),
    events.ShiftBranched: _plain(tr("Branched off into practice")),
    events.CostsChanged: _plain(tr("Changed the costs")),
    events.RequestMoved: _moved,
    events.RoundHeld: _plain(
        tr(
            "Held a round. Waiting: {waiting}; given out: {matched}; bundles: {bundles}; "
            "couriers sent ahead: {sent_ahead}"
        ),
        "muted",
    ),
    events.ReadyTimeChanged: _ready,
    events.RequestUnassigned: _plain(tr("Took {request} off {vehicle}"), "at_risk"),
    events.RequestReleased: _plain(tr("Left it to the engine to place {request}")),
    events.RequestSubcontracted: _subcontracted,
    events.RequestTakenBack: _plain(tr("Took {request} back from {carrier}"), "at_risk"),
    events.RequestCancelled: _cancelled,
    events.PickupFailed: _plain(tr("{request} was a no-show for {vehicle}"), "late"),
    events.DeliveryFailed: _undelivered,
    events.LoadStranded: _plain(tr("{request} is to be collected from {vehicle}"), "late"),
    events.TransferPlanned: transfers.sentence_of,
    events.HandoverMoved: transfers.sentence_of,
    events.TransferDropped: transfers.sentence_of,
    events.Undone: _undone,
    events.RequestRestored: _restored,
    events.StopReopened: _plain(tr("The stop of {vehicle} for {request} is not done after all")),
    events.VehicleAdded: _plain(tr("Added {vehicle.id}")),
    events.VehicleChanged: _changed,
    events.VehicleBrokeDown: _plain(tr("{vehicle} broke down"), "late"),
    events.VehicleRepaired: _plain(tr("{vehicle} is back in service")),
    events.VehicleDelayed: _lasting(tr("{vehicle} is delayed by {time}"), "at_risk"),
    events.TapsDismissed: _plain(tr("Dealt with an alert from {vehicle}"), "muted"),
    events.BreakOrdered: _lasting(tr("Sent {vehicle} on a break of {time}"), "text"),
}
