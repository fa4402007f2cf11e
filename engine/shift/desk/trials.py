"""Asking the planner "what if", and leaving it as it was."""

from collections.abc import Iterator
from contextlib import contextmanager

from msgspec.structs import replace

from engine.model import Request, Status
from engine.routing import quoting
from engine.routing.planner import Planner
from engine.routing.quote import Quote
from engine.shift import commands, queries
from engine.shift.actions import intake, moves
from engine.shift.actions.checks import check_request, check_values
from engine.shift.advice import DraftQuote, MovePreview
from engine.shift.alternatives import with_alternatives
from engine.shift.dispatcher import Dispatcher
from engine.shift.pricing import priced
from engine.shift.promises import held, with_promises
from engine.shift.transfers.overruling import movable, preview_edit


@contextmanager
def as_if_unplaced(dispatcher: Dispatcher, request: Request) -> Iterator[Planner]:
    """The planner with a request, new or known but not on board, on these terms and in no route."""
    fleet, key = dispatcher.fleet, request.id
    planner, record = fleet.planner, dispatcher.state.requests.get(key)
    was, holder = planner.requests.get(key), record and record.vehicle
    if holder:
        fleet.take_out(key, holder)
    request = held(record, request) if record else request
    planner.put(request, accepted=was is not None and key not in planner.undecided)
    try:
        yield planner
    finally:
        planner.discard_drafts()
        if holder:
            fleet.note_moved(holder)
        if was is None:
            planner.remove(key)
        else:
            planner.put(was, accepted=key not in planner.undecided)


def quote_pending(dispatcher: Dispatcher, key: str, in_full: bool) -> Quote:
    record = dispatcher.state.requests[key]
    if record.vehicle is None:
        return _quote(dispatcher, dispatcher.fleet.planner, key, in_full)
    with as_if_unplaced(dispatcher, record.request) as planner:
        return _quote(dispatcher, planner, key, in_full)


def _quote(dispatcher: Dispatcher, planner: Planner, key: str, in_full: bool = True) -> Quote:
    quote = quoting.quote(planner, key, in_full)
    quote = with_promises(quote, dispatcher.state.scenario, planner.requests[key], planner.now)
    return with_alternatives(dispatcher, planner, quote)


def answer(
    dispatcher: Dispatcher, query: queries.Query
) -> DraftQuote | MovePreview | Request | None:
    if isinstance(query, queries.LookUpUpcoming):
        return dispatcher.upcoming.get(query.request)
    check_values(query)
    if isinstance(query, queries.PreviewMove):
        move = replace(query.move, request=movable(dispatcher.state, query.move.request))
        return moves.preview(dispatcher, move)[0]
    assert isinstance(query, queries.QuoteDraft)
    return _quote_draft(dispatcher, query.request)


def _quote_draft(dispatcher: Dispatcher, request: Request) -> DraftQuote:
    state, key = dispatcher.state, request.id
    check_request(state, request)
    if (record := state.requests.get(key)) is None:
        request = replace(request, received=dispatcher.ledger.now)
        request = priced(request, state.scenario.tariff, dispatcher.open_travel)
    else:
        request = intake.edited_terms(dispatcher, request)
    if record is not None and record.is_split:
        return DraftQuote(preview_edit(dispatcher, record, request), request.revenue)
    if record is not None and record.status is Status.ON_BOARD and record.vehicle is not None:
        seen, _ = moves.preview(dispatcher, commands.Move(key, record.vehicle), request)
        offers = () if seen.breaches else (seen.offer,)
        return DraftQuote(Quote(key, offers, reason="; ".join(seen.breaches)), request.revenue)
    with as_if_unplaced(dispatcher, request) as planner:
        return DraftQuote(_quote(dispatcher, planner, key), request.revenue)
