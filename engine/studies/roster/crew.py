"""A roster's shifts as vehicles, and as `vehicles.csv`. Times are minutes from midnight."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from engine.formats.csv_text import Cell, csv_text
from engine.formats.files import prepare_folder, write_text
from engine.formats.scenario.editing import Changes, Source
from engine.formats.scenario.settings import FILE_NAME
from engine.formats.sheets.fields import is_time
from engine.formats.tables import vehicle_table
from engine.model import Break, Request, Scenario, Vehicle
from engine.routing.calls import has_room
from engine.studies.planning.resampling import fleet_like
from engine.studies.roster.need import since_midnight

VEHICLES_FILE = "vehicles.csv"
#: A shift of over so many minutes has its vehicle's break, begun within half an hour of midway.
_WITHOUT_BREAK = 360.0
_BREAK_WINDOW = 60.0


class Shift(NamedTuple):
    start: float
    end: float


def ablest_first(day: Scenario) -> list[Vehicle]:
    """So that a few vehicles on duty can take every kind of request between them."""

    def can_take(vehicle: Vehicle, request: Request) -> bool:
        return set(request.skills) <= set(vehicle.skills) and has_room(vehicle, [request])

    kinds = {(r.skills, r.load, r.named_loads): r for r in day.requests}
    uncovered, others, ordered = list(kinds.values())[:200], list(day.vehicles), []
    while uncovered and others:
        best = max(others, key=lambda vehicle: sum(can_take(vehicle, r) for r in uncovered))
        left = [request for request in uncovered if not can_take(best, request)]
        if len(left) == len(uncovered):
            break
        ordered.append(best)
        others.remove(best)
        uncovered = left
    return [*ordered, *others]


def crew_of(shifts: Sequence[Shift], day: Scenario) -> tuple[Vehicle, ...]:
    """A row for each shift. Each takes the first of the day's vehicles that is free, or a copy."""
    own, offset = ablest_first(day), since_midnight(day)
    fleet = [*own, *fleet_like(own, len(shifts), day.requests, 0)[len(own) :]]
    free_from: list[float] = []
    crew, taken = [], {vehicle.id for vehicle in own}
    for shift in sorted(shifts):
        at = next((at for at, free in enumerate(free_from) if free <= shift.start), len(free_from))
        vehicle = fleet[at]
        if at < len(free_from) or at >= len(own):
            vehicle = replace(vehicle, id=_unused(vehicle.id, taken), driver="", phone="")
            taken.add(vehicle.id)
        free_from[at : at + 1] = [shift.end]
        crew.append(_working(vehicle, max(0.0, shift.start - offset), shift.end - offset))
    return tuple(crew)


def _unused(name: str, taken: set[str]) -> str:
    names = (name if turn == 1 else f"{name} ({turn})" for turn in range(1, len(taken) + 2))
    return next(each for each in names if each not in taken)


def _working(vehicle: Vehicle, start: float, end: float) -> Vehicle:
    rest = None
    if vehicle.rest is not None and end - start > _WITHOUT_BREAK:
        opens = (start + end - _BREAK_WINDOW) / 2
        rest = Break(vehicle.rest.minutes, opens, opens + _BREAK_WINDOW)
    return replace(vehicle, shift_start=start, shift_end=max(start, end), rest=rest)


def crewed(day: Scenario, shifts: Sequence[Shift], latest: Scenario) -> Scenario:
    """Any day with the vehicles of the latest, working the same hours by the clock."""
    like = replace(latest, start=day.start, timezone=day.timezone)
    requests = tuple(request.unpinned() for request in day.requests)
    return replace(day, vehicles=crew_of(shifts, like), requests=requests)


def save_roster(crew: Sequence[Vehicle], day: Scenario, path: Path) -> None:
    """A scenario's own fleet is replaced only if the scenario is still valid afterwards."""
    if path.name == VEHICLES_FILE and (path.parent / FILE_NAME).exists():
        source = Source.open(path.parent)
        lead = since_midnight(day) - since_midnight(source.scenario)
        source.save(Changes(vehicles=[_later(vehicle, lead) for vehicle in crew]))
        return
    prepare_folder(path.parent)
    write_text(path, csv_text(_by_the_clock(vehicle_table(crew, day.travel.kind), day)))


def _later(vehicle: Vehicle, minutes: float) -> Vehicle:
    assert vehicle.shift_end is not None
    return _working(vehicle, vehicle.shift_start + minutes, vehicle.shift_end + minutes)


def _by_the_clock(table: list[Sequence[Cell]], day: Scenario) -> list[Sequence[Cell]]:
    """Clock times suit any day, whenever it starts; a roster that passes midnight keeps minutes."""
    header, *rows = table
    times = [at for at, name in enumerate(header) if is_time(str(name))]
    last = max(float(row[at] or 0) for row in rows for at in times)
    if day.calendar.local(last).date() != day.calendar.local(0).date():
        return table

    def shown(at: int, cell: Cell) -> Cell:
        is_given = cell is not None or header[at] == "shift_start"
        return day.calendar.clock(float(cell or 0)) if at in times and is_given else cell

    return [header, *([shown(*pair) for pair in enumerate(row)] for row in rows)]
