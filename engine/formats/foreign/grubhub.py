"""A day of Grubhub's meal delivery instances: a folder of four tab-separated tables.

Their times are the moments of handing over, with half of the service on each side. A stop here
begins when its service does, so each limit comes half a service sooner.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from engine.formats.files import read_text
from engine.formats.foreign.lines import Lines
from engine.formats.sheets.numbers import parse_decimal
from engine.model import (
    Costs,
    DispatchSettings,
    InputError,
    Place,
    Request,
    Scenario,
    Task,
    TravelSettings,
    Vehicle,
)

TABLES = ("orders.txt", "restaurants.txt", "couriers.txt", "instance_parameters.txt")

#: The aim is the time from click to door. Driving counts only enough to settle near ties.
_COSTS = Costs(km_empty=0.1, km_loaded=0.1, customer_minute=1.0)
_LONGEST_OVERTIME = 1440.0


class _Terms(NamedTuple):
    metres_a_minute: float
    pickup_service: float
    dropoff_service: float
    target: float
    longest: float


class _Row:
    def __init__(self, lines: Lines, cells: dict[str, str]) -> None:
        self._lines, self._line = lines, lines.number
        self.cells = cells

    def error(self, cause: str) -> InputError:
        return self._lines.error(cause, self._line)

    def number(self, column: str, signed: bool = False) -> float:
        try:
            value = parse_decimal(self.cells[column])
        except ValueError as error:
            raise self.error(f"{column}: {error}") from None
        if value < 0 and not signed:
            raise self.error(f"{column} must not be negative")
        return value

    def place(self, label: str = "") -> Place:
        x, y = (self.number(axis, signed=True) / 1000 for axis in "xy")
        return Place(x=x, y=y, label=label)


def is_grubhub(folder: Path) -> bool:
    return any((folder / name).is_file() for name in TABLES)


def read_grubhub(folder: Path) -> Scenario:
    orders, restaurants, couriers, parameters = (folder / name for name in TABLES)
    terms = _terms(parameters)
    kitchens = {key: row.place(key) for key, row in _by_id(restaurants, "restaurant", "x", "y")}
    fleet = _by_id(couriers, "courier", "x", "y", "on_time", "off_time")
    work = _by_id(orders, "order", "x", "y", "placement_time", "restaurant", "ready_time")
    requests = (_order(key, row, kitchens, terms) for key, row in work)
    return Scenario(
        folder.resolve().name,
        TravelSettings("plane", round(terms.metres_a_minute * 0.06, 9), whole_minutes=True),
        tuple(_courier(key, row, terms) for key, row in fleet),
        tuple(sorted(requests, key=lambda request: request.received)),
        _COSTS,
        _dispatch(terms),
    )


def _dispatch(terms: _Terms) -> DispatchSettings:
    # No order may take longer than this, so couriers can always finish what they have picked up.
    overtime = min(_LONGEST_OVERTIME, terms.longest + terms.pickup_service + terms.dropoff_service)
    rules = DispatchSettings(divert=False, bundles=True, overtime=overtime)
    return replace(rules, batch_minutes=2.0, batch_horizon=20.0)  # The best for `batch`.


def _terms(path: Path) -> _Terms:
    columns = (
        *("meters_per_minute", "pickup service minutes", "dropoff service minutes"),
        *("target click-to-door", "maximum click-to-door"),
    )
    lines = Lines(path, read_text(path))
    header = _header(lines, columns)
    row = _row(lines, header)
    terms = _Terms(*map(row.number, columns))
    if not terms.metres_a_minute:
        raise row.error("meters_per_minute must be above 0")
    if min(terms.target, terms.longest) < terms.dropoff_service / 2:
        raise row.error("a click-to-door limit is shorter than half of the drop-off's service")
    return terms


def _courier(key: str, row: _Row, terms: _Terms) -> Vehicle:
    on, off = row.number("on_time"), row.number("off_time")
    last_pickup = off - terms.pickup_service / 2
    if last_pickup < on:
        raise row.error("off_time leaves no time for a pickup after on_time")
    return Vehicle(key, row.place(), shift_start=on, shift_end=last_pickup)


def _order(key: str, row: _Row, kitchens: dict[str, Place], terms: _Terms) -> Request:
    if (kitchen := kitchens.get(row.cells["restaurant"])) is None:
        raise row.error(f"restaurant {row.cells['restaurant']} is not in restaurants.txt")
    placed, ready = row.number("placement_time"), row.number("ready_time")
    clicked = placed - terms.dropoff_service / 2
    return Request(
        key,
        Task(kitchen, max(0.0, ready - terms.pickup_service / 2), None, terms.pickup_service),
        Task(row.place(), 0.0, clicked + terms.longest, terms.dropoff_service),
        received=placed,
        due=clicked + terms.target,
    )


def _by_id(path: Path, *columns: str) -> Iterator[tuple[str, _Row]]:
    """The first of `columns` names the rows."""
    lines, seen = Lines(path, read_text(path)), set()
    header = _header(lines, columns)
    while lines:
        row = _row(lines, header)
        if (key := row.cells[columns[0]]) in seen:
            raise row.error(f"{columns[0]} {key} is listed twice")
        seen.add(key)
        yield key, row


def _header(lines: Lines, needed: tuple[str, ...]) -> list[str]:
    header = _cells(lines)
    if missing := [column for column in needed if column not in header]:
        raise lines.error(f"the column {missing[0]} is missing")
    return header


def _row(lines: Lines, header: list[str]) -> _Row:
    if len(cells := _cells(lines)) != len(header):
        raise lines.error(f"it has {len(cells)} cells between tabs, and needs {len(header)}")
    return _Row(lines, dict(zip(header, cells, strict=True)))


def _cells(lines: Lines) -> list[str]:
    return [cell.strip() for cell in lines.take().split("\t")]
