"""The points of a GeoJSON or GPX file as rows of requests. Lines and areas are passed over."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple
from xml.etree import ElementTree

from engine.formats.sheets.delimited import MAX_COLUMNS, Rows
from engine.model import InputError, StopKind

_MAP_FILE = re.compile(r'\s*(\{\s*"|<\?xml|<gpx)')
_ENDS = (StopKind.PICKUP.value, StopKind.DROPOFF.value)
_OTHER_STOPS = {kind.value for kind in StopKind} - set(_ENDS)


class _Point(NamedTuple):
    #: By the names of columns: lat and lon, or x and y.
    position: dict[str, Any]
    properties: dict[str, Any]


def is_map_file(text: str) -> bool:
    return bool(_MAP_FILE.match(text))


def rows_of(text: str, source: str) -> Rows:
    """An exported pickup and drop-off make one request again; any other point is a visit."""
    is_json = text.lstrip().startswith("{")
    try:
        records = _records(_geojson_points(text) if is_json else _gpx_points(text))
    except (ValueError, LookupError, TypeError, AttributeError, SyntaxError, RecursionError):
        raise InputError(f"{source} is not a sheet, nor valid GeoJSON or GPX") from None
    if not records:
        raise InputError(f"{source} has no points to read as requests")
    header = list(dict.fromkeys(name for record in records for name in record))
    if len(header) > MAX_COLUMNS:
        raise InputError(f"{source} is over the limit of {MAX_COLUMNS} columns")
    cells = ([record.get(name) for name in header] for record in records)
    return [header, *(["" if cell is None else str(cell) for cell in row] for row in cells)]


def _records(points: Iterable[_Point]) -> list[dict[str, Any]]:
    records: dict[object, dict[str, Any]] = {}
    for number, (position, properties) in enumerate(points):
        kind, key = properties.get("kind"), properties.get("request")
        if kind in _ENDS and isinstance(key, str):
            parts = {**position, "address": properties.get("address")}
            record = records.setdefault(key, {"id": key})
            # After a breakdown there is a second pickup, by the roadside.
            if kind != StopKind.PICKUP or "pickup_address" not in record:
                record.update((f"{kind}_{part}", cell) for part, cell in parts.items())
        elif kind not in _OTHER_STOPS:
            records[number] = {**properties, **position}
    return list(records.values())


def _geojson_points(text: str) -> Iterator[_Point]:
    document = json.loads(text)
    axes = ("x", "y") if document.get("plane") else ("lon", "lat")
    for feature in [document] if document["type"] == "Feature" else document["features"]:
        geometry = feature.get("geometry") or {}
        if geometry.get("type") == "Point":
            position = dict(zip(axes, geometry["coordinates"][:2], strict=True))
            named = {"id": feature["id"]} if "id" in feature else {}
            yield _Point(position, named | (feature.get("properties") or {}))


def _gpx_points(text: str) -> Iterator[_Point]:
    if "<!DOCTYPE" in text:  # GPX has none, and its entities could unfold without end.
        raise ValueError
    root = ElementTree.fromstring(text.lstrip())
    for point in (*root.iterfind("{*}wpt"), *root.iterfind("{*}rte/{*}rtept")):
        name, about = point.findtext("{*}name", ""), point.findtext("{*}desc", "")
        kind, _, key = name.partition(" ")
        if name in _OTHER_STOPS or (kind in _ENDS and key):
            properties = {"kind": kind, "request": key, "address": about}
        else:
            properties = {"name": name, "notes": about}
        yield _Point({"lat": point.get("lat"), "lon": point.get("lon")}, properties)
