"""From a table to requests."""

import hashlib
from collections import Counter
from datetime import timedelta
from functools import partial
from typing import Any

from engine.formats.sheets.context import Context
from engine.formats.sheets.fields import place_fields
from engine.formats.sheets.findings import shown
from engine.formats.sheets.numbers import LARGEST, Numbers
from engine.formats.sheets.places import Places
from engine.formats.sheets.table import Table, flag, names
from engine.formats.sheets.timebase import Timebase
from engine.formats.sheets.times import TimeField, Timing, read_times
from engine.model import Place, Request, Task
from engine.travel import Progress

_ENDS = ("pickup", "dropoff")
_TEXTS = ("name", "phone", "notes", "dropoff_name", "dropoff_phone", "account")
_AMOUNTS = ("load", "revenue", "late_cost")
_DURATIONS = ("pickup_service", "dropoff_service", "max_ride")
_RECEIVED, _PICKUP, _DROPOFF = ("received_date",), ("pickup_date", "date"), ("dropoff_date",)
_TIMING = Timing(
    fields=(
        TimeField("received", False, _RECEIVED),
        TimeField("respond_by", True, ()),
        TimeField("pickup_earliest", False, _PICKUP),
        TimeField("pickup_latest", True, ("pickup_date",)),
        TimeField("dropoff_earliest", False, _DROPOFF),
        TimeField("due", True, _DROPOFF),
        TimeField("dropoff_latest", True, _DROPOFF),
    ),
    windows={
        "pickup_window": ("pickup_earliest", "pickup_latest"),
        "dropoff_window": ("dropoff_earliest", "dropoff_latest"),
        "pickup_earliest": ("pickup_earliest", "pickup_latest"),
        "dropoff_earliest": ("dropoff_earliest", "dropoff_latest"),
        "due": ("dropoff_earliest", "due"),
    },
    longest_span=timedelta(hours=12),
)


def read_requests(
    table: Table, context: Context, separator: str | None, progress: Progress
) -> tuple[list[Request], Timebase]:
    is_trip_export = "trip_start" in table
    if is_trip_export:
        table.derive("received", table.cells.pop("trip_start"), "trip_start")
    _use_lone_dates(table)
    loads = [field for field in table.cells if field.startswith("load_")]
    coordinates = [field for end in _ENDS for field in place_fields(end)[:4]]
    numbers = Numbers(table, [*_AMOUNTS, *_DURATIONS, *loads, *coordinates], separator)

    progress("Reading places", 0.4)
    pickups, dropoffs = Places(table, numbers, context, progress).read(_ENDS)
    progress("Reading times", 0.55)
    timebase = read_times(table, _TIMING, numbers, context)
    progress("Checking requests", 0.8)
    table.read_texts("id", "vehicle", *_TEXTS)
    numbers.amounts(*_AMOUNTS, *loads)
    numbers.amounts("pickup_order", "dropoff_order", least=-LARGEST)
    numbers.durations(*_DURATIONS)
    table.read("skills", names)
    table.read("exclusive", flag)
    table.read("priority", partial(numbers.whole, least=1))
    if is_trip_export and "load" in table:
        table.values["load"] = [load or 1.0 for load in table.values["load"]]
    if "id" not in table:
        table.values["id"] = _content_ids(table, pickups, dropoffs, timebase)

    table.check_ids()
    _check_places(table, pickups, dropoffs, is_trip_export)
    _check_times(table)
    _check_pins(table, context)
    progress("Checking requests", 0.9)
    return _build(table, pickups, dropoffs, context.service), timebase


def _use_lone_dates(table: Table) -> None:
    """A date column with no time column to go with it is that time itself."""
    end = "pickup" if any(field in table for field in place_fields("pickup")) else "dropoff"
    timed = [field.name for field in _TIMING.fields] + list(_TIMING.windows)
    for date, field, partners in (
        ("received_date", "received", ("received",)),
        ("pickup_date", "pickup_earliest", ("pickup", "due", "dropoff")),
        ("dropoff_date", "due", ("due", "dropoff")),
        ("date", f"{end}_earliest", ("",)),
    ):
        if date in table and not any(name in table for name in timed if name.startswith(partners)):
            table.derive(field, table.cells.pop(date), date)


