"""Who decided what and why, as sentences."""

from functools import singledispatch
from typing import NamedTuple

from engine.model import DispatchSettings
from engine.shift import events
from engine.shift.state import ShiftState
from engine.shift.views.cards import Line
from engine.shift.views.foresight import forecast_text, history_lines, promise_text
from engine.shift.views.journal_day import SENTENCES
from engine.shift.views.language import tr
from engine.shift.views.road import mark_text, raised_text
from engine.shift.views.tables import Column, Scene
from engine.shift.views.wording import MODE_NAMES, Wording, decider_name

_DISPATCHER = decider_name(events.Decider.DISPATCHER)


class Entry(NamedTuple):
    who: str
    text: str
    tone: str = "text"
    #: What a click on it selects.
    request: str | None = None
    vehicle: str | None = None


@singledispatch
def entry_of(event: events.Event, state: ShiftState, words: Wording) -> Entry:
    """Register a function for each new kind of event, or give it one of the `SENTENCES`."""
    if (sentence := SENTENCES.get(type(event))) is None:
        return Entry("", type(event).__name__, "muted")
    who = decider_name(getattr(event, "by", None) or events.Decider.DISPATCHER)
    who = tr("Engine") if isinstance(event, events.HandoverMoved | events.TransferDropped) else who
    subjects = (getattr(event, name, None) for name in ("request", "vehicle"))
    request, vehicle = (getattr(subject, "id", subject) for subject in subjects)
    return Entry(who, *sentence(event, words), request, vehicle)


@entry_of.register
def _opened(event: events.ShiftOpened, state: ShiftState, words: Wording) -> Entry:
    text = tr("Opened the shift in {mode}, with the policy {policy} and a fleet of {count}")
    scenario = event.scenario
    mode, policy = MODE_NAMES[event.mode], scenario.dispatch.policy
    return Entry(_DISPATCHER, text.format(mode=mode, policy=policy, count=len(scenario.vehicles)))


@entry_of.register
def _closed(event: events.ShiftClosed, state: ShiftState, words: Wording) -> Entry:
    if event.by is events.Decider.DISPATCHER:
        return Entry(_DISPATCHER, tr("Ended the shift"))
    return Entry(tr("Engine"), tr("All work is done"))


@entry_of.register
def _failed(event: events.EngineFailed, state: ShiftState, words: Wording) -> Entry:
    return Entry(tr("Engine"), tr("Stopped: {why}").format(why=event.message), "late")


@entry_of.register
def _mode(event: events.ModeChanged, state: ShiftState, words: Wording) -> Entry:
    return Entry(_DISPATCHER, tr("Switched to {mode}").format(mode=MODE_NAMES[event.mode]))


@entry_of.register
def _settings(event: events.SettingsChanged, state: ShiftState, words: Wording) -> Entry:
    before = _settings_before(event, state)
    changes = [
        f"{name} {_setting(getattr(before, name))} → {_setting(value)}"
        for name in before.__struct_fields__
        if (value := getattr(event.dispatch, name)) != getattr(before, name)
    ]
    if not changes:
        return Entry(_DISPATCHER, tr("Kept the policy as it was"))
    return Entry(_DISPATCHER, tr("Changed {settings}").format(settings=", ".join(changes)))


def _settings_before(event: events.SettingsChanged, state: ShiftState) -> DispatchSettings:
    settings = DispatchSettings()
    for earlier in state.journal:
        if earlier is event:
            break
        if isinstance(earlier, events.ShiftOpened):
            settings = earlier.scenario.dispatch
        elif isinstance(earlier, events.SettingsChanged):
            settings = earlier.dispatch
    return settings


def _setting(value: object) -> str:
    if value is None:
        return tr("automatic")
    if isinstance(value, bool):
        return tr("on") if value else tr("off")
    if isinstance(value, tuple):
        return "; ".join(map(_setting, value)) or tr("none")
    return f"{value:g}" if isinstance(value, float) else str(value)


@entry_of.register
def _traffic(event: events.TrafficChanged, state: ShiftState, words: Wording) -> Entry:
    text = tr("Set traffic to {share:.0%} of its usual speed")
    return Entry(_DISPATCHER, text.format(share=event.speed))


@entry_of.register
def _streets(event: events.StreetsClosed, state: ShiftState, words: Wording) -> Entry:
    if not event.streets:
        return Entry(_DISPATCHER, tr("Opened all streets"))
    streets = ", ".join(words.place(street) for street in event.streets)
    return Entry(_DISPATCHER, tr("Closed {streets}").format(streets=streets))


@entry_of.register
def _zones(event: events.ZonesChanged, state: ShiftState, words: Wording) -> Entry:
    names = ", ".join(zone.name for zone in event.zones) or tr("none")
    return Entry(_DISPATCHER, tr("Changed the zones to: {names}").format(names=names))


