"""The legs that a case's routes could be made of.

A *point* is a node or, below 0, where a vehicle starts. Vehicles that differ only in how they start
form a *fleet*, and share its arcs.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np

from engine.routing.exact.case import Case
from engine.routing.kernels import layout
from engine.routing.kernels.rules import FOREVER, TOLERANCE

_SHARED_BY_A_FLEET = ["end", "profile", "pace", "km_empty", "km_loaded", "driving_minute"]


class Arc(NamedTuple):
    tail: int
    #: `None` is the end of the route.
    head: int | None
    #: In the lightest traffic.
    minutes: float
    km: float
    #: The head cannot begin sooner, if reached this way.
    soonest: float = 0.0


class Fleet(NamedTuple):
    vehicles: list[int]
    #: Its first vehicle, which speaks for all.
    record: layout.Record
    arcs: list[Arc]


def start_of(vehicle: int) -> int:
    return ~vehicle


def fleets_of(case: Case) -> list[Fleet]:
    records, groups = case.problem.vehicles, defaultdict(list)
    for vehicle in case.present:
        record = records[vehicle]
        stands_alone = min(record["max_duration"], record["rest_latest"]) < FOREVER
        likeness = (
            vehicle if stands_alone else None,
            record[[*_SHARED_BY_A_FLEET, "deadline"]].item(),
            case.abilities(vehicle),
        )
        groups[likeness].append(vehicle)
    return [Fleet(group, records[group[0]], _arcs(case, group)) for group in groups.values()]


def boarding(case: Case, node: int) -> int:
    """By how many the riders grow at a node."""
    return 1 if node & 1 == 0 else -(case.shape(node >> 1) != layout.VISIT)


def keeps_triangle_inequality(case: Case) -> bool:
    if case.problem.settings["geometry"][0] != layout.TABLE:
        return True
    for vehicle, *_ in case.twins:
        nodes = case.heads[vehicle][-1:] + case.owed(vehicle) + case.nodes_of(case.prizes)
        minutes, _ = _legs(case, vehicle, [start_of(vehicle), *nodes])
        minutes = minutes[:, :-1]
        if np.any((minutes[:, :, None] + minutes[None]).min(axis=1) < minutes - TOLERANCE):
            return False
    return True


def _legs(case: Case, vehicle: int, points: list[int]) -> tuple[np.ndarray, np.ndarray]:
    """Minutes and km between points, with a last column for the vehicle's end."""
    planner, problem = case.planner, case.problem
    driver, sites = planner.vehicles[case.names[vehicle]], problem.nodes["site"]
    places = [
        planner.board.sites.places[sites[point]]
        if point >= 0
        else planner.situation(case.names[~point]).place
        for point in points
    ]
    table = planner.travel.table(places, [*places, driver.end or places[0]], driver.profile)
    pace = problem.settings["least_slowness"][0] / driver.speed_factor
    minutes, km = np.array(table.minutes, float) * pace, np.array(table.km, float)
    if driver.end is None:
        minutes[:, -1] = km[:, -1] = 0.0
    return minutes, km


def _arcs(case: Case, vehicles: list[int]) -> list[Arc]:
    pairs = list(_pairs(case, vehicles))
    points = list(dict.fromkeys(p for pair in pairs for p in pair if p is not None))
    if not points:
        return []
    row: dict[int | None, int] = {point: at for at, point in enumerate(points)} | {None: -1}
    minutes, km = (table.tolist() for table in _legs(case, vehicles[0], points))
    leaving = defaultdict(list)
    for tail, head in pairs:
        at, to = row[tail], row[head]
        leaving[tail].append(Arc(tail, head, minutes[at][to], km[at][to]))
    return list(_in_time(case, vehicles, leaving))


def _pairs(case: Case, vehicles: list[int]) -> Iterator[tuple[int, int | None]]:
    """Which point may follow which, as far as loads and the order of a job's stops can tell."""
    room = case.problem.room[vehicles[0]]
    movable = case.nodes_of(case.suited(vehicles[0]))
    loose = [*movable, *(node for vehicle in vehicles for node in case.owed(vehicle))]
    yield from (pair for pair in permutations(loose, 2) if _may_follow(case, *pair, room))
    yield from ((node, None) for node in loose if node & 1)
    for vehicle in vehicles:
        head, owed = (start_of(vehicle), *case.heads[vehicle]), case.owed(vehicle)
        yield from pairwise(head)
        load = case.problem.loads[[node >> 1 for node in owed]].sum(axis=0)
        yield from ((head[-1], node) for node in owed)
        for node in movable:
            if boarding(case, node) >= 0 and np.all(load + case.problem.loads[node >> 1] <= room):
                yield head[-1], node
        if len(head) > 1 and not owed:
            yield head[-1], None


def _may_follow(case: Case, tail: int, head: int, room: np.ndarray) -> bool:
    first, second = tail >> 1, head >> 1
    if first == second:
        return tail < head
    if first in case.owners and second in case.owners:
        return case.owners[first] == case.owners[second]
    if boarding(case, tail) <= 0 <= boarding(case, head):
        return True
    return bool(np.all(case.problem.loads[first] + case.problem.loads[second] <= room))


def _in_time(case: Case, vehicles: list[int], leaving: dict[int, list[Arc]]) -> Iterator[Arc]:
    """The arcs that can be driven in time, by a shortest-path search from the starts."""
    nodes, records = case.problem.nodes, case.problem.vehicles
    queue = sorted((float(records["time"][vehicle]), start_of(vehicle)) for vehicle in vehicles)
    reached = set()
    while queue:
        free, point = heapq.heappop(queue)
        if point in reached:
            continue
        reached.add(point)
        for arc in leaving[point]:
            begin, latest = free + arc.minutes, records["deadline"][vehicles[0]]
            if arc.head is not None:
                begin = max(begin, nodes["earliest"][arc.head])
                latest = min(latest, nodes["latest"][arc.head])
            if begin <= latest + 2 * TOLERANCE and arc.km < math.inf:
                yield arc._replace(soonest=float(begin))
                if arc.head is not None:
                    heapq.heappush(queue, (begin + nodes["least_service"][arc.head], arc.head))
