"""The state of a ruin-and-recreate search, and how it changes a plan and takes a change back."""

from typing import NamedTuple

import numpy as np

from engine.compiled import inlined, step
from engine.routing.kernels.layout import NOWHERE, TRIP, Plan, Problem, record
from engine.routing.kernels.routes import refresh

#: The prize of a request with no revenue: more than any saving in cost.
MUST_SERVE = 1e9
#: As how many unserved requests an accepted one counts: no number of others makes up for it.
ACCEPTED_WEIGHT = 1 << 32

TUNING = record(
    mean_removed=float,  # Nodes a ruin.
    longest_string=float,
    split_chance=float,  # Of sparing the middle of a string.
    cross_chance=float,  # Of swapping the tails of two routes first.
    blink_chance=float,  # Of a job overlooking half of its positions.
    gamble_chance=float,  # Of inserting jobs at a loss, as several together may pay.
    near=np.int64,  # If above 0, a job tries only the routes of so many neighbours.
    focus=np.int64,  # A node that each ruin must be near, or `NOWHERE`.
)

TALLY = record(
    chance=np.uint64,
    iteration=np.int64,
    movable=np.int64,  # The lengths of the lists in `Walk`.
    absent=np.int64,
    loose=np.int64,
    touched=np.int64,
    attempts=np.int64,  # To insert a job.
    used=np.int64,  # Routes that have stops.
    used_elsewhere=np.int64,  # Those of them that are closed.
    pooled=np.int64,
    pooled_nodes=np.int64,
    fleet_limit=np.int64,
    # The score has two parts so that a huge prize does not swamp the digits of the cost.
    unserved=np.int64,
    cost=float,
    best_unserved=np.int64,
    best_cost=float,
    crossed=np.bool_,  # In this iteration, jobs may have changed vehicle without being loose.
)

JOB_STATE = record(
    vehicle=np.int64,
    kept_vehicle=np.int64,  # In the plan before this iteration.
    absences=float,  # How often it has been left out while squeezing.
    sort_key=float,
    loose_in=np.int64,  # The last iteration that tried to insert it.
    movable=np.bool_,
)

ROUTE_STATE = record(
    touched_in=np.int64,
    ruined_in=np.int64,
    near_in=np.int64,  # The last attempt to insert a job that found it nearby.
    best_length=np.int64,
    closed=np.bool_,  # Left to another search.
    differs_from_best=np.bool_,
)

POOLED = record(
    key=np.uint64,
    kind=np.int64,  # Of vehicle.
    start=np.int64,  # In `Walk.pool_nodes`.
    length=np.int64,  # 0 if the entry is vacant.
    cost=float,
)

#: The best insertion of a job in a route or, with `first` at `NOWHERE`, that none is below `cost`.
MEMO = record(key=np.uint64, cost=float, first=np.int32, last=np.int32)


class Walk(NamedTuple):
    tuning: np.ndarray  # TUNING, one element
    tally: np.ndarray  # TALLY, one element
    hunt: np.ndarray  # HUNT, one element
    jobs: np.ndarray  # JOB_STATE
    routes: np.ndarray  # ROUTE_STATE
    neighbours: np.ndarray  # By node, nearest first; filled in when first needed.
    closeness: np.ndarray  # Scratch space for finding them.
    # Lists.
    movable: np.ndarray  # Jobs.
    absent: np.ndarray  # Jobs in no route.
    loose: np.ndarray  # Jobs to insert in this iteration.
    touched: np.ndarray  # Vehicles changed in this iteration.
    best_nodes: np.ndarray  # By vehicle.
    memory: np.ndarray  # MEMO; its length is a power of 2.
    pool: np.ndarray  # POOLED; empty if no routes are to be kept.
    pool_nodes: np.ndarray


@inlined
def touch(walk: Walk, index: int) -> None:
    tally = walk.tally[0]
    if walk.routes[index].touched_in != tally.iteration:
        walk.routes[index].touched_in = tally.iteration
        walk.touched[tally.touched] = index
        tally.touched += 1


@inlined
def position_of(plan: Plan, index: int, node: int) -> int:
    position = 1
    while plan.rows[index, position].node != node:
        position += 1
    return position


@inlined
def loosen(walk: Walk, job: int) -> None:
    """Mark a job for insertion. If it is in a route, `drop_loose` takes it out."""
    tally, state = walk.tally[0], walk.jobs[job]
    if state.movable and state.loose_in != tally.iteration:
        state.loose_in, state.vehicle = tally.iteration, NOWHERE
        walk.loose[tally.loose] = job
        tally.loose += 1


@step
def drop_loose(problem: Problem, plan: Plan, walk: Walk, index: int) -> None:
    route, rows = plan.routes[index], plan.rows[index]
    length = 0
    for position in range(1, route.length + 1):
        if walk.jobs[rows[position].node >> 1].vehicle == index:
            length += 1
            rows[length].node = rows[position].node
    if length < route.length:
        touch(walk, index)
        walk.tally[0].used -= length == 0
        route.length = length
        refresh(problem, plan, index)


@step
def insert(problem: Problem, plan: Plan, walk: Walk) -> None:
    """Carry out the insertion that the hunt has found."""
    hunt = walk.hunt[0]
    route, rows = plan.routes[hunt.vehicle], plan.rows[hunt.vehicle]
    touch(walk, hunt.vehicle)
    walk.tally[0].used += route.length == 0
    walk.jobs[hunt.job].vehicle = hunt.vehicle
    added = 2 if problem.jobs[hunt.job].shape == TRIP else 1
    for position in range(route.length, hunt.last, -1):
        rows[position + added].node = rows[position].node
    rows[hunt.last + added].node = 2 * hunt.job + 1
    if added == 2:
        for position in range(hunt.last, hunt.first, -1):
            rows[position + 1].node = rows[position].node
        rows[hunt.first + 1].node = 2 * hunt.job
    route.length += added
    refresh(problem, plan, hunt.vehicle)


@step
def copy_touched(walk: Walk, source: Plan, target: Plan) -> None:
    for entry in range(walk.tally[0].touched):
        index = walk.touched[entry]
        target.routes[index] = source.routes[index]
        length = source.routes[index].length
        for position in range(length + 2):
            target.rows[index, position] = source.rows[index, position]
        for position in range(length + 1):
            for dimension in range(source.carried.shape[2]):
                load = source.carried[index, position, dimension]
                target.carried[index, position, dimension] = load
