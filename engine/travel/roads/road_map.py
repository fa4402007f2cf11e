"""A prepared map: its streets, and the network of each profile."""

import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path
from statistics import fmean

import numpy as np

from engine.travel.base import Progress
from engine.travel.extract import Arrays, prepared
from engine.travel.roads.closures import cut_off
from engine.travel.roads.hierarchy import Hierarchy, Report, build_hierarchy
from engine.travel.roads.network import Network
from engine.travel.roads.profiles import PROFILES
from engine.travel.roads.reader import read_streets
from engine.travel.roads.snapping import Lines, Snapper
from engine.travel.roads.streets import Streets
from engine.travel.roads.turns import Turns, build_turns, mainland

#: Raise this with any change to the profiles, the rules or the layout of the arrays.
_VERSION = 3
_SECONDS_PER_REPORT = 0.1


class RoadMap:
    def __init__(self, map_file: Path, progress: Progress) -> None:
        self.map_file = map_file

        def read() -> Arrays:
            return read_streets(map_file, progress)._asdict()

        self.streets = Streets(**prepared(map_file, "streets", _VERSION, read))
        self.lines = Lines(self.streets)
        self._graphs: dict[int, Arrays] = {}
        self._networks: dict[int, Network] = {}

    def prepare(self, numbers: Sequence[int], progress: Progress) -> None:
        """Gets the graphs of some profiles ready, side by side, reporting from this thread."""
        shares = dict.fromkeys(numbers, 0.0)
        stopping = threading.Event()

        def report(number: int, share: float) -> None:
            if stopping.is_set():
                raise CancelledError
            shares[number] = share

        with ThreadPoolExecutor(len(numbers)) as pool:
            jobs = [pool.submit(self._graph, number, partial(report, number)) for number in numbers]
            try:
                progress("Preparing the routes", 0.0)
                while wait(jobs, _SECONDS_PER_REPORT).not_done:
                    progress("Preparing the routes", fmean(shares.values()))
            finally:
                stopping.set()
        for job in jobs:
            job.result()

    def _graph(self, number: int, report: Report | None = None) -> Arrays:
        if number not in self._graphs:
            build = partial(self._build, number, report)
            self._graphs[number] = prepared(self.map_file, PROFILES[number].name, _VERSION, build)
        return self._graphs[number]

    def network(self, number: int) -> Network:
        """With every street open."""
        if number not in self._networks:
            graph = self._graph(number)
            turns = Turns(*(graph[name] for name in Turns._fields))
            hierarchy = Hierarchy(*(graph[name] for name in Hierarchy._fields))
            snapper = Snapper(self.lines, turns, graph["is_main"])
            nothing = np.zeros(len(turns.edge), bool)
            self._networks[number] = Network(turns, hierarchy, snapper, is_cut_off=nothing)
        return self._networks[number]

    def network_with_closures(self, number: int, is_closed: np.ndarray) -> Network:
        usual = self.network(number)
        turns = build_turns(self.streets, number, is_closed)
        hierarchy = build_hierarchy(turns, rank=usual.hierarchy.rank)
        return Network(turns, hierarchy, usual.snapper, cut_off(turns, is_closed))

    def _build(self, number: int, report: Report | None) -> Arrays:
        turns = build_turns(self.streets, number, np.zeros(len(self.streets.end_junction), bool))
        hierarchy = build_hierarchy(turns, report)
        return {**turns._asdict(), **hierarchy._asdict(), "is_main": mainland(turns)}
