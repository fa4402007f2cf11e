"""The smallest change that makes a request fit."""

from collections.abc import Callable, Iterator

from msgspec.structs import replace

from engine.model import Request, Task
from engine.routing.planner import Planner

#: No id of a real request starts with a control character.
_PROBE = "\0probe"
_MOST_MINUTES = 24 * 60

Easing = Callable[[int], Request]


def remedy(planner: Planner, request: Request) -> str:
    """Empty if no single change helps."""

    def fits(changed: Request) -> bool:
        planner.put(replace(changed, id=_PROBE))
        try:
            return planner.cheapest(_PROBE) is not None
        finally:
            planner.remove(_PROBE)

    best, fewest = "", _MOST_MINUTES + 1
    for words, eased in _easings(request, planner.now):
        if fewest > 1 and fits(eased(fewest - 1)):
            too_few, fewest = 0, fewest - 1
            while fewest - too_few > 1:
                # Small changes are the likely ones, so grow from below before halving.
                middle = min(4 * too_few + 4, (too_few + fewest) // 2)
                too_few, fewest = (too_few, middle) if fits(eased(middle)) else (middle, fewest)
            best = words.format(_duration(fewest))
    return best or next(
        (words for words, changed in _waivers(planner, request) if fits(changed)), ""
    )


def _duration(minutes: int) -> str:
    if minutes < 120:
        return "1 minute" if minutes == 1 else f"{minutes} minutes"
    return f"{minutes // 60} h {minutes % 60:02} min"


def _later(task: Task | None, minutes: int) -> Task | None:
    if task is None or task.latest is None:
        return task
    return replace(task, latest=task.latest + minutes)


def _sooner(task: Task | None, minutes: int) -> Task | None:
    return task and replace(task, earliest=task.earliest - minutes)


def _easings(request: Request, now: float) -> Iterator[tuple[str, Easing]]:
    """Changes by a number of minutes, in the order preferred where they tie."""
    pickup, dropoff, max_ride = request.pickup, request.dropoff, request.max_ride
    first, last = ("visit", "visit") if request.is_visit else ("pickup", "drop-off")
    if pickup is not None and pickup.latest is not None:
        yield (
            f"fits if the {first} may be {{}} later",
            lambda minutes: replace(request, pickup=_later(pickup, minutes)),
        )
    if dropoff is not None and dropoff.latest is not None:
        yield (
            f"fits if the {last} may be {{}} later",
            lambda minutes: replace(request, dropoff=_later(dropoff, minutes)),
        )
        if pickup is not None and pickup.latest is not None:
            yield (
                "fits if the pickup and the drop-off may be {} later",
                lambda minutes: replace(
                    request, pickup=_later(pickup, minutes), dropoff=_later(dropoff, minutes)
                ),
            )
    if max_ride is not None:
        yield (
            "fits if the ride may be {} longer",
            lambda minutes: replace(request, max_ride=max_ride + minutes),
        )
    if pickup is not None and pickup.earliest > max(now, request.received):
        yield (
            f"fits if the {first} may be {{}} earlier",
            lambda minutes: replace(request, pickup=_sooner(pickup, minutes)),
        )
    if dropoff is not None and dropoff.earliest > max(now, request.received):
        yield (
            f"fits if the {last} may be {{}} earlier",
            lambda minutes: replace(request, dropoff=_sooner(dropoff, minutes)),
        )


def _waivers(planner: Planner, request: Request) -> Iterator[tuple[str, Request]]:
    """Changes that give something up."""
    if request.vehicle is not None:
        yield f"fits if it is not pinned to {request.vehicle}", request.unpinned()
    if request.exclusive:
        yield "fits if it may share the ride", replace(request, exclusive=False)
    capacities = {vehicle.capacity or 0.0 for vehicle in planner.vehicles.values()}
    for load in sorted(capacities, reverse=True):
        if 0 < load < request.load:
            yield f"fits if the load is at most {load:g}", replace(request, load=load)
    for name, size in request.named_loads:
        others = tuple(entry for entry in request.named_loads if entry[0] != name)
        rooms = {dict(v.named_capacities).get(name, 0.0) for v in planner.vehicles.values()}
        for room in sorted((room for room in rooms if room < size), reverse=True):
            words = f"fits with at most {room:g} {name}" if room else f"fits without the {name}"
            yield words, replace(request, named_loads=(*others, (name, room)))
    for skill in request.skills:
        others_needed = tuple(other for other in request.skills if other != skill)
        yield f"fits without the skill {skill}", replace(request, skills=others_needed)
