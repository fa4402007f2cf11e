"""A prepared map: its streets, and the network of each profile."""

from functools import partial
from pathlib import Path

import numpy as np

from engine.travel.base import Progress
from engine.travel.extract import Arrays, prepared, unreported
from engine.travel.roads.closures import cut_off
from engine.travel.roads.hierarchy import Hierarchy, build_hierarchy
from engine.travel.roads.network import Network
from engine.travel.roads.profiles import PROFILES
from engine.travel.roads.reader import read_streets
from engine.travel.roads.snapping import Lines, Snapper
from engine.travel.roads.streets import Streets
from engine.travel.roads.turns import Turns, build_turns, mainland

#: Raise this with any change to the profiles, the rules or the layout of the arrays.
_VERSION = 1


class RoadMap:
    def __init__(self, map_file: Path, progress: Progress) -> None:
        self.map_file = map_file

        def read() -> Arrays:
            return read_streets(map_file, progress)._asdict()

        self.streets = Streets(**prepared(map_file, "streets", _VERSION, read))
        self.lines = Lines(self.streets)
        self._graphs: dict[int, Arrays] = {}
        self._networks: dict[int, Network] = {}

    def prepare(self, number: int, progress: Progress) -> Arrays:
        """The graph of a profile, from the cache if it is there."""
        if number not in self._graphs:
            build = partial(self._build, number, progress)
            self._graphs[number] = prepared(self.map_file, PROFILES[number].name, _VERSION, build)
        return self._graphs[number]

    def network(self, number: int) -> Network:
        """With every street open."""
        if number not in self._networks:
            graph = self.prepare(number, unreported)
            turns = Turns(*(graph[name] for name in Turns._fields))
            hierarchy = Hierarchy(*(graph[name] for name in Hierarchy._fields))
            snapper = Snapper(self.lines, turns, graph["is_main"])
            nothing = np.zeros(len(turns.edge), bool)
            self._networks[number] = Network(turns, hierarchy, snapper, is_cut_off=nothing)
        return self._networks[number]

    def network_with_closures(self, number: int, is_closed: np.ndarray) -> Network:
        usual = self.network(number)
        turns = build_turns(self.streets, number, is_closed)
        hierarchy = build_hierarchy(turns, lambda share: None, usual.hierarchy.rank)
        return Network(turns, hierarchy, usual.snapper, cut_off(turns, is_closed))

    def _build(self, number: int, progress: Progress) -> Arrays:
        report = partial(progress, f"Preparing routes for {PROFILES[number].name}s")
        report(0.0)
        turns = build_turns(self.streets, number, np.zeros(len(self.streets.end_junction), bool))
        hierarchy = build_hierarchy(turns, report)
        return {**turns._asdict(), **hierarchy._asdict(), "is_main": mainland(turns)}
