"""The line of a drive, for drawing it and for moving a vehicle along it."""

import numpy as np

from engine.model import Place
from engine.travel.base import Path
from engine.travel.roads.network import Network
from engine.travel.roads.streets import Streets
from engine.travel.roads.weights import minutes_in

#: Points nearer than this to the ends of a path would only repeat them.
_SAME_POINT_KM = 1e-6


def trace(streets: Streets, network: Network, origin: Place, destination: Place) -> Path | None:
    drive = network.drive(origin, destination)
    if drive.within is None and not len(drive.states):
        return None
    last = network.last_position(drive, destination)
    states = np.append(drive.states, last.state)
    first = next(at for at in network.anchor(origin).positions if at.state == states[0])

    edges = network.turns.edge[states]
    points = streets.points(edges)
    lengths = streets.km(edges)
    junction_km = np.cumsum(lengths)
    point_km = _distances(streets, points, edges)
    start_km = first.share * lengths[0]
    end_km = max(start_km, junction_km[-1] - (1 - last.share) * lengths[-1])

    # The last point of an edge is also the first of the next.
    is_new = np.diff(point_km, prepend=-1) > 0
    points, point_km = points[is_new], point_km[is_new]
    is_inner = (point_km > start_km + _SAME_POINT_KM) & (point_km < end_km - _SAME_POINT_KM)
    km = np.concatenate(([start_km], point_km[is_inner], [end_km]))
    minutes = np.interp(
        km,
        np.concatenate(([start_km], junction_km[:-1], [end_km])),
        np.concatenate(([0.0], minutes_in(drive.weights), [drive.minutes])),
    )
    minutes[0], minutes[-1] = 0.0, drive.minutes
    lat, lon = (np.interp(km, point_km, axis[points]) for axis in (streets.lat, streets.lon))
    return Path(tuple(lat.tolist()), tuple(lon.tolist()), tuple(minutes.tolist()))


def _distances(streets: Streets, points: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Km from the first point to each."""
    steps = abs(np.diff(streets.along_km[points], prepend=0))
    counts = abs(streets.end_point(edges) - streets.end_point(edges ^ 1)) + 1
    steps[np.cumsum(counts) - counts] = 0
    return np.cumsum(steps)
