"""From a JSON object to a request, by the reader of sheets: the object is a sheet of one row."""

import asyncio
import difflib
import re
from collections.abc import Callable, Mapping
from datetime import datetime
from functools import cache, partial
from typing import Any

import msgspec
from msgspec.structs import replace

from engine.formats.sheets import Context, Subject
from engine.formats.sheets.fields import COLUMNS, FIELDS, is_field, is_time, place_fields
from engine.formats.sheets.findings import shown
from engine.formats.sheets.requests import read_requests
from engine.formats.sheets.sheet import quietly
from engine.formats.sheets.table import Table
from engine.formats.tables import request_row
from engine.link.moments import Moments
from engine.link.refusals import Refusal, bad_field
from engine.model import Place, Request
from engine.shift.state import ShiftState
from engine.travel import Progress

LONGEST_ID, LONGEST_TEXT, MOST_FIELDS = 100, 2000, 64
#: The engine takes no larger number.
_LARGEST = 1e9
_ENDS = ("pickup", "dropoff")
_PARTNERS = {
    f"{end}_{part}": f"{end}_{other}"
    for end in _ENDS
    for part, other in (("x", "y"), ("y", "x"), ("lat", "lon"), ("lon", "lat"))
}
_WITH_OFFSET = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)")

Cells = dict[str, str]


class _Context(Context, frozen=True, kw_only=True):
    """Its addresses are opened once, and not for each order."""

    finder: Callable[[], Callable[[str], Place]]

    def address_finder(self, progress: Progress) -> Callable[[str], Place]:
        return self.finder()


def object_in(body: bytes) -> dict[str, Any]:
    try:
        content = msgspec.json.decode(body)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise Refusal(400, f"The body is not valid JSON: {error}") from None
    if not isinstance(content, dict):
        raise Refusal(422, "The body must be one JSON object")
    return content


class OrderReader:
    def __init__(self, state: ShiftState) -> None:
        self.moments = Moments(state)
        self._has_named_zone = bool(state.scenario.timezone)
        # Vehicles come and go, so pins are checked apart.
        context = replace(Context.of_new_work(state.scenario), vehicles=None)
        finder = cache(partial(_open_addresses, context.map))
        self._context = _Context(**msgspec.structs.asdict(context), finder=finder)

    async def read(self, fields: Mapping[str, Any], state: ShiftState) -> Request:
        return await self._request(self._cells(fields), state)

    async def amend(self, known: Request, fields: Mapping[str, Any], state: ShiftState) -> Request:
        """With these fields changed, and a null emptied. All else stays to the last digit."""
        changes = self._cells(fields)
        if changes.setdefault("id", known.id) != known.id:
            raise bad_field("id", "a request's id cannot be changed")
        before = self._cells(self.columns_of(known), checked=False)
        before.pop("received", None)  # It would put a limit on the time to respond.
        kept = {name: cell for name, cell in before.items() if not _is_outdated(name, changes)}
        edited = await self._request(kept | changes, state)
        try:
            plain = await self._request(before, state)
        except Refusal:  # The desk allows what a sheet does not.
            plain = replace(known, received=0.0)
        return _with_changes(known, plain, edited)

    def columns_of(self, request: Request) -> dict[str, Any]:
        """As it could be sent."""
        row: dict[str, Any] = request_row(request)
        return {name: self.moments.text(row[name]) if is_time(name) else row[name] for name in row}

    def _cells(self, fields: Mapping[str, Any], checked: bool = True) -> Cells:
        if checked:
            _check(fields)
        cells = {name: _cell(name, value) for name, value in fields.items()}
        if not self._has_named_zone:
            for name in cells:
                if is_time(name) or name.endswith("_window"):
                    cells[name] = _WITH_OFFSET.sub(self._as_local, cells[name])
        return cells

    def _as_local(self, found: re.Match[str]) -> str:
        """A sheet without a zone takes its first offset for local time, but a live shift knows."""
        try:
            moment = datetime.fromisoformat(found[0]).astimezone(self.moments.zone)
        except (ValueError, OverflowError):
            return found[0]
        return moment.replace(tzinfo=None).isoformat()

    async def _request(self, cells: Cells, state: ShiftState) -> Request:
        cells = {name: cell for name, cell in cells.items() if cell}
        if "id" not in cells:
            raise bad_field("id", "it is missing")
        if self._context.map is not None and any(map(partial(_needs_map, cells), _ENDS)):
            request = await asyncio.to_thread(self._parse, cells)
        else:
            request = self._parse(cells)
        if request.vehicle is not None and request.vehicle not in state.vehicles:
            raise bad_field("vehicle", f"there is no vehicle {shown(request.vehicle)}")
        return request

    def _parse(self, cells: Cells) -> Request:
        if not any(name in cells for end in _ENDS for name in place_fields(end)):
            parts = {"plane": "x", "matrix": "place"}.get(self._context.travel or "", "lat")
            raise bad_field(f"pickup_{parts}", "a request needs a pickup or a drop-off")
        # An empty column takes the blame for a coordinate that lacks its partner.
        cells = cells | {
            _PARTNERS[name]: "" for name in cells if _PARTNERS.get(name, name) not in cells
        }
        header = list(cells)
        table = Table(header, header, [list(cells.values())], [1], {})
        requests, _ = read_requests(table, self._context, None, quietly)
        if table.problems:
            problems = sorted(table.problems.values())
            message = "; ".join(f"{problem.heading}: {problem.cause}" for problem in problems)
            raise Refusal(422, message, problems[0].heading)
        for name, (value,) in table.values.items():
            if isinstance(value, float | int) and abs(value) > _LARGEST:
                raise bad_field(table.heading(name), "it is too large")
        # A sheet takes the id out of what guards it against a spreadsheet's formulas.
        return replace(requests[0], id=cells["id"])


