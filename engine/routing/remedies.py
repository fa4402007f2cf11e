"""The smallest change that makes a request fit."""

from collections.abc import Callable, Collection, Iterator
from functools import partial

from msgspec.structs import replace

from engine.model import Request, Task, Vehicle
from engine.routing.calls import deadline_of
from engine.routing.planner import ANYWHERE, Planner, Scope

#: No id of a real request starts with a control character.
_PROBE = "\0probe"
_MOST_MINUTES = 24 * 60
#: Longer hours are tried for so many vehicles: those that work latest already.
_MOST_KEPT_ON = 8

Easing = Callable[[int], Request]


def remedy(
    planner: Planner, request: Request, out_of_hours: Collection[str] = (), scope: Scope = ANYWHERE
) -> str:
    """Empty if no single change helps. The shift or duty of those `out_of_hours` stops them."""

    def fits(changed: Request) -> bool:
        planner.put(replace(changed, id=_PROBE))
        try:
            return planner.cheapest(_PROBE, scope) is not None
        finally:
            planner.remove(_PROBE)

    def fits_eased(eased: Easing, minutes: int) -> bool:
        return fits(eased(minutes))

    best, fewest = "", _MOST_MINUTES + 1
    for words, eased in _easings(request, planner.now):
        if minutes := _fewest_minutes(partial(fits_eased, eased), fewest - 1):
            best, fewest = words.format(_duration(minutes)), minutes
    return (
        best
        or next((words for words, changed in _waivers(planner, request) if fits(changed)), "")
        or _overtime(planner, request.id, out_of_hours, scope)
    )


def _fewest_minutes(fits: Callable[[int], bool], most: int) -> int | None:
    if most < 1 or not fits(most):
        return None
    too_few, fewest = 0, most
    while fewest - too_few > 1:
        # Small changes are the likely ones, so grow from below before halving.
        middle = min(4 * too_few + 4, (too_few + fewest) // 2)
        too_few, fewest = (too_few, middle) if fits(middle) else (middle, fewest)
    return fewest


def _overtime(planner: Planner, key: str, out_of_hours: Collection[str], scope: Scope) -> str:
    def deadline(vehicle: Vehicle) -> float:
        return deadline_of(vehicle, planner.situation(vehicle.id).duty_start)

    fleet = sorted((planner.vehicles[v] for v in out_of_hours), key=deadline, reverse=True)
    del fleet[_MOST_KEPT_ON:]

    def taker(minutes: int) -> str | None:
        for vehicle in fleet:
            planner.amend_vehicle(_kept_on(vehicle, minutes))
        try:
            best = planner.cheapest(key, scope)
            return None if best is None else best.vehicle
        finally:
            for vehicle in fleet:
                planner.amend_vehicle(vehicle)

    minutes = fleet and _fewest_minutes(lambda m: taker(m) is not None, _MOST_MINUTES)
    return f"fits if {taker(minutes)} may work {_duration(minutes)} longer" if minutes else ""


def _kept_on(vehicle: Vehicle, minutes: int) -> Vehicle:
    end, longest = vehicle.shift_end, vehicle.max_duration
    return replace(
        vehicle,
        shift_end=None if end is None else end + minutes,
        max_duration=None if longest is None else longest + minutes,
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
