"""Marks, taps and positions in words."""

from engine.model import StopKind
from engine.shift import events
from engine.shift.events import Button
from engine.shift.gps.freshness import STALE_AFTER, is_stale
from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, status_name

_BUTTONS = {
    Button.ARRIVED: tr("Arrived"),
    Button.DONE: tr("Done"),
    Button.NO_SHOW: tr("No-show"),
    Button.PROBLEM: tr("Problem"),
}
#: By kind of stop, and whether it is done.
_MARKS = {
    (StopKind.PICKUP, False): tr("{vehicle} arrived to pick up {request}"),
    (StopKind.PICKUP, True): tr("{vehicle} picked up {request}"),
    (StopKind.DROPOFF, False): tr("{vehicle} arrived to drop off {request}"),
    (StopKind.DROPOFF, True): tr("{vehicle} dropped off {request}"),
}
_VISIT_MARKS = {False: tr("{vehicle} arrived for {request}"), True: tr("{vehicle} did {request}")}
#: A report that is fewer minutes old needs no time of its own.
_PROMPT = 1.0


def mark_text(event: events.StopMarked, record: RequestRecord, words: Wording) -> str:
    is_visit = record.request.is_visit
    template = _VISIT_MARKS[event.done] if is_visit else _MARKS[event.kind, event.done]
    text = template.format(vehicle=event.vehicle, request=event.request)
    return _taken_by(_dated(text, event.when, event.at, words), event.receiver)


def raised_text(event: events.TapRaised, words: Wording) -> str:
    tap = event.tap
    if event.stray:
        template = tr("{vehicle} no longer had {request}, but tapped {button}")
    elif tap.button is Button.NO_SHOW:
        template = tr("{vehicle} found nobody to take {request}")
    elif tap.request is None:
        template = tr("{vehicle} reported a problem")
    else:
        template = tr("{vehicle} reported a problem with {request}")
    text = template.format(vehicle=event.vehicle, request=tap.request, button=_BUTTONS[tap.button])
    text = _taken_by(_dated(text, tap.when, event.at, words), tap.receiver)
    return f"{text}: {tap.reason}" if tap.reason else text


def tap_line(event: events.TapRaised, words: Wording) -> Line:
    """For an alert, whose title says who and about what."""
    tap = event.tap
    text = tap.reason if tap.reason and tap.button is Button.PROBLEM else _BUTTONS[tap.button]
    if event.stray:
        end = tr("pickup") if tap.kind is StopKind.PICKUP else tr("drop-off")
        text = tr("{button} at the {end}").format(button=text, end=end)
    return Line(f"{words.clock(tap.when)} {_taken_by(text, tap.receiver)}", "text")


def standing_line(record: RequestRecord, vehicle: str) -> Line:
    """Why a tap of this vehicle did not fit."""
    if not record.status.is_open or record.vehicle == vehicle:
        return Line(tr("Here it is: {status}").format(status=status_name(record.status).lower()))
    if record.vehicle is None:
        return Line(tr("It has no vehicle now"))
    return Line(tr("It is now with {vehicle}").format(vehicle=record.vehicle))


def gps_line(record: VehicleRecord, now: float) -> Line:
    if record.seen is None:
        return Line("")
    if is_stale(record, now):
        return Line(tr("Stale {time}").format(time=duration(now - record.seen.when)), "at_risk")
    is_off = now - record.seen.when > STALE_AFTER
    return Line(tr("Off")) if is_off else Line(tr("Live"), "on_time")


def _dated(text: str, when: float | None, at: float, words: Wording) -> str:
    if when is None or at - when < _PROMPT:
        return text
    return tr("{what} at {time}").format(what=text, time=words.clock(when))


def _taken_by(text: str, receiver: str) -> str:
    return tr("{what}, taken by {name}").format(what=text, name=receiver) if receiver else text
