"""What the engine tells the dispatcher beyond the state: alerts, previews and proposals."""

from enum import StrEnum

from msgspec import Struct

from engine.model import Place, PlannedStop
from engine.routing.quote import Offer, Quote
from engine.shift.commands import Command
from engine.shift.events import Move, TapRaised


class Fix(Struct, frozen=True):
    #: Ready to send.
    command: Command
    #: Such as "Move to Van 2: on time".
    words: str


class AlertKind(StrEnum):
    """The gravest first."""

    #: A driver has tapped a stop that was no longer theirs.
    STRAY = "stray"
    #: A driver has reported a problem, or found nobody to take a delivery.
    PROBLEM = "problem"
    #: Accepted, and with no vehicle. Its minutes are those left until its deadline, if it has one.
    UNASSIGNED = "unassigned"
    #: By so many minutes, at its pickup or its drop-off.
    LATE = "late"
    #: It is planned so many minutes past the end of a window that was promised.
    PROMISE_BROKEN = "promise_broken"
    #: Its countdown ended so many minutes ago.
    OVERDUE = "overdue"
    #: In a live shift, its stop should have been marked so many minutes ago.
    UNMARKED = "unmarked"
    #: It has only so many minutes to spare.
    AT_RISK = "at_risk"
    #: Only so many minutes are left of the room that its promise gave it.
    PROMISE_AT_RISK = "promise_at_risk"
    #: It is planned against a rule; `RequestRecord.breaches` says which.
    FORCED = "forced"


class Alert(Struct, frozen=True):
    #: Empty for a driver's problem that is about no request.
    request: str
    kind: AlertKind
    minutes: float = 0.0
    fix: Fix | None = None
    #: The taps of one driver that raised it.
    taps: tuple[TapRaised, ...] = ()

    @property
    def key(self) -> str:
        """No request's id begins with a tab."""
        return self.request or f"\t{self.taps[0].vehicle}"


class DraftQuote(Struct, frozen=True):
    quote: Quote
    #: The request's own or, without one, the tariff's.
    revenue: float | None


class MovePreview(Struct, frozen=True):
    #: The vehicle's plan afterwards. The cost and distance are net of what the old vehicle saves.
    offer: Offer
    #: Each rule that it would break, as a sentence. With any, the move has to be forced.
    breaches: tuple[str, ...]


class Totals(Struct, frozen=True):
    """Of all that the fleet has yet to do."""

    cost: float
    km: float
    late: int
    late_minutes: float
    vehicles: int
    #: Open requests that are in no route.
    unplaced: int


class Proposal(Struct, frozen=True):
    before: Totals
    after: Totals
    #: For each vehicle that it changes: where it would turn into its new plan, and that plan.
    #: Empty if nothing better was found.
    plans: dict[str, tuple[Place, tuple[PlannedStop, ...]]]
    moves: tuple[Move, ...]
    #: The requests that were in no route, and would be in one.
    placed: tuple[str, ...]
    #: The requests that it gives to carriers, each with its carrier. `after` has their price.
    handed: dict[str, str] = {}

    @property
    def is_empty(self) -> bool:
        return not (self.plans or self.handed)


class Action(Struct, frozen=True):
    """A decision that can be taken back."""

    #: The name of its command, such as "Move".
    name: str
    requests: tuple[str, ...]
