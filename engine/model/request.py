"""What a customer asks for. Times are minutes from the scenario's start; `None` is no limit."""

from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from engine.model.place import Place


class Task(Struct, frozen=True, omit_defaults=True, gc=False):
    """One end of a request."""

    place: Place
    earliest: float = 0.0
    latest: float | None = None
    service: float = 0.0
    #: Pins the order: a vehicle serves its numbered tasks from low to high.
    order: float | None = None


class Request(Struct, frozen=True, omit_defaults=True, gc=False):
    """A load to carry or, with only one task, a visit, which takes up no room."""

    id: str
    pickup: Task | None = None
    dropoff: Task | None = None
    received: float = 0.0
    respond_by: float | None = None
    due: float | None = None
    late_cost: float | None = None
    load: float = 1.0
    #: Further dimensions, such as `(("wheelchairs", 1.0),)`.
    named_loads: tuple[tuple[str, float], ...] = ()
    max_ride: float | None = None
    revenue: float | None = None
    skills: tuple[str, ...] = ()
    exclusive: bool = False
    priority: int | None = None
    #: The vehicle that it is pinned to.
    vehicle: str | None = None
    name: str = ""
    phone: str = ""
    notes: str = ""
    dropoff_name: str = ""
    dropoff_phone: str = ""
    account: str = ""

    def __post_init__(self) -> None:
        if self.pickup is None and self.dropoff is None:
            raise ValueError(f"Request {self.id} needs a pickup or a drop-off")

    @property
    def is_visit(self) -> bool:
        return self.pickup is None or self.dropoff is None

    @property
    def first(self) -> Task:
        task = self.pickup or self.dropoff
        assert task is not None
        return task

    @property
    def last(self) -> Task:
        task = self.dropoff or self.pickup
        assert task is not None
        return task

    @property
    def ready(self) -> float:
        return max(self.received, self.first.earliest)

    def with_task(self, is_pickup: bool, **changes: object) -> "Request":
        if is_pickup:
            return replace(self, pickup=replace(self.first, **changes))
        return replace(self, dropoff=replace(self.last, **changes))

    def unpinned(self) -> "Request":
        pickup = self.pickup and replace(self.pickup, order=None)
        dropoff = self.dropoff and replace(self.dropoff, order=None)
        return replace(self, vehicle=None, pickup=pickup, dropoff=dropoff)


class Status(StrEnum):
    PENDING = "pending"
    ACCEPTED = "accepted"
    ON_BOARD = "on board"
    SERVED = "served"
    REJECTED = "rejected"
    CANCELLED = "cancelled"
    #: A carrier has it.
    SUBCONTRACTED = "subcontracted"
    NO_SHOW = "no-show"
    #: It could not be delivered, and has been taken back.
    FAILED = "failed"

    @property
    def is_open(self) -> bool:
        return self in (Status.PENDING, Status.ACCEPTED, Status.ON_BOARD)

    @property
    def is_fulfilled(self) -> bool:
        """The customer has what was asked for, and owes for it."""
        return self in (Status.SERVED, Status.SUBCONTRACTED)
