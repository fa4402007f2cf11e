"""A table's places: as two columns, one cell, an address or a matrix row."""

import math
import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from engine.formats.sheets.context import Context
from engine.formats.sheets.fields import PLACE_PARTS, place_fields
from engine.formats.sheets.findings import shown
from engine.formats.sheets.headers import compact
from engine.formats.sheets.numbers import LARGEST, Numbers, parse_decimal, plain_floats
from engine.formats.sheets.table import Table, is_filled
from engine.model import InputError, Place
from engine.travel import Progress

#: Degrees from the other places, past which a point is suspect.
_FAR = 5.0
_DEGREES = r"[NSEW]?\s*[-+−]?\d+(?:[.,]\d+)?°?\s*[NSEW]?"
_PAIR = re.compile(rf"(POINT)?\s*[(\[]?\s*({_DEGREES})(?:\s*[,;/]\s*|\s+)({_DEGREES})\s*[)\]]?")
_SEXAGESIMAL = re.compile(r"(\d+)°\s*([\d.,]+)['′]\s*(?:([\d.,]+)(?:\"|″|''))?")
_NEEDS = {"plane": ("x", "y"), "matrix": ("place",)}


class Places:
    def __init__(
        self, table: Table, numbers: Numbers, context: Context, progress: Progress
    ) -> None:
        self._table = table
        self._numbers = numbers
        self._context = context
        self._progress = progress

    def read(self, ends: tuple[str, ...]) -> list[list[Place | None]]:
        for end in ends:
            self._read_columns(end)
        centre = self._centre(ends)
        for end in ends:
            if centre is not None:
                self._check_positions(end, centre)
            self._check_kind(end)
        return [self._build(end) for end in ends]

    def _read_columns(self, end: str) -> None:
        table = self._table
        self._join_address(end)
        self._split_pairs(end)
        table.read_texts(f"{end}_address")
        table.read(f"{end}_place", self._matrix_row)
        for pair in (("lat", "lon"), ("x", "y")):
            fields = [f"{end}_{part}" for part in pair]
            for field in fields:
                if field in table:
                    pointed = [cell.replace(",", ".") for cell in table.cells[field]]
                    values = plain_floats(pointed, -LARGEST)
                    table.values[field] = values or table.parse(field, _coordinate)
            for field, other in (fields, fields[::-1]):
                if field in table and None in table.get(other):
                    cells = table.cells.get(other) or [""] * table.size
                    for index, value in enumerate(table.values[field]):
                        if value is not None and not is_filled(cells[index]):
                            blamed = other if other in table else field
                            table.reject(index, blamed, f"{other} is missing")

    def _matrix_row(self, cell: str) -> int:
        row, size = self._numbers.whole(cell, 0), self._context.matrix_size
        if size is not None and row >= size:
            raise ValueError(f"the matrix has no place {row}; its places are 0 to {size - 1}")
        return row

    def _join_address(self, end: str) -> None:
        table, address, place = self._table, f"{end}_address", f"{end}_place"
        named = place in table and self._context.travel != "matrix" and address not in table
        if named and not any(cell.isdecimal() for cell in table.cells[place]):
            table.derive(address, table.cells.pop(place), place)
        for part, joint in (("house_number", " "), ("town", ", ")):
            if address in table and f"{end}_{part}" in table:
                pairs = zip(table.cells[address], table.cells[f"{end}_{part}"], strict=True)
                table.cells[address] = [a + joint + b if a and b else a for a, b in pairs]

    def _split_pairs(self, end: str) -> None:
        """Move coordinates that share a cell into columns of their own."""
        table, address = self._table, f"{end}_address"
        parts = ("x", "y") if self._context.travel == "plane" else ("lat", "lon")
        fields = [f"{end}_{part}" for part in parts]
        if address not in table or fields[0] in table:
            return
        pairs = [_PAIR.fullmatch(cell) for cell in table.cells[address]]
        if not any(pairs):
            return
        lon_first = re.search(r"(lon|lng|long|longitude)lat", compact(table.heading(address)))
        for side, field in enumerate(fields):
            cells = [
                pair[3 - side if parts[0] == "lat" and (lon_first or pair[1]) else 2 + side]
                if pair
                else ""
                for pair in pairs
            ]
            table.derive(field, cells, address)
        rest = [
            "" if pair else cell for pair, cell in zip(pairs, table.cells[address], strict=True)
        ]
        if any(rest):
            table.cells[address] = rest
        else:
            del table.cells[address]

    def _points(self, end: str) -> Any:
        return zip(self._table.get(f"{end}_lat"), self._table.get(f"{end}_lon"), strict=True)

    def _centre(self, ends: tuple[str, ...]) -> tuple[float, float] | None:
        """Where the fleet is or, failing that, where most of the points are."""
        if not any(f"{end}_lat" in self._table for end in ends):
            return None
        near: Any = self._context.near
        if near is not None and near.lat is not None:
            return near.lat, near.lon
        squares = Counter(
            (round(lat), round(lon))
            for end in ends
            for lat, lon in self._points(end)
            if lat is not None and lon is not None and (lat or lon) and abs(lat) <= 90
        )
        return squares.most_common(1)[0][0] if squares else (0.0, 0.0)

    def _check_positions(self, end: str, centre: tuple[float, float]) -> None:
        reject = self._table.reject
        for index, (lat, lon) in enumerate(self._points(end)):
            if lat is None or lon is None:
                continue
            away = math.dist((lat, lon), centre)
            # Only a scenario can vouch that its work really is in the Gulf of Guinea.
            if not (lat or lon) and (away > 3 * _FAR or self._context.travel is None):
                reject(index, f"{end}_lat", "0, 0 is no position")
            elif away > _FAR and math.dist((lon, lat), centre) < min(_FAR, away / 4):
                reject(index, f"{end}_lat", "latitude and longitude seem to be swapped")
            elif abs(lat) > 90:
                hint = "; it may be swapped with the longitude" if abs(lat) <= 180 else ""
                reject(index, f"{end}_lat", f"latitude {lat:g} is not from -90 to 90{hint}")
            elif abs(lon) > 180:
                reject(index, f"{end}_lon", f"longitude {lon:g} is not from -180 to 180")
            elif away > 3 * _FAR and self._context.travel is None and not (lat and lon):
                reject(index, f"{end}_lon" if lat else f"{end}_lat", "0 is no position")

    def _check_kind(self, end: str) -> None:
        """Every place that is given must be of the kind that the travel needs."""
        table, travel = self._table, self._context.travel
        if travel is None and self._context.map is None:
            return
        needed = [f"{end}_{part}" for part in _NEEDS.get(travel or "", ("lat", "lon"))]
        own = table.get(needed[0])
        if needed[0] == f"{end}_lat" and self._context.map is not None:
            own = self._look_up(end)
        cause = f"{travel} travel needs {' and '.join(needed)}"
        for field in place_fields(end):
            hint = "; addresses need a street map" if field.endswith("address") else ""
            if field not in needed:
                table.check_given(field, own, cause + hint)

    @cached_property
    def _find(self) -> Callable[[str], Place]:
        return self._context.address_finder(self._progress)

    def _look_up(self, end: str) -> list[Any]:
        table, field = self._table, f"{end}_address"
        lats = table.values.setdefault(f"{end}_lat", table.get(f"{end}_lat"))
        lons = table.values.setdefault(f"{end}_lon", table.get(f"{end}_lon"))
        for index, address in enumerate(table.values.get(field, ())):
            if address is not None and lats[index] is None and index not in table.bad:
                find = self._find
                self._progress("Looking up addresses", index / table.size)
                try:
                    place = find(address)
                except InputError as error:
                    table.reject(index, field, str(error))
                else:
                    lats[index], lons[index] = place.lat, place.lon
                    table.values[field][index] = place.label or address
        return lats

    def _build(self, end: str) -> list[Place | None]:
        values = self._table.values
        given = tuple(part for part in PLACE_PARTS if f"{end}_{part}" in values)
        if given == ("x", "y"):
            pairs = zip(values[f"{end}_x"], values[f"{end}_y"], strict=True)
            return [None if x is None else Place(x=x, y=y) for x, y in pairs]
        columns = [self._table.get(field) for field in place_fields(end)]
        return list(map(partial(_place, travel=self._context.travel), *columns))


def _place(
    lat: Any, lon: Any, x: Any, y: Any, row: Any, address: Any, travel: str | None
) -> Place | None:
    """With only what its kind of travel uses, so that equal places compare equal."""
    if lat is None and x is None and row is None and address is None:
        return None
    label = address or ""
    if travel == "plane":
        return Place(x=x, y=y, label=label)
    if travel in ("straight", "roads"):
        return Place(lat=lat, lon=lon, label=label)
    return Place(lat=lat, lon=lon, x=x, y=y, row=row, label=label)


def _coordinate(cell: str) -> float:
    """Decimal degrees or degrees, minutes and seconds, with a sign or a compass letter."""
    text = cell.strip("NSEW ")
    try:
        if parts := _SEXAGESIMAL.fullmatch(text):
            value = sum(
                parse_decimal(part or "0") / 60**at for at, part in enumerate(parts.groups())
            )
        else:
            value = parse_decimal(text)
    except ValueError:
        raise ValueError(f"{shown(cell)} is not a number") from None
    return -abs(value) if {cell[0], cell[-1]} & {"S", "W"} else value
