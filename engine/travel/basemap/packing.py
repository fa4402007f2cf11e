"""A base map as bytes, for the cache and for shift logs. Reading them runs nothing.

The bytes are a zlib stream of one MessagePack map, `_Packed`. Every array in it is little-endian
32-bit integers. Points are longitude and latitude in units of `degrees`, each given as the step
from the point before.
"""

import zlib

import msgspec
import numpy as np
import shapely
from shapely import GeometryType

from engine.model import InputError
from engine.travel.basemap.layers import AREAS, PLACES, BaseMap, Bounds, Kind, Layer

VERSION = 1
_INTEGER = np.dtype("<i4")
_MOST_BYTES = 512 * 2**20


class _PackedLayer(msgspec.Struct, frozen=True):
    points: bytes
    #: For lines, the points in each. For polygons, the points in each ring, then the rings in each.
    counts: list[bytes]
    names: list[str]


class _Packed(msgspec.Struct, frozen=True):
    version: int
    degrees: float
    bounds: Bounds
    #: By `Kind`; one that is unknown is passed over.
    layers: dict[str, _PackedLayer]


def pack(base: BaseMap, degrees: float = 1e-6) -> bytes:
    """`degrees` is the grid that points are rounded to; the default is about 10 cm."""
    layers = {kind.value: _pack_layer(base[kind], degrees) for kind in Kind if base[kind]}
    return zlib.compress(msgspec.msgpack.encode(_Packed(VERSION, degrees, base.bounds, layers)))


def unpack(data: bytes) -> BaseMap:
    try:
        plain = zlib.decompressobj().decompress(data, _MOST_BYTES)
        packed = msgspec.msgpack.decode(plain, type=_Packed)
        if packed.version > VERSION:
            raise InputError("The stored base map comes from a newer version of Fleetdesk")
        west, south, east, north = packed.bounds
        if not (-181 < west < east < 181 and -91 < south < north < 91 and 0 < packed.degrees < 1):
            raise ValueError("not on the earth")
        layers = {
            kind: _unpack_layer(kind, packed.layers[kind], packed.degrees)
            for kind in Kind
            if kind in packed.layers
        }
    except (zlib.error, msgspec.DecodeError, ValueError, shapely.errors.ShapelyError) as error:
        raise InputError("The stored base map is damaged") from error
    return BaseMap(packed.bounds, layers)


def _pack_layer(layer: Layer, degrees: float) -> _PackedLayer:
    _, points, offsets = shapely.to_ragged_array(layer.shapes)
    steps = np.diff(np.rint(points / degrees), axis=0, prepend=0)
    counts = [np.diff(each).astype(_INTEGER).tobytes() for each in offsets]
    return _PackedLayer(steps.astype(_INTEGER).tobytes(), counts, layer.names.tolist())


def _unpack_layer(kind: Kind, packed: _PackedLayer, degrees: float) -> Layer:
    points = np.frombuffer(packed.points, _INTEGER).reshape(-1, 2).cumsum(axis=0) * degrees
    if kind in PLACES:
        shape, fewest = GeometryType.POINT, []
    elif kind in AREAS:
        shape, fewest = GeometryType.POLYGON, [4, 1]
    else:
        shape, fewest = GeometryType.LINESTRING, [2]
    # Shapely trusts the offsets that it is given, so they are checked here.
    offsets, parts = [], len(points)
    for stored, least in zip(packed.counts, fewest, strict=True):
        counts = np.frombuffer(stored, _INTEGER).astype(np.int64)
        if counts.sum() != parts or (counts < least).any():
            raise ValueError("the counts do not match the points")
        offsets.append(np.concatenate([[0], counts.cumsum()]))
        parts = len(counts)
    if parts != len(packed.names):
        raise ValueError("the names do not match the shapes")
    return Layer(shapely.from_ragged_array(shape, points, tuple(offsets) or None), packed.names)
