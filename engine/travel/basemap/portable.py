"""A small base map of just the area worked, for a shift log to carry."""

from collections.abc import Iterable

import numpy as np
import shapely

from engine.model import Place
from engine.travel.basemap.layers import AREAS, BaseMap, Bounds, Kind, Layer
from engine.travel.basemap.packing import pack

#: In degrees: about 2 km around the places, shapes true to 2 m, and no pond under 20 m across.
_MARGIN = 0.02
_TOLERANCE = 2e-5
_LEAST_AREA = 4e-8
_GRID = 1e-5
#: What is left out, first to last, until the map has no more points than it may.
_DETAIL = (Kind.PATH, Kind.BUILDING, Kind.SERVICE, Kind.STREAM, Kind.PARK, Kind.MINOR)


def pack_simplified(base: BaseMap, places: Iterable[Place] = (), points: int = 200_000) -> bytes:
    """The map around `places`, or all of it, at about three bytes a point."""
    bounds = _around(places, base.bounds)
    layers = {kind: _simplified(kind, base[kind].clipped(bounds)) for kind in Kind}
    for kind in _DETAIL:
        if sum(shapely.get_num_coordinates(each.shapes).sum() for each in layers.values()) > points:
            del layers[kind]
    return pack(BaseMap(bounds, layers), _GRID)


def _around(places: Iterable[Place], whole: Bounds) -> Bounds:
    points = np.array([(place.lon, place.lat) for place in places if place.lat is not None])
    if not len(points):
        return whole
    west, south = np.maximum(points.min(axis=0) - _MARGIN, whole[:2]).tolist()
    east, north = np.minimum(points.max(axis=0) + _MARGIN, whole[2:]).tolist()
    return (west, south, east, north) if west < east and south < north else whole


def _simplified(kind: Kind, layer: Layer) -> Layer:
    shapes = shapely.simplify(layer.shapes, _TOLERANCE)
    if kind in AREAS and kind is not Kind.BUILDING:
        large = shapely.area(shapes) > _LEAST_AREA
        return Layer(shapes[large], layer.names[large])
    return Layer(shapes, layer.names)
