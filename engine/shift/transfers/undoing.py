"""What taking a decision back needs to know of transfers."""

from collections.abc import Iterable

from msgspec.structs import replace

from engine.model import Status
from engine.shift import events
from engine.shift.dispatcher import Dispatcher
from engine.shift.records import RequestRecord
from engine.shift.state import ShiftState


def with_legs(keys: Iterable[str], before: ShiftState, after: ShiftState) -> dict[str, None]:
    """A request and its legs are restored together, the request first."""
    found: dict[str, None] = {}
    for key in filter(after.requests.__contains__, keys):
        whole = after.requests[key].whole
        states = (state for state in (before, after) if whole in state.requests)
        parts = [part.request.id for state in states for part in state.parts_of(whole)]
        found |= dict.fromkeys([whole, *parts])
    return found


def unborn(record: RequestRecord) -> RequestRecord:
    """A request that a command brought goes back to pending, and a leg to not being needed."""
    if record.is_leg:
        return replace(record, status=Status.CANCELLED, vehicle=None)
    return RequestRecord(record.request, 0, 0)


def restore_handover(dispatcher: Dispatcher, goal: RequestRecord) -> None:
    """For a request whose own terms are restored, and whose legs are next."""
    ledger, key = dispatcher.ledger, goal.request.id
    if goal.is_split and (present := dispatcher.state.requests[key].handover) != goal.handover:
        assert goal.handover is not None
        if present is None:
            by = events.Decider.DISPATCHER
            ledger.emit(events.TransferPlanned(ledger.now, key, goal.handover, by))
        else:
            ledger.emit(events.HandoverMoved(ledger.now, key, goal.handover, "undo"))


def undo_transfer(dispatcher: Dispatcher, goal: RequestRecord) -> None:
    """For a request that is about to be restored to a time when it had no legs."""
    ledger, key = dispatcher.ledger, goal.request.id
    if goal.handover is None and (present := dispatcher.state.requests[key].handover) is not None:
        ledger.emit(events.TransferDropped(ledger.now, key, present.hub))
