"""What the dispatcher's commands mean for a request that changes vehicle."""

from msgspec.structs import replace

from engine.model import InputError, Request, Status, StopKind
from engine.model.handover import may_change_vehicle
from engine.routing.quote import Alternative, Quote, Via
from engine.shift import commands, events
from engine.shift.actions.checks import open_request
from engine.shift.actions.moves import preview, take_off
from engine.shift.dispatcher import Dispatcher
from engine.shift.folds.transfers import leg_terms
from engine.shift.records import RequestRecord
from engine.shift.state import ShiftState


def drop(dispatcher: Dispatcher, key: str, forced: bool = False) -> None:
    """Leave a request to the vehicle of its first leg, whose route is then to be planned again."""
    ledger, handover = dispatcher.ledger, dispatcher.state.requests[key].handover
    assert handover is not None
    if (vehicle := dispatcher.state.requests[handover.legs[1]].vehicle) is not None:
        take_off(dispatcher, handover.legs[1], vehicle)
    ledger.emit(events.TransferDropped(ledger.now, key, handover.hub, forced))
    dispatcher.refit()


def undivided(dispatcher: Dispatcher, key: str) -> str:
    """For what ends a request before its hub: drop any transfer, and return the request's id."""
    state = dispatcher.state
    if (record := state.requests.get(key)) is None or record.handover is None:
        return key
    whole = open_request(state, record.whole)
    if whole.handover is not None:
        if state.requests[whole.handover.legs[0]].dropped_off is not None:
            raise InputError(f"{record.whole} has been picked up, and has come to its hub already")
        drop(dispatcher, record.whole)
    return record.whole


def to_take_back(dispatcher: Dispatcher, key: str, retry_at: float | None) -> str:
    """The key of what a failed delivery befalls."""
    state = dispatcher.state
    if (record := state.requests.get(key)) is None or record.handover is None:
        return key
    open_request(state, key)
    leg, hub = state.parts_of(record.whole)[0], record.handover.hub
    if leg.ends_at_hub and retry_at is not None:
        raise InputError(f"{record.whole} is on its way to {hub}; report a delay instead")
    if leg.ends_at_hub:
        return undivided(dispatcher, key)
    if leg.picked_up is None:
        raise InputError(f"{record.whole} lies at {hub}; edit its drop-off to send it elsewhere")
    return leg.request.id


def check_edit(record: RequestRecord, request: Request) -> None:
    if record.is_leg:
        raise InputError(f"{request.id} is part of {record.whole}; edit that")
    if record.handover is not None and not may_change_vehicle(request):
        raise InputError(
            f"{request.id} changes vehicle at {record.handover.hub}, so it needs both of its "
            "places, and can have no vehicle or longest ride of its own"
        )


def redirected(dispatcher: Dispatcher, command: commands.Command) -> commands.Command:
    """The command that does to a request's legs what this one would do to a plain request."""
    state, key = dispatcher.state, getattr(command, "request", None)
    if not isinstance(key, str) or key not in state.requests:
        return command
    record = state.requests[key]
    if (handover := record.handover) is None or not record.status.is_open:
        return command
    match command:
        case commands.Unassign() if record.is_split and record.status is Status.ACCEPTED:
            drop(dispatcher, key)
        case commands.SetReady() if key == handover.legs[1]:
            raise InputError(f"{key} is ready when it has come to {handover.hub}")
        case commands.SetReady():
            return replace(command, request=record.whole)
        case commands.MarkArrived() | commands.MarkDone() if record.is_split:
            legs = (state.requests[leg] for leg in handover.legs)
            own = [leg for leg in (*state.parts_of(key), *legs) if leg.vehicle == command.vehicle]
            return replace(command, request=own[0].request.id if own else present_leg(state, key))
        case commands.Move() | commands.Assign() | commands.Unassign():
            return replace(command, request=movable(state, key))
        case commands.Pin() | commands.Unpin():
            return replace(command, request=present_leg(state, key))
    return command


def present_leg(state: ShiftState, key: str) -> str:
    """For a request in legs, the one that is under way or comes next; any other key as it is."""
    parts = state.parts_of(key) if key in state.requests else []
    return parts[0].request.id if parts else key


def movable(state: ShiftState, key: str) -> str:
    key = present_leg(state, key)
    handover = state.requests[key].handover if key in state.requests else None
    if handover is not None and handover.suspended and key == handover.legs[1]:
        raise InputError(f"{handover.legs[0]} needs a vehicle first")
    return key


def check_collection(state: ShiftState, key: str, kind: StopKind) -> None:
    """Refuse the report that a load was collected at a hub which it has yet to reach."""
    record = state.requests[key]
    if (handover := record.handover) is None or (key, kind) != (handover.legs[1], StopKind.PICKUP):
        return
    if state.requests[handover.legs[0]].dropped_off is None:
        raise InputError(f"{record.whole} has not been left at {handover.hub} yet")


def missed(dispatcher: Dispatcher, key: str) -> str:
    """The id of the request that a no-show ends."""
    record = dispatcher.state.requests.get(key)
    if record is not None and record.handover is not None and key == record.handover.legs[1]:
        raise InputError(f"{key} is collected at {record.handover.hub}, where no customer is met")
    return undivided(dispatcher, key)


def preview_edit(dispatcher: Dispatcher, record: RequestRecord, request: Request) -> Quote:
    """An edit keeps the hub and the vehicles, so this is how the legs would fit their routes."""
    state, handover = dispatcher.state, record.handover
    assert handover is not None
    terms = {leg.id: leg for leg in leg_terms(state, handover, request, record.request)}
    legs = {leg.request.id: leg.vehicle for leg in state.parts_of(request.id) if leg.vehicle}
    seen = [preview(dispatcher, commands.Move(*leg), terms[leg[0]])[0] for leg in legs.items()]
    if breaches := [breach for each in seen for breach in each.breaches]:
        return Quote(request.id, reason="; ".join(breaches))
    if not seen:
        return Quote(request.id, reason="It has no vehicle at present")
    offers = tuple(each.offer for each in seen)
    cost = sum(offer.added_cost for offer in offers)
    return Quote(
        request.id, alternatives=(Alternative(Via("transfer", handover.hub), cost, offers),)
    )
