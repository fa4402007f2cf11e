"""Taking, changing and cancelling orders, so that sending one again does no harm."""

from collections.abc import Iterator

from msgspec.structs import replace

from engine.model import Request, Status
from engine.shift import events
from engine.shift.actions import intake
from engine.shift.commands import orders
from engine.shift.dispatcher import Dispatcher


def take(dispatcher: Dispatcher, command: orders.Order) -> None:
    request, key = command.request, command.request.id
    if key not in dispatcher.state.requests and key not in dispatcher.upcoming:
        intake.submit(dispatcher, [request])
    elif any(_is_same(dispatcher, request, told) for told in _versions(dispatcher, key)):
        raise orders.RepeatedError(f"{key} has been taken already")
    else:
        raise orders.IdTakenError(f"There is a request {key} already, with other content")


def _versions(dispatcher: Dispatcher, key: str) -> Iterator[Request]:
    """A retry may come after the dispatcher has edited or pinned what its first try brought."""
    if key in dispatcher.upcoming:
        yield dispatcher.upcoming[key]
        return
    yield dispatcher.state.requests[key].request
    stated = (events.RequestReceived, events.RequestChanged)
    for event in reversed(dispatcher.state.journal):
        if isinstance(event, stated) and event.request.id == key:
            yield event.request
            if isinstance(event, events.RequestReceived):
                return


def _is_same(dispatcher: Dispatcher, request: Request, told: Request) -> bool:
    """But for what the shift fills in: the time at which it came, and the tariff's price."""
    if request.revenue is None and dispatcher.state.scenario.tariff is not None:
        request = replace(request, revenue=told.revenue)
    has_come = told.id not in dispatcher.upcoming
    if has_come and (request.received or told.received) <= told.received:
        request = replace(request, received=told.received)
    return request == told


def change(dispatcher: Dispatcher, command: orders.ChangeOrder) -> None:
    key = command.request.id
    record = dispatcher.state.requests.get(key)
    if command.was != (record.request if record else dispatcher.upcoming.get(key)):
        raise orders.OvertakenError(f"{key} has just been changed by someone else")
    intake.edit(dispatcher, command.request)


def cancel(dispatcher: Dispatcher, command: orders.CancelOrder) -> None:
    record = dispatcher.state.requests.get(command.request)
    if record is None or record.status is not Status.CANCELLED:
        reason = command.reason.strip() or "Cancelled by the customer"
        intake.cancel(dispatcher, command.request, reason, events.Decider.CUSTOMER)
