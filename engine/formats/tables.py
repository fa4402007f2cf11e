"""Requests and vehicles as rows under the column names of a scenario."""

from collections.abc import Sequence

from engine.formats.csv_text import Cell
from engine.formats.sheets.fields import COLUMNS, Subject
from engine.model import Place, Request, Task, Vehicle

Row = dict[str, Cell]

_NOWHERE = Place()
_PLAIN_REQUEST = Request("", Task(_NOWHERE))
_PLAIN_VEHICLE = Vehicle("", _NOWHERE)
_EMPTY_PLACE = {"plane": ("x", "y"), "matrix": ("place",)}


def request_table(requests: Sequence[Request], travel: str) -> list[Sequence[Cell]]:
    return _table([request_row(request) for request in requests], Subject.REQUESTS, travel)


def vehicle_table(vehicles: Sequence[Vehicle], travel: str) -> list[Sequence[Cell]]:
    return _table([_vehicle_row(vehicle) for vehicle in vehicles], Subject.VEHICLES, travel)


def _table(rows: list[Row], subject: Subject, travel: str) -> list[Sequence[Cell]]:
    """With only the columns that something fills."""
    used = set().union(*rows)
    if not rows:
        ends = ("pickup", "dropoff") if subject is Subject.REQUESTS else ("start",)
        parts = _EMPTY_PLACE.get(travel, ("lat", "lon"))
        used = {"id", *(f"{end}_{part}" for end in ends for part in parts)}
    header = [name for name in dict.fromkeys([*COLUMNS[subject], *sorted(used)]) if name in used]
    return [header, *([*map(row.get, header)] for row in rows)]


def _changed(value: Request | Vehicle, plain: Request | Vehicle, subject: Subject) -> Row:
    """The fields that are columns as they stand, where they differ from the default."""
    row: Row = {}
    for name in _OWN_FIELDS[subject]:
        if (cell := getattr(value, name)) != getattr(plain, name):
            row[name] = ";".join(cell) if type(cell) is tuple else cell
    return row


_OWN_FIELDS = {
    subject: [name for name in kind.__struct_fields__ if name in COLUMNS[subject]]
    for subject, kind in ((Subject.REQUESTS, Request), (Subject.VEHICLES, Vehicle))
}


def _add(row: Row, prefix: str, **cells: Cell) -> None:
    for name, cell in cells.items():
        if cell is not None:
            row[f"{prefix}_{name}"] = cell


def _add_place(row: Row, end: str, place: Place) -> None:
    address = place.label or None
    _add(row, end, lat=place.lat, lon=place.lon, x=place.x, y=place.y, place=place.row)
    _add(row, end, address=address)


def request_row(request: Request) -> Row:
    row = _changed(request, _PLAIN_REQUEST, Subject.REQUESTS)
    for end, task in (("pickup", request.pickup), ("dropoff", request.dropoff)):
        if task is not None:
            _add_place(row, end, task.place)
            _add(row, end, earliest=task.earliest or None, latest=task.latest)
            _add(row, end, service=task.service or None, order=task.order)
    row.update((f"load_{name}", size) for name, size in request.named_loads)
    return row


def _vehicle_row(vehicle: Vehicle) -> Row:
    row = _changed(vehicle, _PLAIN_VEHICLE, Subject.VEHICLES)
    _add_place(row, "start", vehicle.start)
    if vehicle.end is not None:
        _add_place(row, "end", vehicle.end)
    if rest := vehicle.rest:
        _add(row, "break", minutes=rest.minutes, earliest=rest.earliest, latest=rest.latest)
    row.update((f"capacity_{name}", size) for name, size in vehicle.named_capacities)
    return row
