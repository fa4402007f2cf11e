"""The arrays that a search needs, beyond those of its planner."""

import numpy as np

from engine.routing.kernels import layout
from engine.routing.kernels.insertion import HUNT
from engine.routing.kernels.walk import (
    JOB_STATE,
    MEMO,
    POOLED,
    ROUTE_STATE,
    TALLY,
    TUNING,
    Walk,
)

_NEIGHBOURS = 96


def with_tight_windows(problem: layout.Problem) -> layout.Problem:
    """A drop-off follows its pickup, so the window of each bounds the other."""
    nodes, trips = problem.nodes.copy(), problem.jobs["shape"] == layout.TRIP
    pickups, dropoffs = nodes[0::2], nodes[1::2]
    gap = pickups["least_service"]
    np.minimum(pickups["latest"], dropoffs["latest"] - gap, out=pickups["latest"], where=trips)
    np.maximum(
        dropoffs["earliest"], pickups["earliest"] + gap, out=dropoffs["earliest"], where=trips
    )
    return problem._replace(nodes=nodes)


def with_true_kinds(problem: layout.Problem) -> layout.Problem:
    """Vehicles that are alike but for the requests pinned to them are of different kinds."""
    if not problem.barred.any():
        return problem
    vehicles = problem.vehicles.copy()
    kinds: dict[tuple[int, bytes], int] = {}
    for vehicle, barred in zip(vehicles, problem.barred.T, strict=True):
        vehicle["kind"] = kinds.setdefault((vehicle["kind"], barred.tobytes()), len(kinds))
    return problem._replace(vehicles=vehicles)


def new_walk(problem: layout.Problem, width: int, requests: int, seed: int) -> Walk:
    jobs, vehicles = len(problem.jobs), len(problem.vehicles)
    neighbours = max(1, min(_NEIGHBOURS, 2 * requests))
    walk = Walk(
        tuning=np.zeros(1, TUNING),
        tally=np.zeros(1, TALLY),
        hunt=np.zeros(1, HUNT),
        jobs=np.zeros(jobs, JOB_STATE),
        routes=np.zeros(vehicles, ROUTE_STATE),
        neighbours=np.full((2 * jobs, neighbours), layout.NOWHERE, np.int32),
        closeness=np.zeros(neighbours),
        movable=np.zeros(jobs, np.int64),
        absent=np.zeros(jobs, np.int64),
        loose=np.zeros(jobs, np.int64),
        touched=np.zeros(vehicles, np.int64),
        best_nodes=np.zeros((vehicles, width), np.int32),
        memory=np.zeros(1 << 10, MEMO),
        pool=np.zeros(0, POOLED),
        pool_nodes=np.zeros(0, np.int32),
    )
    tuning = walk.tuning[0]
    tuning["mean_removed"], tuning["longest_string"] = 10.0, 10.0
    tuning["split_chance"], tuning["gamble_chance"] = 0.5, 0.2
    tuning["focus"] = layout.NOWHERE
    tuning["blink_chance"], tuning["cross_chance"] = 0.04, 0.2
    walk.tally["chance"] = seed % 2**63
    walk.hunt["chance"] = (seed + 2**40) * 3 % 2**63
    return walk
