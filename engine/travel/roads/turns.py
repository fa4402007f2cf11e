"""The graph that one kind of vehicle drives on.

A *state* is having just driven an edge, and an arc is a lawful turn followed by the next edge. So
a banned turn is a missing arc. Part of the way through a restriction that spans several edges, a
vehicle is in an extra state that remembers how it came. States below the number of edges are
those edges themselves.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from engine.travel.roads.profiles import PROFILES, Profile
from engine.travel.roads.restrictions import Run
from engine.travel.roads.streets import Groups, Streets
from engine.travel.roads.weights import CLOSED_STRETCH, LOCAL_AREA, TICK, weight_of

#: A network of this many edges is no island, however large the rest of the map.
_MAINLAND_EDGES = 2000
#: Bearing off by fewer degrees than this is going straight on.
_STRAIGHT_ON = 25


class Turns(NamedTuple):
    #: By state: its edge, and the weight of driving that; 0 where it may not be driven.
    edge: np.ndarray
    drive: np.ndarray
    #: The penalty for setting off into it from a stop at its junction.
    entry: np.ndarray
    #: By arc. `turn` is the weight without the drive along the edge of `head`.
    tail: np.ndarray
    head: np.ndarray
    turn: np.ndarray


def build_turns(streets: Streets, number: int, is_closed: np.ndarray) -> Turns:
    """The graph of a profile, given by its number. `is_closed` is by edge."""
    profile, kmh, is_local = PROFILES[number], streets.kmh[number], streets.is_local[number]
    bans = {tuple(row[row >= 0].tolist()) for row in streets.bans[streets.ban_profile == number]}
    begun = sorted({ban[:length] for ban in bans for length in range(2, len(ban))})
    edge = np.append(streets.edges, [run[-1] for run in begun]).astype(np.int64)

    legal = np.flatnonzero(kmh > 0)
    leaving = Groups(streets.end_junction[legal ^ 1], len(kmh))
    tail, choice = leaving.pairs(streets.end_junction[edge])
    into, out_of = edge[tail], legal[choice]
    is_u_turn = out_of == into ^ 1
    head = _heads(tail, out_of, bans, begun, len(kmh))
    is_lawful = (head >= 0) & (kmh[into] > 0) & (is_u_turn | ~streets.ends_at_barrier[number][into])

    penalty = LOCAL_AREA * (is_local[out_of] & ~is_local[into]) + CLOSED_STRETCH * is_closed[out_of]
    is_way_on = is_lawful & ~is_u_turn & (penalty == 0)
    is_dead_end = np.bincount(tail[is_way_on], minlength=len(edge)) == 0
    keep = is_lawful & (~is_u_turn | is_dead_end[tail])

    seconds = _turn_seconds(streets, profile, kmh, into[keep], out_of[keep])
    turn = weight_of(seconds / 60, np.zeros_like(seconds)) + penalty[keep]
    entry = LOCAL_AREA * is_local + CLOSED_STRETCH * is_closed
    return Turns(
        edge, _drive(streets, profile, kmh)[edge], entry[edge], tail[keep], head[keep], turn
    )


def _heads(
    tail: np.ndarray, out_of: np.ndarray, bans: set[Run], begun: list[Run], edge_count: int
) -> np.ndarray:
    """The state that each turn leads to, or -1 if it completes a banned run."""
    head = out_of.copy()
    state_of = {run: edge_count + extra for extra, run in enumerate(begun)}
    for arc in np.flatnonzero((tail >= edge_count) | np.isin(tail, [ban[0] for ban in bans])):
        past = begun[tail[arc] - edge_count] if tail[arc] >= edge_count else (tail[arc],)
        endings = [(*past[skipped:], out_of[arc]) for skipped in range(len(past))]
        if bans.isdisjoint(endings):
            head[arc] = next((state_of[run] for run in endings if run in state_of), head[arc])
        else:
            head[arc] = -1
    return head


def _drive(streets: Streets, profile: Profile, kmh: np.ndarray) -> np.ndarray:
    km = streets.km(streets.edges)
    minutes = 60 * km / np.where(kmh > 0, kmh, 1) + streets.signals * profile.signal_seconds / 60
    return np.where(kmh > 0, np.maximum(weight_of(minutes, km), TICK), 0)


def _turn_seconds(
    streets: Streets, profile: Profile, kmh: np.ndarray, into: np.ndarray, out_of: np.ndarray
) -> np.ndarray:
    """Grows with the angle, and is the same to either side, to suit left-hand traffic too."""
    is_used = (kmh + kmh[streets.edges ^ 1]) > 0
    arms = np.bincount(streets.end_junction[is_used], minlength=len(kmh))
    sharpness = np.maximum(abs(streets.turn_angle(into, out_of)) - _STRAIGHT_ON, 0)
    seconds = profile.turn_seconds * sharpness / (90 - _STRAIGHT_ON)
    seconds[arms[streets.end_junction[into]] < 3] = 0  # A bend, not a junction.
    return np.where(out_of == into ^ 1, profile.u_turn_seconds, seconds)


def mainland(turns: Turns) -> np.ndarray:
    """By state: whether it is in a large network that can be both reached and left."""
    is_main = _large_components(turns, "strong")
    if 2 * is_main.sum() >= (joined := _large_components(turns, "weak")).sum():
        return is_main
    return joined  # A map of a few one-way streets has no round trips to tell a mainland by.


def _large_components(turns: Turns, connection: str) -> np.ndarray:
    _, component = connected_components(as_matrix(turns), connection=connection)
    sizes = np.bincount(component, weights=turns.drive > 0)
    least = min(_MAINLAND_EDGES, sizes.max() / 2)
    if connection == "strong":
        least = max(least, 2)
    return (sizes[component] >= least) & (turns.drive > 0)


def as_matrix(turns: Turns) -> coo_array:
    count = len(turns.edge)
    return coo_array((np.ones(len(turns.tail)), (turns.tail, turns.head)), shape=(count, count))
