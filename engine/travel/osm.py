"""Reading the tagged objects of an extract, whatever their order in the file."""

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


class OsmFile:
    """Read `nodes` to the end before `ways`, as that is when all locations are noted."""

    def __init__(self, path: Path, activity: str, progress: Progress) -> None:
        self._path = path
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
            yield way.id, dict(way.tags), [self._located(node) for node in way.nodes]

    def ways_by_id(self, ids: set[int]) -> Iterator[tuple[int, list[Node | None]]]:
        # osmium's own filter by id takes gigabytes for scattered ids.
        for way in self._read(osmium.osm.WAY, self._locations):
            if way.id in ids:
                yield way.id, [self._located(node) for node in way.nodes]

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
        file_format = "pbf" if self._path.suffix.lower() == ".pbf" else "osm"
        with reading(self._path):
            # An absolute path, or osmium would take a name such as `http:…` for a download.
            file = osmium.io.File(str(self._path.resolve()), file_format)
            objects = osmium.FileProcessor(file, kind)
            for step in filters:
                objects.with_filter(step)
            yield from objects
