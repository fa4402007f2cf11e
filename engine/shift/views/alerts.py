"""An alert in words."""

from engine.shift.advice import Alert, AlertKind
from engine.shift.state import ShiftState
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.road import standing_line, tap_line
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, sentence

#: The sentence, the mark and the tone.
_LOOKS = {
    AlertKind.UNASSIGNED: (tr("{request} has no vehicle"), "unassigned", "late"),
    AlertKind.LATE: (tr("{request} will be {time} late"), "late", "late"),
    AlertKind.OVERDUE: (tr("{request} is overdue by {time}"), "overdue", "late"),
    AlertKind.UNMARKED: (tr("{request} not marked for {time}"), "overdue", "at_risk"),
    AlertKind.AT_RISK: (tr("{request} at risk, {time} to spare"), "at_risk", "at_risk"),
    AlertKind.PROMISE_BROKEN: (tr("{request} misses its promise by {time}"), "late", "late"),
    AlertKind.PROMISE_AT_RISK: (tr("{request}: promise at risk"), "at_risk", "at_risk"),
    AlertKind.FORCED: (tr("{request} breaks a rule"), "forced", "late"),
}


def alert_card(alert: Alert, state: ShiftState, words: Wording) -> Card:
    if alert.taps:
        return _tap_card(alert, state, words)
    record = state.requests[alert.request]
    template, mark, tone = _LOOKS[alert.kind]
    text = template.format(request=alert.request, time=duration(alert.minutes))
    lines = tuple(Line(sentence(breach)) for breach in record.breaches)
    fix = alert.fix.words if alert.fix else ""
    return Card(Line(text, tone), Line(record.vehicle or ""), lines, Line(mark, tone), button=fix)


def _tap_card(alert: Alert, state: ShiftState, words: Wording) -> Card:
    vehicle, lines = alert.taps[0].vehicle, [tap_line(raised, words) for raised in alert.taps]
    if alert.kind is AlertKind.STRAY:
        template = tr("{vehicle} tapped {request}")
        lines.append(standing_line(state.requests[alert.request], vehicle))
    elif alert.request:
        template = tr("{vehicle}: problem with {request}")
    else:
        template = tr("{vehicle}: problem")
    title = Line(template.format(vehicle=vehicle, request=alert.request), "late")
    fix = alert.fix.words if alert.fix else ""
    return Card(title, lines=tuple(lines), mark=Line("late", "late"), button=fix)
