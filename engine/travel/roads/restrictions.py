"""From turn restrictions to runs of edges that may not be driven."""

from collections.abc import Iterator

import numpy as np

from engine.travel.osm import Tags
from engine.travel.roads import rules
from engine.travel.roads.profiles import PROFILES
from engine.travel.roads.streets import Groups, Streets

Run = tuple[int, ...]

_MEANT_ANGLES = {"left_turn": -90, "right_turn": 90, "straight_on": 0, "u_turn": 180}
#: Bounds the search along the `via` ways of a relation that is mapped wrongly.
_LONGEST_RUN = 40


class Restrictions:
    """Gathers restrictions. One whose members are absent or do not join is passed over."""

    def __init__(self, streets: Streets, way_of_stretch: np.ndarray, end_node: np.ndarray) -> None:
        self._streets = streets
        self._way = np.repeat(way_of_stretch, 2)
        self._end_node = end_node
        ways, way_number = np.unique(self._way, return_inverse=True)
        self._way_number = {way: number for number, way in enumerate(ways.tolist())}
        self._edges_of_way = Groups(way_number, len(ways))
        self._leaving = Groups(streets.end_junction[streets.edges ^ 1], len(end_node))
        self._bans: set[tuple[int, Run]] = set()

    def add(self, tags: Tags, members: list[tuple[str, str, int]]) -> None:
        for number, profile in enumerate(PROFILES):
            if kind := rules.restriction(tags, profile):
                runs = self._meant(kind, list(self._runs(members, self._streets.kmh[number] > 0)))
                banned = self._departures_from(runs) if kind.startswith("only_") else runs
                self._bans.update((number, run) for run in banned)

    def applied(self) -> Streets:
        bans = sorted(self._bans)
        padded = np.full((len(bans), max((len(run) for _, run in bans), default=2)), -1)
        for row, (_, run) in zip(padded, bans, strict=True):
            row[: len(run)] = run
        profiles = np.array([number for number, _ in bans], dtype=int)
        return self._streets._replace(bans=padded, ban_profile=profiles)

    def _exits(self, edge: int) -> list[int]:
        return self._leaving[self._streets.end_junction[edge]]

    def _runs(self, members: list[tuple[str, str, int]], is_legal: np.ndarray) -> Iterator[Run]:
        """The ways to drive from a `from` member over all `via` members to a `to` member."""

        def ids(role: str, kind: str) -> set[int]:
            return {ref for *what, ref in members if what == [role, kind]}

        via_nodes, via_ways, to_ways = ids("via", "n"), ids("via", "w"), ids("to", "w")
        if not via_nodes and not via_ways:
            return
        unfinished: list[Run] = [
            (edge,)
            for way in ids("from", "w") & self._way_number.keys()
            for edge in self._edges_of_way[self._way_number[way]]
            if is_legal[edge] and (via_ways or self._end_node[edge] in via_nodes)
        ]
        while unfinished:
            run = unfinished.pop()
            is_through = {self._way[edge] for edge in run[1:]} == via_ways
            for edge in filter(is_legal.__getitem__, self._exits(run[-1])):
                is_new = edge not in run and edge ^ 1 not in run
                if is_through and self._way[edge] in to_ways:
                    yield (*run, edge)
                elif self._way[edge] in via_ways and is_new and len(run) < _LONGEST_RUN:
                    unfinished.append((*run, edge))

    def _meant(self, kind: str, runs: list[Run]) -> list[Run]:
        """Where a way was not split at the junction, the turn's name tells which is meant."""
        meant = _MEANT_ANGLES.get(kind.partition("_")[2])
        if meant is None or len(runs) < 2:
            return runs
        into, out_of = np.array([(run[0], run[-1]) for run in runs]).T
        miss = abs((self._streets.turn_angle(into, out_of) - meant + 180) % 360 - 180)
        return [run for run, off in zip(runs, miss, strict=True) if off <= max(45, miss.min())]

    def _departures_from(self, runs: list[Run]) -> list[Run]:
        """Every way of starting on a compulsory run and then leaving it."""
        allowed = {run[:length] for run in runs for length in range(1, len(run) + 1)}
        begun = allowed - set(runs)
        onward = [(*run, edge) for run in begun for edge in self._exits(run[-1])]
        return [run for run in onward if run not in allowed]
