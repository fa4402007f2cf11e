"""`hubs.csv`: the places at which a load may change vehicle."""

from collections.abc import Sequence
from pathlib import Path

from engine.formats.csv_text import Cell, csv_text
from engine.formats.files import read_text
from engine.formats.sheets import Context
from engine.formats.sheets.delimited import split
from engine.formats.sheets.fields import PLACE_PARTS
from engine.formats.sheets.findings import shown
from engine.formats.sheets.numbers import Numbers
from engine.formats.sheets.places import Places
from engine.formats.sheets.table import Table
from engine.model import Hub, InputError, Place
from engine.travel import Progress

HUBS_FILE = "hubs.csv"

_TERMS = ("storage", "handling", "fee")
#: Each heading, with the field that it is to the readers of tables.
_FIELDS = (
    {"name": "id"} | {part: f"hub_{part}" for part in PLACE_PARTS} | {term: term for term in _TERMS}
)


def read_hubs(folder: Path, context: Context, progress: Progress) -> tuple[Hub, ...]:
    path = folder / HUBS_FILE
    if not path.exists():
        return ()
    table, separator = _table(path, progress)
    numbers = Numbers(table, {*_FIELDS.values()} - {"id", "hub_address"}, separator)
    (places,) = Places(table, numbers, context, progress).read(("hub",))
    table.read_texts("id")
    numbers.amounts("storage", "fee")
    numbers.durations("handling")
    table.check_ids()
    for index, place in enumerate(places):
        if place is None and index not in table.bad:
            table.reject(index, "id", "the hub's place is missing")
    if table.problems:
        problem = str(min(table.problems.values())).replace("the id ", "the name ")
        raise InputError(f"{path}, {problem.replace('hub_', '')}")
    return tuple(table.build(Hub("", Place()), {"place": places}))


def hubs_text(hubs: Sequence[Hub]) -> str:
    rows = [_row(hub) for hub in hubs]
    unused = {part for part in PLACE_PARTS if all(row[part] is None for row in rows)}
    header = [heading for heading in _FIELDS if heading not in unused]
    return csv_text([header, *([row[heading] for heading in header] for row in rows)])


def _row(hub: Hub) -> dict[str, Cell]:
    place = hub.place
    parts = (place.lat, place.lon, place.x, place.y, place.row, place.label or None)
    terms = {term: getattr(hub, term) for term in _TERMS}
    return {"name": hub.id, **dict(zip(PLACE_PARTS, parts, strict=True)), **terms}


def _table(path: Path, progress: Progress) -> tuple[Table, str]:
    rows, separator = split(read_text(path), str(path), progress)
    filled = {number: row for number, row in enumerate(rows, start=1) if "".join(row).strip()}
    if not filled:
        raise InputError(f"{path} is empty; it needs a header row")
    where = f"{path}, row {min(filled)}"
    header = [heading.strip().lower() for heading in filled.pop(min(filled))]
    for heading in filter(None, header):
        if heading not in _FIELDS:
            known = ", ".join(_FIELDS)
            raise InputError(f"{where}: {shown(heading)} is not a column of hubs; use {known}")
        if header.count(heading) > 1:
            raise InputError(f"{where}: there are two columns named {heading}")
    if "name" not in header:
        raise InputError(f"{where}: the column name is missing")
    for number, row in filled.items():
        if "".join(row[len(header) :]).strip():
            raise InputError(f"{path}, row {number}: it has more cells than the header")
    body = [row + [""] * (len(header) - len(row)) for row in filled.values()]
    return Table(header, list(map(_FIELDS.get, header)), body, list(filled), {}), separator
