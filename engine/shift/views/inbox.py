"""The requests that wait for a decision."""

from engine.model import Status
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.offers import verdict_lines
from engine.shift.views.units import countdown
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
