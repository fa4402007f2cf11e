"""From an OpenStreetMap extract to a base map."""

from collections import defaultdict
from itertools import chain, groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import osmium
import shapely

from engine.model import InputError
from engine.travel.base import Progress
from engine.travel.basemap import shores, tags
from engine.travel.basemap.layers import AREAS, PLACES, STREETS, BaseMap, Bounds, Kind, Layer
from engine.travel.extract import reading
from engine.travel.osm import OsmFile

TASK = "Drawing the map"


class _Multipolygon(NamedTuple):
    kind: Kind
    name: str
    ways: list[int]


def read_base_map(map_file: Path, progress: Progress) -> BaseMap:
    reader = _Reader(map_file, progress)
    with reading(map_file):
        reader.read_relations()
        reader.read_ways_and_places()
    return reader.base_map()


class _Reader:
    def __init__(self, map_file: Path, progress: Progress) -> None:
        self._file = map_file
        self._progress = progress
        self._extract = OsmFile(map_file, TASK, lambda task, share: progress(task, 0.85 * share))
        self._wkb = osmium.geom.WKBFactory()
        self._found: dict[Kind, list[tuple[Any, str]]] = defaultdict(list)
        self._coastlines: list[shapely.LineString] = []
        self._multipolygons: list[_Multipolygon] = []
        self._members: dict[int, list[shapely.LineString]] = {}

    def read_relations(self) -> None:
        for pairs, members in self._extract.relations("type"):
            if pairs["type"] == "multipolygon" and (kind := tags.area_kind(pairs)):
                ways = [way for _, member_type, way in members if member_type == "w"]
                self._multipolygons.append(_Multipolygon(kind, _name(pairs, kind), ways))
                self._members.update({way: [] for way in ways})

    def read_ways_and_places(self) -> None:
        for node, pairs in self._extract.nodes("place"):
            if kind := tags.place_kind(pairs):
                self._found[kind].append((shapely.Point(node.lon, node.lat), _name(pairs, kind)))
        for way in self._extract.all_ways():
            self._take_way(way)

    def _take_way(self, way: Any) -> None:
        if len(way.nodes) < 2:
            return
        if way.id in self._members:
            self._members[way.id] = self._runs(way)
        if way.tags.get("natural") == "coastline":
            self._coastlines += self._runs(way)
        if way.is_closed() and (kind := tags.area_kind(way.tags)):
            outline = shapely.get_coordinates(self._runs(way))
            if len(outline) >= 4:
                self._found[kind].append((shapely.polygons(outline), _name(way.tags, kind)))
        elif kind := tags.line_kind(way.tags):
            self._found[kind] += [(run, _name(way.tags, kind)) for run in self._runs(way)]

    def _runs(self, way: Any) -> list[shapely.LineString]:
        """A way as one line or, where the extract lacks some of its nodes, as what is left."""
        try:
            return [shapely.from_wkb(self._wkb.create_linestring(way))]
        except (osmium.InvalidLocationError, RuntimeError):
            points = [(n.lon, n.lat) if n else None for n in self._extract.nodes_of(way)]
            runs = [list(run) for known, run in groupby(points, key=bool) if known]
            return [shapely.LineString(run) for run in runs if len(set(run)) > 1]

    def base_map(self) -> BaseMap:
        self._progress(TASK, 0.85)
        streets = Layer([shape for kind in STREETS for shape, _ in self._found[kind]])
        if not streets:
            raise InputError(f"{self._file} holds no streets.")
        bounds = self._bounds()
        self._found[Kind.WATER] += [(face, "") for face in shores.sea(self._coastlines, bounds)]
        for multipolygon in self._multipolygons:
            self._progress(TASK, 0.9)
            polygons = self._assemble(multipolygon, bounds, streets)
            self._found[multipolygon.kind] += [(each, multipolygon.name) for each in polygons]
        layers = {}
        for kind, found in self._found.items():
            self._progress(TASK, 0.95)
            layers[kind] = _layer(kind, found, bounds)
        return BaseMap(bounds, layers)

    def _bounds(self) -> Bounds:
        """The extract's stated box, or the box of what it holds where that is smaller."""
        shapes = [shape for found in self._found.values() for shape, _ in found]
        shapes += chain(self._coastlines, *self._members.values())
        held = shapely.box(*shapely.total_bounds(shapes)).buffer(1e-4).envelope
        common = held.intersection(shapely.box(*self._extract.stated_bounds()))
        return (common if common.area > 0 else held).bounds

    def _assemble(self, multipolygon: _Multipolygon, bounds: Bounds, streets: Layer) -> np.ndarray:
        lines = [run for way in multipolygon.ways for run in self._members[way]]
        if not lines:
            return np.array([], dtype=object)
        rings = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))
        if multipolygon.kind is Kind.WATER and not shapely.is_closed(rings).all():
            return shores.cut_water(lines, bounds, streets)
        outlines = [shapely.get_coordinates(ring) for ring in rings]
        closed = [shapely.linearrings(outline) for outline in outlines if len(outline) >= 4]
        return shapely.get_parts(shapely.build_area(shapely.union_all(closed)))


def _name(pairs: tags.Tags, kind: Kind) -> str:
    if kind is Kind.BUILDING:
        return ""
    return pairs.get("name", "") or (pairs.get("ref", "") if kind in STREETS else "")


def _layer(kind: Kind, found: list[tuple[Any, str]], bounds: Bounds) -> Layer:
    if kind in AREAS or kind in PLACES:
        shapes = np.array([shape for shape, _ in found], dtype=object)
        broken = ~shapely.is_valid(shapes)
        shapes[broken] = shapely.buffer(shapes[broken], 0)
        return Layer(shapes, [name for _, name in found]).clipped(bounds)
    # A street is mapped as many short ways; joined, it has room for its name.
    by_name = defaultdict(list)
    for line, name in found:
        by_name[name].append(line)
    joined = [shapely.line_merge(shapely.multilinestrings(lines)) for lines in by_name.values()]
    parts, owners = shapely.get_parts(np.array(joined, dtype=object), return_index=True)
    return Layer(parts, np.array(list(by_name), dtype=object)[owners])
