"""From an extract to its streets, cut into stretches."""

from array import array
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import numpy as np

from engine.model import InputError
from engine.travel.base import Progress
from engine.travel.osm import Node, OsmFile, Tags
from engine.travel.roads import rules
from engine.travel.roads.profiles import PROFILES
from engine.travel.roads.restrictions import Restrictions
from engine.travel.roads.streets import Streets, offsets_km, spread


class _Lines:
    """The unbroken runs of the ways that some vehicle may use."""

    def __init__(self) -> None:
        # By point.
        self.node, self.line = array("q"), array("q")
        self.lat, self.lon = array("d"), array("d")
        # By line.
        self.way: list[int] = []
        self.passages: list[list[rules.Passage]] = []
        self.is_stopping_place: list[bool] = []

    def add(self, way: int, tags: Tags, nodes: list[Node | None]) -> None:
        passages = [rules.passage(tags, profile) for profile in PROFILES]
        if not any(passage.forward_kmh or passage.backward_kmh for passage in passages):
            return
        for run in _runs(nodes):
            ids, lat, lon = zip(*run, strict=True)
            self.node.extend(ids)
            self.lat.extend(lat)
            self.lon.extend(lon)
            self.line.extend([len(self.way)] * len(run))
            self.way.append(way)
            self.passages.append(passages)
            self.is_stopping_place.append(rules.is_stopping_place(tags))


def _runs(nodes: list[Node | None]) -> Iterator[list[Node]]:
    """A way breaks where the extract lacks a node."""
    for _, group in groupby(nodes, key=lambda node: node is None):
        run = [node for node, _ in groupby(group) if node is not None]
        if len(run) > 1:
            yield run


class _Obstacles:
    """The ids of the nodes that stop each profile, and of the lights that face each direction."""

    def __init__(self, file: OsmFile) -> None:
        self.barriers: list[list[int]] = [[] for _ in PROFILES]
        self.forward_signals: list[int] = []
        self.backward_signals: list[int] = []
        for node, tags in file.nodes("barrier", "highway", "maxheight", "maxwidth", "maxweight"):
            for barriers, profile in zip(self.barriers, PROFILES, strict=True):
                if rules.blocks(tags, profile):
                    barriers.append(node.id)
            if tags.get("highway") == "traffic_signals":
                facing = tags.get("traffic_signals:direction")
                if facing != "backward":
                    self.forward_signals.append(node.id)
                if facing != "forward":
                    self.backward_signals.append(node.id)


def read_streets(map_file: Path, progress: Progress) -> Streets:
    file = OsmFile(map_file, "Reading the streets", progress)
    obstacles = _Obstacles(file)
    lines = _Lines()
    for way, tags, nodes in file.ways("highway"):
        lines.add(way, tags, nodes)
    if not lines.way:
        raise InputError(f"{map_file} has no streets in it.")

    start, end = _cut(lines, obstacles)
    end_node = _by_edge(np.array(lines.node)[end], np.array(lines.node)[start])
    streets = _streets(lines, obstacles, start, end, end_node)
    way_of_stretch = np.array(lines.way)[np.array(lines.line)[start]]
    restrictions = Restrictions(streets, way_of_stretch, end_node)
    for tags, members in file.relations("type"):
        restrictions.add(tags, members)
    return restrictions.applied()


def _cut(lines: _Lines, obstacles: _Obstacles) -> tuple[np.ndarray, np.ndarray]:
    """The first and last point of each stretch."""
    node, line = np.array(lines.node), np.array(lines.line)
    _, which, uses = np.unique(node, return_inverse=True, return_counts=True)
    is_cut = uses[which] > 1
    is_cut |= (np.diff(line, prepend=-1) != 0) | (np.diff(line, append=-1) != 0)
    for barriers in obstacles.barriers:
        is_cut |= np.isin(node, barriers)

    def stretches() -> tuple[np.ndarray, np.ndarray]:
        cuts = np.flatnonzero(is_cut)
        within_line = line[cuts[:-1]] == line[cuts[1:]]
        return cuts[:-1][within_line], cuts[1:][within_line]

    # Halve each loop, so that no stretch touches a junction twice.
    start, end = stretches()
    is_cut[((start + end) // 2)[node[start] == node[end]]] = True
    return stretches()


def _streets(
    lines: _Lines, obstacles: _Obstacles, start: np.ndarray, end: np.ndarray, end_node: np.ndarray
) -> Streets:
    owner, step = spread(end - start + 1)
    points = start[owner] + step
    lat, lon = np.array(lines.lat)[points], np.array(lines.lon)[points]
    here = np.arange(len(points))
    step_km = np.hypot(*offsets_km(lat, lon, here - (step > 0), here))

    line = np.array(lines.line)[start]
    forward_kmh, backward_kmh, is_local = np.array(lines.passages)[line].T
    # Lights count for the edge that arrives at them.
    ahead = np.cumsum(np.isin(lines.node, obstacles.forward_signals))
    is_behind = np.isin(lines.node, obstacles.backward_signals)
    behind: np.ndarray = np.cumsum(is_behind) - is_behind
    return Streets(
        lat=lat,
        lon=lon,
        along_km=np.cumsum(step_km),
        first_point=np.append(np.flatnonzero(step == 0), len(points)),
        is_stopping_place=np.array(lines.is_stopping_place)[line],
        end_junction=np.unique(end_node, return_inverse=True)[1],
        signals=_by_edge(ahead[end] - ahead[start], behind[end] - behind[start]),
        kmh=_by_edge(forward_kmh, backward_kmh),
        is_local=_by_edge(is_local, is_local).astype(bool),
        ends_at_barrier=np.array([np.isin(end_node, ids) for ids in obstacles.barriers]),
        bans=np.empty((0, 2), dtype=int),
        ban_profile=np.empty(0, dtype=int),
    )


def _by_edge(forward: np.ndarray, backward: np.ndarray) -> np.ndarray:
    return np.stack((forward, backward), axis=-1).reshape(*forward.shape[:-1], -1)