def _open_addresses(map_file: str | None) -> Callable[[str], Place]:
    from engine.travel.addresses import open_addresses  # Slow, and many fleets need no map.

    assert map_file is not None
    return open_addresses(map_file).resolve


def _needs_map(cells: Cells, end: str) -> bool:
    return f"{end}_lat" not in cells and not cells.keys().isdisjoint(place_fields(end))


def _check(fields: Mapping[str, Any]) -> None:
    if len(fields) > MOST_FIELDS:
        raise Refusal(422, f"A request has at most {MOST_FIELDS} fields")
    for name, value in fields.items():
        if len(name) > LONGEST_ID:
            raise bad_field(name[:LONGEST_ID], "the name is too long")
        if not is_field(name, Subject.REQUESTS) or name == "trip_start":
            near = difflib.get_close_matches(name.lower(), _KNOWN, 1)
            raise bad_field(name, "no such field" + (f"; did you mean {near[0]}?" if near else ""))
        longest = LONGEST_ID if name == "id" else LONGEST_TEXT
        if len(cell := _cell(name, value)) > longest:
            raise bad_field(name, f"it is longer than {longest:,} characters")
        if name == "id" and (not cell.isprintable() or cell in (".", "..")):
            raise bad_field(name, "it cannot be part of an address")


_KNOWN = [*COLUMNS[Subject.REQUESTS], *(f for f in FIELDS[Subject.REQUESTS] if "window" in f)]


def _cell(name: str, value: Any) -> str:
    if name == "skills" and isinstance(value, list) and all(type(v) is str for v in value):
        return ";".join(value)
    if isinstance(value, dict | list) or (isinstance(value, bool) and name != "exclusive"):
        raise bad_field(name, "it must be text, a number or null")
    return "" if value is None else str(value).strip()


def _is_outdated(name: str, changes: Cells) -> bool:
    """Whether an old cell would contradict the changes, as an address does new coordinates."""
    end, _, part = name.partition("_")
    if end not in _ENDS:
        return False
    given = {field.partition("_")[2] for field in changes if field in place_fields(end)}
    if name in place_fields(end):
        return bool(given) and (part == "address" or "address" in given)
    return part in ("earliest", "latest") and f"{end}_window" in changes


def _with_changes(known: Any, plain: Any, edited: Any) -> Any:
    """`plain` is `known` as it reads from its columns, which round times and leave some out."""
    if edited == plain:
        return known
    if isinstance(known, Place) or not all(
        isinstance(each, msgspec.Struct) for each in (known, plain, edited)
    ):
        return edited
    names = known.__struct_fields__
    values = ((getattr(known, n), getattr(plain, n), getattr(edited, n)) for n in names)
    return replace(known, **{n: _with_changes(*v) for n, v in zip(names, values, strict=True)})
