"""An alert in words."""

from engine.shift.advice import Alert, AlertKind
from engine.shift.records import RequestRecord
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.units import duration
from engine.shift.views.wording import sentence

#: The sentence, the mark and the tone.
_LOOKS = {
    AlertKind.UNASSIGNED: (tr("{request} has no vehicle"), "unassigned", "late"),
    AlertKind.LATE: (tr("{request} will be {time} late"), "late", "late"),
    AlertKind.OVERDUE: (tr("{request} is overdue by {time}"), "overdue", "late"),
    AlertKind.UNMARKED: (tr("{request} not marked for {time}"), "overdue", "at_risk"),
    AlertKind.AT_RISK: (tr("{request} at risk, {time} to spare"), "at_risk", "at_risk"),
    AlertKind.FORCED: (tr("{request} breaks a rule"), "forced", "late"),
}


def alert_card(alert: Alert, record: RequestRecord) -> Card:
    template, mark, tone = _LOOKS[alert.kind]
    text = template.format(request=alert.request, time=duration(alert.minutes))
    lines = tuple(Line(sentence(breach)) for breach in record.breaches)
    fix = alert.fix.words if alert.fix else ""
    return Card(Line(text, tone), Line(record.vehicle or ""), lines, Line(mark, tone), button=fix)
