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

TASK = "Drawing the map"
#: A rough figure that only paces the progress bar.
_BYTES_PER_WAY = 50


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
        self._wkb = osmium.geom.WKBFactory()
        self._found: dict[Kind, list[tuple[Any, str]]] = defaultdict(list)
        self._coastlines: list[shapely.LineString] = []
        self._multipolygons: list[_Multipolygon] = []
        self._members: dict[int, list[shapely.LineString]] = {}
        self._stated_bounds: Bounds = (-180, -90, 180, 90)

    def read_relations(self) -> None:
        self._progress(TASK, 0.0)
        source: Any = osmium.FileProcessor(self._file, osmium.osm.RELATION)
        if (box := source.header.box()).valid():
            low, high = box.bottom_left, box.top_right
            self._stated_bounds = (low.lon, low.lat, high.lon, high.lat)
        for relation in source.with_filter(osmium.filter.TagFilter(("type", "multipolygon"))):
            if kind := tags.area_kind(relation.tags):
                ways = [member.ref for member in relation.members if member.type == "w"]
                self._multipolygons.append(_Multipolygon(kind, _name(relation, kind), ways))
                self._members.update({way: [] for way in ways})

    def read_ways_and_places(self) -> None:
        source: Any = osmium.FileProcessor(self._file, osmium.osm.NODE | osmium.osm.WAY)
        only_places = osmium.filter.KeyFilter("place")
        only_places.enable_for(osmium.osm.NODE)
        expected = self._file.stat().st_size / _BYTES_PER_WAY
        for count, item in enumerate(source.with_locations().with_filter(only_places)):
            if count % 1000 == 0:
                self._progress(TASK, 0.85 * count / (count + expected / 3))
            if item.is_way():
                self._take_way(item)
            elif (kind := tags.place_kind(item.tags)) and item.location.valid():
                self._found[kind].append((shapely.Point(item.lon, item.lat), _name(item, kind)))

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
                self._found[kind].append((shapely.polygons(outline), _name(way, kind)))
        elif kind := tags.line_kind(way.tags):
            self._found[kind] += [(run, _name(way, kind)) for run in self._runs(way)]

    def _runs(self, way: Any) -> list[shapely.LineString]:
        """A way as one line or, where the extract lacks some of its nodes, as what is left."""
        try:
            return [shapely.from_wkb(self._wkb.create_linestring(way))]
        except (osmium.InvalidLocationError, RuntimeError):
            points = [(n.lon, n.lat) if n.location.valid() else None for n in way.nodes]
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
        common = held.intersection(shapely.box(*self._stated_bounds))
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


def _name(item: Any, kind: Kind) -> str:
    if kind is Kind.BUILDING:
        return ""
    return item.tags.get("name") or (item.tags.get("ref", "") if kind in STREETS else "")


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
