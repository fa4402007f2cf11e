"""Reading the tagged objects of an extract, whatever their order in the file."""

import os
import sys
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import osmium

from engine.travel.base import Progress
from engine.travel.extract import reading

Tags = dict[str, str]

_OBJECTS_PER_REPORT = 2000
#: Roughly; the number of objects is not known until all are read.
_BYTES_PER_OBJECT = 100


class Node(NamedTuple):
    id: int
    lat: float
    lon: float


def _source(path: Path) -> Any:
    file_format = "pbf" if path.suffix.lower() == ".pbf" else "osm"
    # An absolute path, or osmium would take a name such as `http:…` for a download.
    path = path.resolve()
    try:
        # On Windows osmium opens a name as text of the system's code page, and not as UTF-8.
        name: Any = str(path).encode("mbcs") if sys.platform == "win32" else os.fsencode(path)
    except UnicodeEncodeError:
        return osmium.io.FileBuffer(path.read_bytes(), file_format)
    return osmium.io.File(name, file_format)


class OsmFile:
    """Read `nodes` to the end before `ways`, as that is when all locations are noted."""

    def __init__(self, path: Path, activity: str, progress: Progress) -> None:
        self._path = path
        self._source = _source(path)
        self._activity = activity
        self._progress = progress
        self._count = 0
        self._locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self._locations.ignore_errors()

    def nodes(self, *keys: str) -> Iterator[tuple[Node, Tags]]:
        for node in self._read(osmium.osm.NODE, self._locations, osmium.filter.KeyFilter(*keys)):
            if node.location.valid():
                yield Node(node.id, node.lat, node.lon), dict(node.tags)

    def ways(self, *keys: str) -> Iterator[tuple[int, Tags, list[Node | None]]]:
        """A node that the extract lacks is `None`."""
        for way in self._read(osmium.osm.WAY, osmium.filter.KeyFilter(*keys), self._locations):
            yield way.id, dict(way.tags), self.nodes_of(way)

    def ways_by_id(self, ids: set[int]) -> Iterator[tuple[int, list[Node | None]]]:
        # osmium's own filter by id takes gigabytes for scattered ids.
        for way in self.all_ways():
            if way.id in ids:
                yield way.id, self.nodes_of(way)

    def all_ways(self) -> Iterator[Any]:
        """As osmium gives them: each is valid only until the next is read."""
        return self._read(osmium.osm.WAY, self._locations)

    def nodes_of(self, way: Any) -> list[Node | None]:
        return [self._located(node) for node in way.nodes]

    def stated_bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north; the whole earth if the file states none."""
        with reading(self._path):
            box = osmium.FileProcessor(self._source).header.box()
        low, high = box.bottom_left, box.top_right
        return (low.lon, low.lat, high.lon, high.lat) if box.valid() else (-180, -90, 180, 90)

    def relations(self, *keys: str) -> Iterator[tuple[Tags, list[tuple[str, str, int]]]]:
        """Each member is its role, its type (`n`, `w` or `r`) and its id."""
        for relation in self._read(osmium.osm.RELATION, osmium.filter.KeyFilter(*keys)):
            members = [(member.role, member.type, member.ref) for member in relation.members]
            yield dict(relation.tags), members

    def _located(self, node: Any) -> Node | None:
        location = node.location
        if location.valid():
            return Node(node.ref, location.lat, location.lon)
        return self._unsaved_nodes.get(node.ref) if node.ref < 0 else None

    @cached_property
    def _unsaved_nodes(self) -> dict[int, Node]:
        """Map editors give new nodes negative ids, which osmium's index leaves out."""
        return {
            node.id: Node(node.id, node.lat, node.lon)
            for node in self._read(osmium.osm.NODE)
            if node.id < 0 and node.location.valid()
        }

    def _read(self, kind: Any, *filters: Any) -> Iterator[Any]:
        expected = self._path.stat().st_size / _BYTES_PER_OBJECT

        def report() -> None:
            self._progress(self._activity, self._count / (self._count + expected / 2))

        report()
        for item in self._objects(kind, filters):
            self._count += 1
            if self._count % _OBJECTS_PER_REPORT == 0:
                report()
            yield item

    def _objects(self, kind: Any, filters: tuple[Any, ...]) -> Iterator[Any]:
        with reading(self._path):
            objects = osmium.FileProcessor(self._source, kind)
            for step in filters:
                objects.with_filter(step)
            yield from objects
