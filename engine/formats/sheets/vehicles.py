"""From a table to vehicles."""

from datetime import timedelta
from typing import Any, get_args, get_type_hints

from engine.formats.sheets.context import Context
from engine.formats.sheets.fields import place_fields
from engine.formats.sheets.findings import shown
from engine.formats.sheets.numbers import Numbers
from engine.formats.sheets.places import Places
from engine.formats.sheets.table import Table, names
from engine.formats.sheets.timebase import Timebase
from engine.formats.sheets.times import TimeField, Timing, read_times
from engine.model import Break, Place, TravelSettings, Vehicle
from engine.travel import Progress

_ENDS = ("start", "end")
_AMOUNTS = ("capacity", "fixed_cost", "cost_factor")
_DURATIONS = ("max_duration", "break_minutes")
_PROFILES = get_args(get_type_hints(TravelSettings)["profile"])
_TIMING = Timing(
    fields=(
        TimeField("shift_start", False, ("date",)),
        TimeField("shift_end", True, ()),
        TimeField("break_earliest", False, ()),
        TimeField("break_latest", True, ()),
    ),
    windows={
        "shift_window": ("shift_start", "shift_end"),
        "break_window": ("break_earliest", "break_latest"),
    },
    # Night shifts of twelve hours are common.
    longest_span=timedelta(hours=18),
)


def read_vehicles(
    table: Table, context: Context, separator: str | None, progress: Progress
) -> tuple[list[Vehicle], Timebase]:
    capacities = [field for field in table.cells if field.startswith("capacity_")]
    coordinates = [field for end in _ENDS for field in place_fields(end)[:4]]
    numeric = [*_AMOUNTS, *_DURATIONS, *capacities, *coordinates, "speed_factor"]
    numbers = Numbers(table, numeric, separator)

    progress("Checking vehicles", 0.5)
    starts, ends = Places(table, numbers, context, progress).read(_ENDS)
    timebase = read_times(table, _TIMING, numbers, context)
    table.read_texts("id", "driver", "phone")
    numbers.amounts(*_AMOUNTS, *capacities)
    numbers.durations(*_DURATIONS)
    table.read("speed_factor", numbers.factor)
    table.read("skills", names)
    table.read("zones", lambda cell: _zones(cell, context))
    table.read("profile", _profile)

    table.check_ids()
    column = next(field for field in place_fields("start") if field in table)
    for index, start in enumerate(starts):
        if start is None and index not in table.bad:
            table.reject(index, column, "the starting place is missing")
    table.check_order("shift_start", "shift_end", "the shift ends before it starts")
    table.check_order("break_earliest", "break_latest", "the window ends before it starts")
    for field in ("break_earliest", "break_latest"):
        table.check_given(field, table.get("break_minutes"), "a break needs break_minutes")
    return _build(table, starts, ends), timebase


def _profile(cell: str) -> str:
    if cell.lower() not in _PROFILES:
        raise ValueError(f"{shown(cell)} is not a profile; use {', '.join(_PROFILES)}")
    return cell.lower()


def _zones(cell: str, context: Context) -> tuple[str, ...]:
    for name in names(cell):
        if context.zones is not None and name not in context.zones:
            raise ValueError(f"there is no zone {shown(name)}")
    return names(cell)


def _build(table: Table, starts: list[Any], ends: list[Any]) -> list[Vehicle]:
    breaks = zip(
        table.get("break_minutes"),
        table.get("break_earliest", 0.0),
        table.get("break_latest"),
        strict=True,
    )
    columns = {
        "start": starts,
        "end": ends,
        "shift_start": [max(at, 0.0) for at in table.get("shift_start", 0.0)],
        "named_capacities": table.dimensions("capacity_"),
        "rest": [Break(minutes, *window) if minutes else None for minutes, *window in breaks],
    }
    return table.build(Vehicle("", Place()), columns)