@entry_of.register
def _received(event: events.RequestReceived, state: ShiftState, words: Wording) -> Entry:
    key = event.request.id
    text = tr("Asked for {request}: {trip}").format(request=key, trip=words.trip(event.request))
    return Entry(tr("Customer"), text, "muted", key)


@entry_of.register
def _changed(event: events.RequestChanged, state: ShiftState, words: Wording) -> Entry:
    request = event.request
    if event.edited:
        text = tr("Edited {request}")
    elif request.vehicle is None:
        text = tr("Changed {request}; any vehicle may take it")
    elif request.first.order is None and request.last.order is None:
        text = tr("Pinned {request} to {vehicle}")
    else:
        text = tr("Pinned {request} to its place in the route of {vehicle}")
    text = text.format(request=request.id, vehicle=request.vehicle)
    return Entry(_DISPATCHER, text, request=request.id)


@entry_of.register
def _accepted(event: events.RequestAccepted, state: ShiftState, words: Wording) -> Entry:
    text = tr("Accepted {request} for {vehicle}")
    text = text.format(request=event.request, vehicle=event.vehicle)
    return Entry(decider_name(event.by), text, request=event.request)


@entry_of.register
def _rejected(event: events.RequestRejected, state: ShiftState, words: Wording) -> Entry:
    text = tr("Rejected {request}: {why}") if event.reason else tr("Rejected {request}")
    text = text.format(request=event.request, why=event.reason)
    return Entry(decider_name(event.by), text, "late", event.request)


@entry_of.register
def _overdue(event: events.RequestOverdue, state: ShiftState, words: Wording) -> Entry:
    text = tr("The countdown of {request} ran out").format(request=event.request)
    return Entry(decider_name(events.Decider.CLOCK), text, "at_risk", event.request)


@entry_of.register
def _improved(event: events.PlanImproved, state: ShiftState, words: Wording) -> Entry:
    move = tr("{request} from {old} to {new}")
    moves = [
        move.format(request=m.request, old=m.from_vehicle, new=m.to_vehicle) for m in event.moves
    ]
    if event.for_request is not None:
        if moves:
            text = tr("Made room for {request} by moving {what}")
        else:
            text = tr("Made room for {request} by reordering the stops of {what}")
        text = text.format(request=event.for_request, what=", ".join(moves or event.vehicles))
        return Entry(tr("Optimiser"), text, "on_time", event.for_request)
    if event.by is events.Decider.DISPATCHER:
        text = tr("Applied a proposal for {what}").format(what=", ".join(moves or event.vehicles))
        return Entry(_DISPATCHER, text, "on_time")
    if not event.saved:
        return Entry(tr("Engine"), tr("Had to move {what}").format(what=", ".join(moves)))
    if moves:
        text = tr("Saved {amount} by moving {what}")
    else:
        text = tr("Saved {amount} by reordering the stops of {what}")
    text = text.format(amount=words.money(event.saved), what=", ".join(moves or event.vehicles))
    request = event.moves[0].request if event.moves else None
    return Entry(tr("Optimiser"), text, "on_time", request, next(iter(event.vehicles), None))


@entry_of.register
def _marked(event: events.StopMarked, state: ShiftState, words: Wording) -> Entry:
    text = mark_text(event, state.requests[event.request], words)
    tone = "text" if event.done else "muted"
    return Entry(decider_name(event.by), text, tone, event.request, event.vehicle)


@entry_of.register
def _raised(event: events.TapRaised, state: ShiftState, words: Wording) -> Entry:
    who = decider_name(events.Decider.DRIVER)
    return Entry(who, raised_text(event, words), "late", event.request, event.vehicle)


@entry_of.register
def _learnt(event: events.HistoryLearnt, state: ShiftState, words: Wording) -> Entry:
    return Entry(_DISPATCHER, " ".join(history_lines(event.history)))


@entry_of.register
def _promised(event: events.TimesPromised, state: ShiftState, words: Wording) -> Entry:
    times = promise_text(event.promise, state.requests[event.request].request, words)
    text = tr("Promised {request}: {times}").format(request=event.request, times=times)
    return Entry(tr("Engine"), text, "muted", event.request)


@entry_of.register
def _looked_ahead(event: events.LookedAhead, state: ShiftState, words: Wording) -> Entry:
    subject = tr("{request} with {vehicle}").format(request=event.request, vehicle=event.vehicle)
    text = f"{subject}: {forecast_text(event.forecast, words)}"
    return Entry(tr("Look-ahead"), text, "muted", event.request)


def _what(scene: Scene, event: events.Event) -> Line:
    entry = entry_of(event, scene.state, scene.words)
    return Line(entry.text, entry.tone)


JOURNAL_COLUMNS = (
    Column(tr("Time"), 10, lambda s, e: s.words.calendar.clock(e.at, True), lambda s, e: e.at),
    Column(tr("Who"), 13, lambda s, e: entry_of(e, s.state, s.words).who),
    Column(tr("What"), 60, _what),
)
