"""A move, a proposal and an undo in words."""

from engine.model import Status
from engine.shift.advice import Action, MovePreview, Proposal, Totals
from engine.shift.commands import Move
from engine.shift.state import ON_TIME, ShiftState
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.offer_lines import effect_lines, times_line
from engine.shift.views.possible import other_stops
from engine.shift.views.units import duration
from engine.shift.views.vehicles import stop_title
from engine.shift.views.wording import Wording, joined, sentence, status_name

_DEEDS = {
    "Accept": tr("accepting {what}"),
    "AcceptAll": tr("accepting {what}"),
    "Book": tr("booking {what}"),
    "Reject": tr("rejecting {what}"),
    "RejectAll": tr("rejecting {what}"),
    "Move": tr("moving {what}"),
    "Unassign": tr("unassigning {what}"),
    "Assign": tr("handing back {what}"),
    "HandOver": tr("handing over {what}"),
    "TakeBack": tr("taking back {what}"),
    "Edit": tr("editing {what}"),
    "Cancel": tr("cancelling {what}"),
    "NoShow": tr("the no-show of {what}"),
    "Pin": tr("pinning {what}"),
    "PinRoute": tr("pinning {what}"),
    "Unpin": tr("unpinning {what}"),
    "UnpinRoute": tr("unpinning {what}"),
    "ApplyProposal": tr("optimising {what}"),
}
_MOST_NAMED = 2
_MOST_LISTED = 12


def deed(action: Action) -> str:
    """Follows "Undo" or "Redo"."""
    what = ", ".join(action.requests) or tr("the plan")
    if len(action.requests) > _MOST_NAMED:
        what = tr("{count} requests").format(count=len(action.requests))
    return _DEEDS.get(action.name, tr("the change to {what}")).format(what=what)


def position_names(state: ShiftState, request: str, vehicle: str) -> list[str]:
    """A name for each position that a move can give."""
    after = tr("after “{stop}”")
    others = other_stops(state.vehicles[vehicle], request)
    return [tr("first"), *(after.format(stop=stop_title(state, stop)) for stop in others)]


def placing(state: ShiftState, move: Move) -> str:
    """Where in the route a move puts its request."""
    names = position_names(state, move.request, move.vehicle)
    is_visit = state.requests[move.request].request.is_visit
    ends = (tr("visit") if is_visit else tr("pickup"), tr("drop-off"))
    parts = [
        f"{end} {names[min(at, len(names) - 1)]}"
        for end, at in zip(ends, move.positions, strict=True)
        if at is not None
    ]
    return sentence(", ".join(parts)) or tr("Wherever is best")


def preview_card(state: ShiftState, key: str, preview: MovePreview, words: Wording) -> Card:
    """What a move costs, whom it harms and which rules it breaks."""
    offer, holder = preview.offer, state.requests[key].vehicle
    lines = [Line(sentence(breach), "late") for breach in preview.breaches]
    lines.append(times_line(offer, state.requests[key].request, words))
    if offer.late > ON_TIME:
        lines.append(Line(tr("Arrives {time} late").format(time=duration(offer.late)), "late"))
    price = joined(words.money(offer.added_cost, True), words.distance(offer.added_km, True))
    return Card(
        Line(joined(offer.vehicle, tr("has it") if holder == offer.vehicle else ""), "text"),
        Line(price, "text"),
        (*lines, *effect_lines(offer.effects)),
        mark=Line("forced", "late") if preview.breaches else Line("fits", "on_time"),
    )


def refused_card(vehicle: str, why: str) -> Card:
    return Card(Line(vehicle), lines=(Line(why),), mark=Line("refused"))


def comparison(proposal: Proposal, words: Wording) -> list[tuple[str, str, Line]]:
    """For each total: its name, its value before, and its value after, toned by the change."""

    def values(totals: Totals) -> list[tuple[str, float, str]]:
        return [
            (tr("Cost"), totals.cost, words.money(totals.cost)),
            (tr("Distance"), totals.km, words.distance(totals.km)),
            (tr("Late"), totals.late, str(totals.late)),
            (tr("Late by, in all"), totals.late_minutes, duration(totals.late_minutes)),
            (tr("Vehicles"), totals.vehicles, str(totals.vehicles)),
            (tr("In no route"), totals.unplaced, str(totals.unplaced)),
        ]

    rows = []
    for (name, old, was), (_, new, becomes) in zip(
        values(proposal.before), values(proposal.after), strict=True
    ):
        change = Line(f"{becomes} ↓", "on_time") if new < old else Line(f"{becomes} ↑", "at_risk")
        rows.append((name, was, Line(becomes, "text") if was == becomes else change))
    return rows


def change_cards(proposal: Proposal, state: ShiftState) -> dict[str, Card]:
    """What a proposal does to each vehicle that it changes, and what carriers get."""
    takes, gives = tr("Takes {request} from {vehicle}"), tr("Gives {request} to {vehicle}")
    lines: dict[str, list[str]] = {vehicle: [] for vehicle in proposal.plans}
    for move in proposal.moves:
        key, old, new = move.request, move.from_vehicle, move.to_vehicle
        lines.setdefault(new, []).append(takes.format(request=key, vehicle=old))
        lines.setdefault(old, []).append(gives.format(request=key, vehicle=new))
    for vehicle, (_, plan) in proposal.plans.items():
        placed = dict.fromkeys(stop.request for stop in plan if stop.request in proposal.placed)
        lines[vehicle] += [tr("Takes {request}").format(request=key) for key in placed]
    for key, carrier in proposal.handed.items():
        lines.setdefault(carrier, []).append(
            tr("Takes {request}, as a carrier").format(request=key)
        )
        if (holder := state.requests[key].vehicle) is not None:
            lines.setdefault(holder, []).append(gives.format(request=key, vehicle=carrier))
    reordered = [tr("The same stops in another order")]
    return {
        vehicle: Card(Line(vehicle, "text"), lines=tuple(map(Line, texts or reordered)))
        for vehicle, texts in lines.items()
    }


def unfinished_cards(state: ShiftState, words: Wording) -> dict[str, Card]:
    """The requests that ending the shift would leave open, those on board first."""
    records = [record for record in state.requests.values() if record.status.is_open]
    records.sort(key=lambda record: record.status is not Status.ON_BOARD)
    return {
        record.request.id: Card(
            Line(record.request.id, "text"),
            Line(joined(status_name(record.status), record.vehicle or ""), "at_risk"),
            (Line(words.trip(record.request)),),
        )
        for record in records
    }


def closing_words(state: ShiftState) -> str:
    text = tr("The shift is over, with {served} served and {rejected} rejected.")
    text = text.format(served=state.figures.served, rejected=state.figures.rejected)
    if handed := state.figures.subcontracted:
        text += " " + tr("Carriers took {count}.").format(count=handed)
    left = [key for key, record in state.requests.items() if record.status.is_open]
    if not left:
        return text
    names = ", ".join(left[:_MOST_LISTED])
    if len(left) > _MOST_LISTED:
        names = tr("{names} and {count} more").format(names=names, count=len(left) - _MOST_LISTED)
    return f"{text} {tr('Unfinished: {names}.').format(names=names)}"
