"""Zones as GeoJSON: polygon features with a `name` and, optionally, `service_area`."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from engine.formats.files import read_json, write_text
from engine.model import InputError, Place, Zone


def read_zones(path: Path, *, on_earth: bool = True) -> tuple[Zone, ...]:
    """Positions are longitude and latitude or, on a plane, x and y."""
    document = read_json(path)
    kind = document.get("type") if isinstance(document, dict) else None
    features = [document] if kind == "Feature" else kind and document.get("features")
    if not isinstance(features, list):
        raise InputError(f"{path} is not a GeoJSON Feature or FeatureCollection")
    zones: dict[str, Zone] = {}
    for number, feature in enumerate(features, start=1):
        try:
            zone = _zone(feature, on_earth)
            if zones.setdefault(zone.name, zone) is not zone:
                raise ValueError(f'the name "{zone.name}" is used twice')
        except ValueError as error:
            raise InputError(f"{path}, feature {number}: {error}") from None
    return tuple(zones.values())


def write_zones(zones: Iterable[Zone], path: Path) -> None:
    features = [
        {
            "type": "Feature",
            "properties": {"name": zone.name, "service_area": zone.service_area},
            "geometry": {
                "type": "MultiPolygon",
                "coordinates": [list(map(_closed_ring, rings)) for rings in zone.polygons],
            },
        }
        for zone in zones
    ]
    write_text(path, json.dumps({"type": "FeatureCollection", "features": features}) + "\n")


def position(place: Place) -> list[float | None]:
    """GeoJSON puts east before north."""
    return [place.x, place.y] if place.lat is None else [place.lon, place.lat]


def _closed_ring(ring: tuple[Place, ...]) -> list[list[float | None]]:
    return [position(place) for place in (ring if ring[0] == ring[-1] else (*ring, ring[0]))]


def _zone(feature: Any, on_earth: bool) -> Zone:
    properties = feature.get("properties") if isinstance(feature, dict) else None
    name = properties.get("name") if isinstance(properties, dict) else None
    if not properties or not isinstance(name, str) or not name.strip() or ";" in name:
        raise ValueError("it needs a name among its properties, without a semicolon")
    service_area = properties.get("service_area") or False
    if not isinstance(service_area, bool):
        raise ValueError("service_area must be true or false")

    area = _area(feature.get("geometry"))
    west, south, east, north = area.bounds
    if on_earth and (max(-west, east) > 180 or max(-south, north) > 90):
        raise ValueError("its positions are not longitude and latitude in degrees")

    def outline(ring: Any) -> tuple[Place, ...]:
        corners = [corner[:2] for corner in ring.coords[:-1]]
        return tuple(Place(lon=a, lat=b) if on_earth else Place(x=a, y=b) for a, b in corners)

    polygons = tuple(
        tuple(map(outline, (polygon.exterior, *polygon.interiors)))
        for polygon in getattr(area, "geoms", [area])
    )
    return Zone(name.strip(), polygons, service_area)


def _area(geometry: Any) -> Any:
    import shapely  # Most scenarios have no zones.

    if not isinstance(geometry, dict) or geometry.get("type") not in ("Polygon", "MultiPolygon"):
        raise ValueError("it must be a Polygon or a MultiPolygon")
    try:
        area = shapely.geometry.shape(geometry)
    except (shapely.errors.ShapelyError, ValueError, TypeError, LookupError):
        raise ValueError("its coordinates do not make a polygon") from None
    if area.is_empty:
        raise ValueError("it has no corners")
    if not area.is_valid:
        raise ValueError(f"its outline is not valid: {shapely.is_valid_reason(area)}")
    return area
