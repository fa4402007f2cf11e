"""What is known of one request, of one vehicle and of the shift's totals at some moment."""

from msgspec import Struct

from engine.model import Place, PlannedStop, Request, Status, StopKind, Subcontract, Vehicle
from engine.model.handover import Handover
from engine.model.history import Promise
from engine.shift.events import Decider, Sighting, TapRaised
from engine.travel import Path

#: Lateness below this many minutes is rounding.
ON_TIME = 1e-6


class RequestRecord(Struct, frozen=True, gc=False):
    request: Request
    known_at: float
    #: When its countdown ends.
    decide_by: float
    status: Status = Status.PENDING
    #: The vehicle that has it, or had it; for a pending request, tentatively.
    vehicle: str | None = None
    #: Why it is not served.
    reason: str = ""
    decided_by: Decider | None = None
    #: Its countdown has ended in Manual.
    overdue: bool = False
    #: When service began at each end. For a visit both are the same.
    picked_up: float | None = None
    dropped_off: float | None = None
    #: When its first and its last stop were planned to begin as it was accepted.
    promised: tuple[float, float] | None = None
    #: The dispatcher has unassigned it, so the engine leaves it alone.
    held: bool = False
    #: The rules that it was forced against, in words, for as long as it stays on that vehicle.
    breaches: tuple[str, ...] = ()
    #: Where it first came from, if a breakdown has moved its pickup.
    origin: Place | None = None
    failed_deliveries: int = 0
    #: It is being taken back, and will end as failed.
    returning: bool = False
    receiver: str = ""
    #: The windows that the customer was told.
    promise: Promise | None = None
    #: For as long as a carrier has it.
    subcontract: Subcontract | None = None
    #: The ready time that it came with, if news has moved that, and whether the last was certain.
    stated_ready: float | None = None
    ready_is_certain: bool = False
    #: Of a request that changes vehicle, and of each of its legs.
    handover: Handover | None = None

    @property
    def whole(self) -> str:
        """Its own id or, for a leg, that of its request."""
        return self.request.id if self.handover is None else self.handover.request

    @property
    def is_split(self) -> bool:
        """Plans have its legs, and not the request itself."""
        return self.handover is not None and self.handover.request == self.request.id

    @property
    def is_leg(self) -> bool:
        return self.handover is not None and self.handover.request != self.request.id

    @property
    def ends_at_hub(self) -> bool:
        return self.handover is not None and self.handover.legs[0] == self.request.id

    @property
    def deadline(self) -> float | None:
        """When its last stop is due, or must begin."""
        due, latest = self.request.due, self.request.last.latest
        return latest if due is None else due if latest is None else min(due, latest)


class Leg(Struct, frozen=True, gc=False):
    """A drive from where the vehicle last stood."""

    to: Place
    leave: float
    arrive: float
    km: float
    path: Path | None
    #: It is behind its usual pace, so nobody knows just where it is, and it is not diverted.
    delayed: bool = False
    #: Positions show it as far along as if it had left so many minutes later.
    lag: float = 0.0
    #: Driven before positions showed it on another way, which `km` and `path` are of.
    km_behind: float = 0.0

    @property
    def paced_from(self) -> float:
        return self.leave + self.lag


class Halt(Struct, frozen=True, gc=False):
    """A row of a vehicle's past: somewhere that it stood, and the leg that led there."""

    kind: StopKind
    request: str | None
    place: Place
    #: The leg's start, length and whether anything was on board.
    leave: float
    km: float
    loaded: bool
    arrive: float
    begin: float
    #: The end of service; planned, while that is under way.
    finish: float
    path: Path | None = None

    @classmethod
    def on_the_spot(cls, kind: StopKind, place: Place, at: float, loaded: bool = False) -> "Halt":
        """A halt that no leg leads to."""
        return cls(kind, None, place, at, 0.0, loaded, at, at, at)


class VehicleRecord(Struct, frozen=True, gc=False):
    vehicle: Vehicle
    #: Where it stands or, during a leg, last stood.
    place: Place
    leg: Leg | None = None
    #: The stop being served.
    serving: PlannedStop | None = None
    #: The stops that it has yet to begin.
    plan: tuple[PlannedStop, ...] = ()
    #: Each request on board, with the time that its pickup ended. Never changed in place.
    aboard: dict[str, float] = {}
    #: When it first left its start.
    duty_start: float | None = None
    rested: bool = False
    #: Whether it has served anything.
    used: bool = False
    #: Since when it has been broken down.
    broken_at: float | None = None
    #: A delay keeps it where it stands until then.
    held_until: float | None = None
    #: In a live shift: since when its next stop should have been marked.
    overdue_since: float | None = None
    #: The minutes of a break that it is to take as soon as it can stop.
    break_ordered: float = 0.0
    #: Its last position by GPS.
    seen: Sighting | None = None
    #: The ids of its driver's taps, and those taps that are still alerts.
    taps: tuple[str, ...] = ()
    raised: tuple[TapRaised, ...] = ()


class Figures(Struct, gc=False):
    """Running totals. Distance counts once a leg is over, and times once a request is served."""

    requests: int = 0
    served: int = 0
    rejected: int = 0
    cancelled: int = 0
    no_shows: int = 0
    failed: int = 0
    vehicles_used: int = 0
    km: float = 0.0
    km_empty: float = 0.0
    driving_minutes: float = 0.0
    served_late: int = 0
    late_minutes: float = 0.0
    wait_minutes: float = 0.0
    revenue: float = 0.0
    cost: float = 0.0
    #: What re-optimisation expected to save.
    saved: float = 0.0
    subcontracted: int = 0
    #: The part of the cost that is owed to carriers.
    carrier_cost: float = 0.0
    #: What each carrier has been given. Never changed in place.
    carrier_loads: dict[str, float] = {}

    @property
    def mean_wait(self) -> float:
        return self.wait_minutes / max(1, self.served)
