"""What needs the dispatcher now: requests to decide, and alerts."""

from collections.abc import Mapping
from typing import NamedTuple

from engine.model import Status
from engine.shift.records import RequestRecord
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.offers import verdict_lines
from engine.shift.views.punctuality import Punctuality, deadline_of, punctuality_of
from engine.shift.views.units import countdown, duration
from engine.shift.views.wording import Wording, joined, status_name

#: A countdown with less than this share left is urgent.
_URGENT = 0.25


def inbox_card(snapshot: Snapshot, key: str, words: Wording, speed: float = 1.0) -> Card:
    """The countdown shows the time that really remains with the clock at `speed`."""
    record = snapshot.state.requests[key]
    request = record.request
    title = Line(joined(key, words.money(request.revenue)), "text")
    lines: tuple[Line, ...] = (Line(words.trip(request), "text"),)
    if record.status is not Status.PENDING:
        outcome = Line(record.reason or record.vehicle or "")
        return Card(title, Line(status_name(record.status)), (*lines, outcome))
    if (quote := snapshot.quotes.get(key)) is not None:
        lines += verdict_lines(quote, request, words)
    elif record.vehicle is not None:
        lines += (Line(tr("Pencilled in for {vehicle}").format(vehicle=record.vehicle), "accent"),)
    else:
        lines += (Line(tr("Received {time}").format(time=words.clock(record.known_at))),)
    if record.overdue:
        return Card(title, Line(tr("Overdue"), "late"), lines, time_left=0.0)
    left = max(0.0, record.decide_by - snapshot.now)
    share = left / max(record.decide_by - record.known_at, 1e-9)
    note = Line(countdown(left / speed), "at_risk" if share < _URGENT else "accent")
    return Card(title, note, lines, time_left=min(1.0, share))


def next_pending(state: ShiftState, after: str | None, backwards: bool = False) -> str | None:
    """The neighbour of any request in the inbox's order, going round at the ends."""
    order = list(state.pending)
    if after in state.requests and after not in state.pending:
        order = [key for key in state.requests if key == after or key in state.pending]
    if backwards:
        order.reverse()
    if after in order:
        at = order.index(after)
        order = order[at + 1 :] + order[:at]
    return order[0] if order else None


class Alert(NamedTuple):
    request: str
    #: "overdue", "late" or "at_risk".
    kind: str
    #: How long it has been overdue, how late it will be, or how much it has to spare.
    minutes: float


def alerts_of(snapshot: Snapshot, planned: Mapping[str, tuple[float, float]]) -> list[Alert]:
    """The gravest first: late, then overdue, then at risk."""
    requests = snapshot.state.requests
    late, at_risk = [], []
    for key, (_, dropoff_at) in planned.items():
        record = requests[key]
        deadline = deadline_of(record.request)
        if deadline is None or record.status is Status.PENDING:
            continue
        punctuality = punctuality_of(record.request, dropoff_at)
        if punctuality is Punctuality.LATE:
            late.append(Alert(key, "late", dropoff_at - deadline))
        elif punctuality is Punctuality.AT_RISK:
            at_risk.append(Alert(key, "at_risk", deadline - dropoff_at))
    overdue = [
        Alert(key, "overdue", snapshot.now - requests[key].decide_by)
        for key in snapshot.state.pending
        if requests[key].overdue
    ]
    late.sort(key=lambda alert: -alert.minutes)
    at_risk.sort(key=lambda alert: alert.minutes)
    return late + overdue + at_risk


def alert_card(alert: Alert, record: RequestRecord) -> Card:
    template, tone = {
        "late": (tr("{request} will be {time} late"), "late"),
        "overdue": (tr("{request} is overdue by {time}"), "late"),
        "at_risk": (tr("{request} at risk, {time} to spare"), "at_risk"),
    }[alert.kind]
    text = template.format(request=alert.request, time=duration(alert.minutes))
    return Card(Line(text, tone), Line(record.vehicle or ""), mark=Line(alert.kind, tone))
