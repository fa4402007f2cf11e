"""From a place to where on the streets a vehicle stands."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from engine.model import Place
from engine.travel.projection import Projection
from engine.travel.roads.streets import Groups, Streets, spread
from engine.travel.roads.turns import Turns

#: A place farther than this from a usable street cannot be served.
REACH_KM = 0.5
#: Nearer than this to the end of a stretch is at the junction, with all its streets to choose from.
_AT_JUNCTION_KM = 0.0005
_UNITS_PER_DEGREE = 10_000_000


class Position(NamedTuple):
    state: int
    #: How much of the state's edge lies behind.
    share: float


class Nearest(NamedTuple):
    stretch: int
    share: float
    km_away: float


class Lines:
    """The stretches of a map, flattened."""

    def __init__(self, streets: Streets) -> None:
        self.streets = streets
        self.projection = Projection(
            lat=float(np.median(streets.lat)), lon=float(np.median(streets.lon))
        )
        self.x, self.y = self.projection.xy(lat=streets.lat, lon=streets.lon)
        owner, _ = spread(np.diff(streets.first_point))
        self.shapes: Any = shapely.linestrings(self.x, self.y, indices=owner)


class Finder:
    """Finds the nearest of some stretches."""

    def __init__(self, lines: Lines, is_included: np.ndarray) -> None:
        self._lines = lines
        self._stretches = np.flatnonzero(is_included)
        self._tree = shapely.STRtree(lines.shapes[self._stretches])
        self.nearest(Place(lat=0.0, lon=0.0))  # Builds the tree before threads share it.

    def nearest(self, place: Any) -> Nearest | None:
        point = shapely.points(*self._lines.projection.xy(lat=place.lat, lon=place.lon))
        found = self._tree.nearest(point)
        if found is None:
            return None
        stretch = int(self._stretches[found])
        shape = self._lines.shapes[stretch]
        length = shapely.length(shape)
        share = shapely.line_locate_point(shape, point) / length if length else 0.0
        return Nearest(stretch, min(float(share), 1.0), float(shapely.distance(shape, point)))


class Snapper:
    """Positions for one kind of vehicle. Closing a street moves none of them."""

    def __init__(self, lines: Lines, turns: Turns, is_main: np.ndarray) -> None:
        self._lines = lines
        self._streets = streets = lines.streets
        self._is_legal = turns.drive > 0
        self._states = Groups(turns.edge, len(streets.end_junction))
        self._arriving = Groups(streets.end_junction, len(streets.end_junction))
        is_usable = np.zeros_like(streets.is_stopping_place)
        is_usable[turns.edge[is_main] // 2] = True
        may_stop = is_usable & streets.is_stopping_place
        self._usable = Finder(lines, may_stop if may_stop.any() else is_usable)

        # A junction and a heading name one state, also in another process. States that would share
        # both get headings that differ in the fourth decimal.
        end = streets.end_point(turns.edge)
        self._lat, self._lon = streets.lat[end], streets.lon[end]
        keys = _key(self._lat, self._lon)
        self._by_key = np.argsort(keys, kind="stable")
        self._keys = keys[self._by_key]
        self._heading = np.floor(streets.end_heading(turns.edge) * 10) / 10
        self._heading[self._by_key] += 1e-4 * (
            np.arange(len(keys)) - np.searchsorted(self._keys, self._keys)
        )

    def place_of(self, state: int) -> Place:
        """The junction at the end of a state's edge, as a moving vehicle reaches it."""
        lat, lon, heading = self._lat.item(state), self._lon.item(state), self._heading.item(state)
        return Place(lat=lat, lon=lon, heading=heading)

    def positions(self, place: Place) -> list[Position]:
        """Every way to stand at a place; none if it is out of reach."""
        if place.lat is None or place.lon is None:
            return []
        if place.heading is not None and (state := self._state_at(place)) is not None:
            return [Position(state, 1.0)]
        nearest = self._usable.nearest(place)
        if nearest is None or nearest.km_away > REACH_KM:
            return []
        edges = [(edge, share) for edge, share in self._edges_at(nearest) if self._is_legal[edge]]
        if place.heading is not None:
            edges = [min(edges, key=lambda at: _degrees_apart(self._course(*at), place.heading))]
        return [Position(state, share) for edge, share in edges for state in self._states[edge]]

    def why_out_of_reach(self, place: Place, vehicle: str) -> str:
        if place.lat is None or place.lon is None:
            return "has no latitude and longitude"
        nearest = self._any_street.nearest(place)
        if nearest is not None and nearest.km_away > REACH_KM:
            return f"is {nearest.km_away:,.1f} km from any street"
        return f"is not near a street that a {vehicle} can reach and stop on"

    @cached_property
    def _any_street(self) -> Finder:
        return Finder(self._lines, np.ones_like(self._streets.is_stopping_place))

    def _state_at(self, place: Any) -> int | None:
        key = round(place.lat * _UNITS_PER_DEGREE) * 2**32 + round(place.lon * _UNITS_PER_DEGREE)
        start, end = self._keys.searchsorted((key, key + 1)).tolist()
        states = [state for state in self._by_key[start:end].tolist() if self._is_legal[state]]
        return min(
            states,
            key=lambda state: _degrees_apart(self._heading.item(state), place.heading),
            default=None,
        )

    def _edges_at(self, nearest: Nearest) -> list[tuple[int, float]]:
        forward = 2 * nearest.stretch
        length = self._lines.shapes[nearest.stretch].length
        if min(nearest.share, 1 - nearest.share) * length > _AT_JUNCTION_KM:
            return [(forward, nearest.share), (forward + 1, 1 - nearest.share)]
        arriving = self._arriving[self._streets.end_junction[forward + (nearest.share < 0.5)]]
        return [(edge, 1.0) for edge in arriving] + [(edge ^ 1, 0.0) for edge in arriving]

    def _course(self, edge: int, share: float) -> float:
        """Compass degrees part of the way along an edge."""
        shares = np.clip((share - 0.01, share + 0.01), 0, 1)
        shape = self._lines.shapes[edge // 2]
        points = shapely.line_interpolate_point(shape, abs(edge % 2 - shares), normalized=True)
        behind, ahead = shapely.get_coordinates(points)
        return float(np.degrees(np.arctan2(*(ahead - behind))))


def _key(lat: np.ndarray, lon: np.ndarray) -> np.ndarray:
    north, east = np.rint(np.array((lat, lon)) * _UNITS_PER_DEGREE).astype(np.int64)
    return north * 2**32 + east


def _degrees_apart(a: float, b: Any) -> float:
    return abs((a - b + 180) % 360 - 180)