def _content_ids(
    table: Table, pickups: list[Any], dropoffs: list[Any], timebase: Timebase
) -> list[str]:
    """From who, where and when, so that a row keeps its id when other cells are corrected."""
    times = (field.name for field in _TIMING.fields if field.name in table.values)
    origin = timebase.instant(0).timestamp() / 60
    seen: Counter[str] = Counter()
    ids = []
    rows = zip(pickups, dropoffs, table.get(next(times, "")), table.get("name"), strict=True)
    for pickup, dropoff, minute, name in rows:
        when = None if minute is None else round((origin + minute) * 60)
        content = f"{_where(pickup)}|{_where(dropoff)}|{when}|{name}"
        key = "R" + hashlib.blake2s(content.encode(), digest_size=5).hexdigest().upper()
        seen[key] += 1
        ids.append(key if seen[key] == 1 else f"{key}-{seen[key]}")
    return ids


def _where(place: Place | None) -> str:
    if place is None:
        return ""
    return ",".join([f"{part:.6f}" for part in place.spot if part is not None]) or place.label


def _check_places(table: Table, pickups: list[Any], dropoffs: list[Any], need_both: bool) -> None:
    for end, own, other in (("pickup", pickups, dropoffs), ("dropoff", dropoffs, pickups)):
        if all(own):
            continue
        column = next((field for field in place_fields(end) if field in table), None)
        for index, place in enumerate(own):
            missing = place is None and (need_both or other[index] is None)
            if missing and column and index not in table.bad:
                table.reject(index, column, "the place is missing")
        for part in ("earliest", "latest", "order"):
            table.check_given(f"{end}_{part}", own, f"there is no {end} place to go with it")
        visits = [at for at, place in enumerate(own) if place is None and at not in table.bad]
        if visits and column:
            others = f" and {len(visits) - 1} more" if len(visits) > 1 else ""
            table.warnings.append(
                f"With no {end} place, a request is a visit: row {table.numbers[visits[0]]}{others}"
            )


def _check_times(table: Table) -> None:
    for end in _ENDS:
        table.check_order(f"{end}_earliest", f"{end}_latest", "the window ends before it starts")
    table.check_order("received", "respond_by", "the answer is due before the request is received")


def _check_pins(table: Table, context: Context) -> None:
    pins = table.get("vehicle")
    for end in _ENDS:
        table.check_given(f"{end}_order", pins, "an order of stops needs a vehicle")
    table.check_order("pickup_order", "dropoff_order", "the drop-off comes before the pickup")
    if context.vehicles is not None and "vehicle" in table:
        for index, pin in enumerate(pins):
            if pin is not None and pin not in context.vehicles:
                table.reject(index, "vehicle", f"there is no vehicle {shown(pin)}")


def _tasks(table: Table, end: str, places: list[Place | None], usual: float) -> list[Task | None]:
    columns = zip(
        places,
        table.get(f"{end}_earliest", 0.0),
        table.get(f"{end}_latest"),
        table.get(f"{end}_service", usual),
        table.get(f"{end}_order"),
        strict=True,
    )
    return [
        None if place is None else Task(place, earliest, latest, service, order)
        for place, earliest, latest, service, order in columns
    ]


def _build(table: Table, pickups: list[Any], dropoffs: list[Any], service: float) -> list[Request]:
    columns: dict[str, list[Any]] = {
        "pickup": _tasks(table, "pickup", pickups, service),
        "dropoff": _tasks(table, "dropoff", dropoffs, service),
        # What was booked before the start is known from the start.
        "received": [at if at > 0 else 0.0 for at in table.get("received", 0.0)],
        "named_loads": table.dimensions("load_"),
    }
    return table.build(Request("", Task(Place())), columns)
