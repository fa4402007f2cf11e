"""One request in words."""

from engine.model import Request, Status, Task
from engine.shift.records import RequestRecord
from engine.shift.views.cards import Card, Line
from engine.shift.views.carriers import handed_card
from engine.shift.views.foresight import promised_line, windows_of
from engine.shift.views.language import tr
from engine.shift.views.punctuality import Punctuality, deadline_of, punctuality_of
from engine.shift.views.transfers import is_waiting_leg
from engine.shift.views.units import duration
from engine.shift.views.wording import Wording, decider_name, joined, sentence, status_name

#: When service began, or is planned to begin, at a request's two ends.
Times = tuple[float | None, float | None]


def times_of(record: RequestRecord, planned: tuple[float, float] | None) -> Times:
    return planned or (record.picked_up, record.dropped_off)


def status_line(record: RequestRecord) -> Line:
    if record.status is Status.PENDING:
        return Line(tr("Overdue"), "late") if record.overdue else Line(tr("Pending"), "accent")
    if record.status is Status.ACCEPTED and record.vehicle is None:
        return Line(tr("Unassigned"), "late")
    if record.status is Status.ON_BOARD and record.is_split and not record.returning:
        return Line(tr("In transit"), "on_time" if record.vehicle else "late")
    if record.status is Status.ON_BOARD and record.returning:
        return Line(tr("Returning"), "at_risk")
    tones = {Status.ACCEPTED: "on_time", Status.ON_BOARD: "on_time", Status.SERVED: "muted"}
    tones[Status.SUBCONTRACTED] = "muted"
    return Line(status_name(record.status), tones.get(record.status, "late"))


def punctuality_line(record: RequestRecord, dropoff_at: float | None) -> Line:
    deadline = deadline_of(record.request)
    if dropoff_at is None or deadline is None:
        return Line("")
    punctuality = punctuality_of(record.request, dropoff_at, done=record.dropped_off is not None)
    text = {
        Punctuality.ON_TIME: tr("On time"),
        Punctuality.AT_RISK: tr("At risk"),
        Punctuality.LATE: tr("{time} late").format(time=duration(dropoff_at - deadline)),
    }[punctuality]
    return Line(text, punctuality)


def end_cards(request: Request, words: Wording) -> list[Card]:
    """Each end: where, when and whom to ask for."""
    due = tr("due {time}").format(time=words.clock(request.due)) if request.due is not None else ""
    caller = joined(request.name, request.phone)
    receiver = joined(request.dropoff_name, request.dropoff_phone)
    if request.is_visit:
        return [_end_card("visit", request, request.first, due, caller or receiver, words)]
    return [
        _end_card("pickup", request, request.first, "", caller, words),
        _end_card("dropoff", request, request.last, due, receiver, words),
    ]


def _end_card(
    mark: str, request: Request, task: Task, due: str, contact: str, words: Wording
) -> Card:
    window = words.period(task.earliest if task.earliest > request.received else None, task.latest)
    lines = [Line(text) for text in (sentence(joined(due, window)), contact) if text]
    return Card(Line(words.place(task.place), "text"), lines=tuple(lines), mark=Line(mark, "text"))


def warning_cards(record: RequestRecord) -> list[Card]:
    """What is amiss with it now."""
    if record.status is Status.ACCEPTED and record.vehicle is None:
        held = tr("You took it out of the plan. Move it, or hand it back to the engine.")
        why = held if record.held else tr("None can take it. The engine keeps trying.")
        why = tr("It gets one when the leg before it has one.") if is_waiting_leg(record) else why
        title, mark = Line(tr("It has no vehicle"), "late"), Line("unassigned", "late")
        return [Card(title, lines=(Line(why),), mark=mark)]
    if record.breaches:
        lines = tuple(Line(sentence(breach), "text") for breach in record.breaches)
        title, mark = Line(tr("Forced against a rule"), "late"), Line("forced", "late")
        return [Card(title, lines=lines, mark=mark)]
    return []


def particulars(request: Request, words: Wording) -> str:
    """Its size, price and special needs."""
    parts = [] if request.is_visit else [tr("Load {amount:g}").format(amount=request.load)]
    parts += [f"{amount:g} {name}" for name, amount in request.named_loads if amount]
    if request.revenue is not None:
        parts.append(tr("pays {amount}").format(amount=words.money(request.revenue)))
    if request.skills:
        parts.append(tr("needs {skills}").format(skills=", ".join(request.skills)))
    if request.exclusive:
        parts.append(tr("rides alone"))
    if request.max_ride is not None:
        parts.append(tr("ride at most {time}").format(time=duration(request.max_ride)))
    if request.priority is not None:
        parts.append(tr("priority {rank}").format(rank=request.priority))
    if request.vehicle is not None:
        parts.append(tr("pinned to {vehicle}").format(vehicle=request.vehicle))
    if request.account:
        parts.append(tr("account {name}").format(name=request.account))
    return sentence(joined(*parts))


def progress_cards(record: RequestRecord, times: Times, words: Wording) -> list[Card]:
    """What has become of a request that has been decided, and what is still to come."""
    cards = [_step(tr("Received"), record.known_at, True, words)]
    if record.subcontract is not None:
        cause = record.reason.removeprefix(f"Handed to {record.subcontract.carrier}").lstrip(". ")
        return [*cards, handed_card(record.subcontract, cause, words)]
    if record.decided_by is not None:
        by = decider_name(record.decided_by).lower()
        if record.status is Status.REJECTED:
            title = Line(tr("Rejected by the {decider}").format(decider=by), "text")
            why = (Line(sentence(record.reason)),) if record.reason not in ("", title.text) else ()
            return [*cards, Card(title, lines=why, mark=Line("refused", "late"))]
        cards.append(_step(tr("Accepted by the {decider}").format(decider=by), None, True, words))
    pickup_at, dropoff_at = times
    first, last = windows_of(record)
    visit = record.request.is_visit
    if pickup_at is not None and not visit:
        done = record.picked_up is not None
        wait = pickup_at - record.request.ready
        waited = Line(tr("Waits {time}").format(time=duration(wait)) if wait >= 1 else "")
        name = tr("Picked up") if done else tr("Pickup planned")
        told = promised_line(first, pickup_at, done, words)
        cards.append(_step(name, pickup_at, done, words, told, Line("") if done else waited))
    if dropoff_at is not None:
        done = record.dropped_off is not None
        if visit:
            name = tr("Visited") if done else tr("Visit planned")
        elif record.returning:
            name = tr("Returned") if done else tr("Return planned")
        else:
            name = tr("Dropped off") if done else tr("Drop-off planned")
        taken = tr("Taken by {name}").format(name=record.receiver) if record.receiver else ""
        told = promised_line(last, dropoff_at, done, words)
        remarks = (told, punctuality_line(record, dropoff_at), Line(taken))
        cards.append(_step(name, dropoff_at, done, words, *remarks))
    return cards


def _step(name: str, at: float | None, done: bool, words: Wording, *remarks: Line) -> Card:
    mark = Line("done", "on_time") if done else Line("planned")
    lines = tuple(remark for remark in remarks if remark.text)
    return Card(Line(name, "text"), Line(words.clock(at), "text"), lines, mark)
