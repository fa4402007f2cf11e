"""What stands in the request form, as it was typed."""

from datetime import date
from enum import StrEnum

from msgspec import Struct

from engine.model import Calendar, Place, Request, Task


class When(StrEnum):
    SOON = "soon"
    PICK_UP_AT = "pick up at"
    ARRIVE_BY = "arrive by"
    LIMITS = "limits"


#: The times that `When.LIMITS` asks for.
LIMITS = ("pickup_earliest", "pickup_latest", "dropoff_earliest", "dropoff_latest", "due")


class End(Struct, frozen=True):
    text: str = ""
    #: What the text stands for, once that is certain.
    place: Place | None = None


class Entry(Struct, frozen=True):
    name: str = ""
    phone: str = ""
    pickup: End = End()
    dropoff: End = End()

    when: When = When.SOON
    time: str = ""
    #: `None` is the day that it is in the shift.
    day: date | None = None
    #: Monday is 0. With none, it happens once.
    weekdays: tuple[int, ...] = ()
    #: When the return trip is picked up, if there is one.
    back_at: str = ""
    pickup_earliest: str = ""
    pickup_latest: str = ""
    dropoff_earliest: str = ""
    dropoff_latest: str = ""
    due: str = ""

    revenue: str = ""
    load: str = ""
    named_loads: str = ""
    skills: str = ""
    notes: str = ""
    account: str = ""
    dropoff_name: str = ""
    dropoff_phone: str = ""
    leeway: str = ""
    pickup_service: str = ""
    dropoff_service: str = ""
    max_ride: str = ""
    priority: str = ""
    exclusive: bool = False
    visit: bool = False

    @property
    def is_for_diary(self) -> bool:
        is_timed = self.when in (When.PICK_UP_AT, When.ARRIVE_BY)
        return is_timed and (self.day is not None or bool(self.weekdays))


def entry_of(request: Request, calendar: Calendar) -> Entry:
    """The form as it is filled in to edit a request."""

    def clock(minute: float | None) -> str:
        return "" if minute is None else calendar.clock(minute)

    texts = {"due": clock(request.due)}
    for end, task in (("pickup", request.pickup), ("dropoff", request.dropoff)):
        if task is not None:
            texts[f"{end}_earliest"] = clock(task.earliest or None)
            texts[f"{end}_latest"] = clock(task.latest)
            texts[f"{end}_service"] = _figure(task.service)
    return Entry(
        name=request.name,
        phone=request.phone,
        pickup=_end(request.pickup),
        dropoff=_end(request.dropoff),
        when=When.LIMITS if any(texts.get(limit) for limit in LIMITS) else When.SOON,
        revenue=_figure(request.revenue),
        load=_figure(request.load),
        named_loads=", ".join(f"{name} {_figure(size)}" for name, size in request.named_loads),
        skills=", ".join(request.skills),
        notes=request.notes,
        account=request.account,
        dropoff_name=request.dropoff_name,
        dropoff_phone=request.dropoff_phone,
        max_ride=_figure(request.max_ride),
        priority=_figure(request.priority),
        exclusive=request.exclusive,
        visit=request.is_visit,
        **texts,  # type: ignore[arg-type]
    )


def _end(task: Task | None) -> End:
    return End() if task is None else End(task.place.label, task.place)


def _figure(amount: float | None) -> str:
    return "" if amount is None else f"{amount:.2f}".rstrip("0").rstrip(".")
