"""The arrays that the kernels work on.

A request is a *job* with two *nodes*: `2 * job` is its pickup and `2 * job + 1` its last stop. A
visit, and a job already on board, have only the last. A *site* is a place that legs run between.
"""

from typing import Any, NamedTuple

import numpy as np

from engine.routing.kernels.rules import FOREVER

#: One element of a record array.
Record = Any

NOWHERE = -1

# How legs are found.
PLANE, SPHERE, TABLE = range(3)
# What a job still needs.
VACANT, TRIP, VISIT, ABOARD = range(4)

#: The first load dimension counts riders: an exclusive one takes all of the room, which is 1.
RIDERS = 0
ORDINARY_RIDER = 2.0**-20
#: The order of a node that is not pinned to one.
UNORDERED = -FOREVER


def record(**fields: type) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


LEG = record(minutes=float, km=float)

SITE = record(
    x=float,
    y=float,
    z=float,
    remoteness=float,  # What a policy reckons it costs to be left here.
)

NODE = record(
    site=np.int64,
    earliest=float,
    latest=float,
    service=float,
    least_service=float,  # Less than `service` if that may be shared.
    order=float,
    # Beginning at t costs minute_rate * (t - ready) + late_rate * max(0, t - due).
    minute_rate=float,
    ready=float,
    late_rate=float,
    due=float,
)

JOB = record(
    shape=np.int64,
    needs=np.int64,  # Its row in `Problem.barred`.
    max_ride=float,
    prize=float,  # What leaving it out costs.
    accepted=np.bool_,
)

VEHICLE = record(
    # Its own site, numbered like itself, is where it is free from `time` on.
    time=float,
    end=np.int64,
    profile=np.int64,
    pace=float,  # Its minutes for each usual minute.
    km_empty=float,
    km_loaded=float,
    driving_minute=float,
    opening_cost=float,
    deadline=float,
    last_start=float,  # No request's first stop may begin later.
    max_duration=float,  # Until it sets off.
    rest_earliest=float,
    rest_latest=float,  # `FOREVER` if it owes no break.
    rest_minutes=float,
    served_here=float,
    riders=np.int64,
    kind=np.int64,  # Equal for vehicles that have yet to start and cannot be told apart.
    on_duty=np.bool_,
    must_return=np.bool_,  # Even with no more stops.
    locked=np.bool_,
    loading=np.bool_,  # It has not left the place where it took on its load.
)

#: A straight leg under way, which a vehicle can leave at any point.
DRIVE = record(
    from_x=float,
    from_y=float,
    from_z=float,
    to_x=float,
    to_y=float,
    to_z=float,
    km=float,
    leave=float,
    arrive=float,  # In the past if there is no such leg.
)

SETTINGS = record(
    geometry=np.int64,
    minutes_per_km=float,
    finish_rate=float,  # The cost of each minute until a route ends.
    least_slowness=float,  # No traffic makes a leg shorter than this share of its usual time.
    steady=np.bool_,  # There are no rush hours.
    metric=np.bool_,  # No stop is taken to be a short cut between two others.
    timed=np.bool_,  # Some cost depends on when a stop begins.
    intricate=np.bool_,  # Some rule is beyond what the rows of a route can check.
    shared_service=np.bool_,
    break_loaded=np.bool_,
    bundles=np.bool_,
)

#: A route has a row for where it starts, one for each node, and one for its end. The times ignore
#: breaks, ride limits and duty limits, so they bound the true ones.
ROW = record(
    node=np.int32,
    site=np.int32,
    loaded=np.bool_,  # On leaving.
    solitary=np.bool_,  # An exclusive visit, which no load may ride through.
    bound_by_shift=np.bool_,  # What sets `latest`.
    earliest=float,
    service=float,
    begin=float,
    depart=float,
    latest=float,  # Beginning later makes this row or a later one too late.
    limit=float,  # The same, whatever is inserted later in the route.
    # The leg that leads here.
    minutes=float,
    km=float,
    leg_cost=float,
    surcharge=float,  # What all legs up to here would cost more if they were loaded.
    rate=float,  # Each minute of delay here costs at least this, here and later.
)

ROUTE = record(
    length=np.int64,
    cost=float,
    key=np.uint64,  # A hash of its nodes and its kind of vehicle.
    give=float,  # How far `cost` lies above what the rows account for.
    broken=np.bool_,
    stale=np.bool_,  # Its nodes or its vehicle have changed since the rest was worked out.
)

#: A node of a route that is being timed in full.
CALL = record(
    node=np.int64,
    pickup=np.int64,  # The index of the call that starts its limited ride.
    loaded=np.bool_,
    minutes=float,
    km=float,
    service=float,
    earliest=float,
    latest=float,
    floor=float,
    begin=float,
    waited=float,
)

#: The legs to and from a new drop-off that follows a row.
DETOUR = record(
    minutes_in=float,
    cost_in=float,
    minutes_out=float,
    cost_out=float,
    cheapest=float,  # No drop-off after this row or a later one adds less.
)


class Problem(NamedTuple):
    settings: np.ndarray  # SETTINGS, one element
    sites: np.ndarray  # SITE
    legs: np.ndarray  # LEG by profile, from and to; only for TABLE
    edges: np.ndarray  # As in `Traffic`
    speeds: np.ndarray
    nodes: np.ndarray  # NODE
    jobs: np.ndarray  # JOB
    loads: np.ndarray  # By job and dimension
    vehicles: np.ndarray  # VEHICLE
    room: np.ndarray  # By vehicle and dimension
    barred: np.ndarray  # A `Rule`, by needs and vehicle


class Plan(NamedTuple):
    routes: np.ndarray  # ROUTE by vehicle
    rows: np.ndarray  # ROW by vehicle and position
    carried: np.ndarray  # By vehicle, position and dimension, on leaving
    # Scratch space.
    calls: np.ndarray  # CALL
    detours: np.ndarray  # DETOUR


def empty_plan(vehicles: int, width: int, dimensions: int) -> Plan:
    """Each route has room for `width - 2` nodes."""
    return Plan(
        np.zeros(vehicles, ROUTE),
        np.zeros((vehicles, width), ROW),
        np.zeros((vehicles, width, dimensions)),
        np.zeros(width + 2, CALL),
        np.zeros(width, DETOUR),
    )
