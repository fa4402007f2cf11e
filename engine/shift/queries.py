"""What the engine can be asked without changing anything. Each is for `Session.ask`."""

from msgspec import Struct

from engine.model import Request
from engine.shift.commands import Move


class Query(Struct, frozen=True):
    pass


class QuoteDraft(Query, frozen=True):
    """Gives a `DraftQuote` for a request as it is being typed: a new one, or an edit."""

    request: Request
    #: Look-ahead is to weigh its offers. Ask again for the forecasts.
    advised: bool = False


class LookUpUpcoming(Query, frozen=True):
    """Gives the request with this id if it has yet to be received, and else `None`."""

    request: str


class PreviewMove(Query, frozen=True):
    """Gives a `MovePreview`, or fails as the move would even if it were forced."""

    move: Move
