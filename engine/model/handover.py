"""A request cut in two at a hub. A fixed time between them makes each leg a request of its own."""

from msgspec import Struct
from msgspec.structs import replace

from engine.model.hub import Hub
from engine.model.request import Request, Task

#: Minutes that part what must not happen at one instant, such as unloading and loading again.
MOMENT = 0.01


class Handover(Struct, frozen=True, omit_defaults=True, gc=False):
    request: str
    hub: str
    #: The keys of the legs to the hub and from it, which stand in plans for the request's.
    legs: tuple[str, str]
    #: The second vehicle may load from then, and the first has to have unloaded in time for that.
    at: float
    #: What `at` was before anything ran late.
    agreed: float
    #: Where storage is limited: the load has room from `opens` until `closes`.
    opens: float = 0.0
    closes: float | None = None
    #: The first leg has no vehicle, so none is planned for the second.
    suspended: bool = False


def leg_keys(key: str) -> tuple[str, str]:
    return f"{key} (leg 1)", f"{key} (leg 2)"


def may_change_vehicle(request: Request) -> bool:
    """A limit on the ride marks what cannot be left anywhere: a passenger, or a hot meal."""
    return not request.is_visit and request.max_ride is None and request.vehicle is None


def turnaround(request: Request, hub: Hub) -> float:
    """The least minutes from the beginning of unloading to that of loading."""
    return request.last.service + max(hub.handling, MOMENT)


def legs_of(request: Request, hub: Hub, handover: Handover) -> tuple[Request, Request]:
    """Unloading takes as long as the request's drop-off, and loading as long as its pickup."""
    place = replace(hub.place, label=", ".join(filter(None, (hub.id, hub.place.label))))
    unload_by = handover.at - turnaround(request, hub)
    plain = replace(request.unpinned(), revenue=None, respond_by=None)
    first = replace(
        plain,
        id=handover.legs[0],
        dropoff=Task(place, handover.opens, unload_by, request.last.service),
        due=None,
        dropoff_name=hub.id,
        dropoff_phone="",
    )
    has_receiver = request.dropoff_name or request.dropoff_phone
    second = replace(
        plain,
        id=handover.legs[1],
        pickup=Task(place, handover.at, handover.closes, request.first.service),
        name="",
        phone="",
        dropoff_name=request.dropoff_name if has_receiver else request.name,
        dropoff_phone=request.dropoff_phone if has_receiver else request.phone,
    )
    return first, second
