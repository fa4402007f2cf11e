"""The streets of a map as arrays.

A *stretch* runs from one junction to the next. Stretch `s` is driven as *edge* `2 * s` along its
points and as edge `2 * s + 1` against them, so `edge ^ 1` is the way back.
"""

from typing import NamedTuple

import numpy as np

from engine.travel.projection import EARTH_RADIUS_KM


class Streets(NamedTuple):
    #: By point, stretch after stretch. `along_km` runs on from one stretch into the next.
    lat: np.ndarray
    lon: np.ndarray
    along_km: np.ndarray
    #: By stretch; `first_point` has one more entry, for the end.
    first_point: np.ndarray
    is_stopping_place: np.ndarray
    #: By edge: the junction that it leads to, and the traffic lights on the way.
    end_junction: np.ndarray
    signals: np.ndarray
    #: By profile, then by edge. A speed of 0 is a ban.
    kmh: np.ndarray
    is_local: np.ndarray
    ends_at_barrier: np.ndarray
    #: Runs of edges that may not be driven in a row, padded with -1, and the profile of each.
    bans: np.ndarray
    ban_profile: np.ndarray

    @property
    def edges(self) -> np.ndarray:
        return np.arange(len(self.end_junction))

    def end_point(self, edges: np.ndarray) -> np.ndarray:
        stretches = edges // 2
        return np.where(edges % 2, self.first_point[stretches], self.first_point[stretches + 1] - 1)

    def km(self, edges: np.ndarray) -> np.ndarray:
        return abs(self.along_km[self.end_point(edges)] - self.along_km[self.end_point(edges ^ 1)])

    def end_heading(self, edges: np.ndarray) -> np.ndarray:
        """Compass degrees on reaching the junction."""
        end = self.end_point(edges)
        before = np.where(edges % 2, end + 1, end - 1)
        east, north = offsets_km(self.lat, self.lon, before, end)
        return np.degrees(np.arctan2(east, north)) % 360

    def turn_angle(self, into: np.ndarray, out_of: np.ndarray) -> np.ndarray:
        """Degrees to the right between an edge into a junction and one out of it."""
        return (self.end_heading(out_of ^ 1) - self.end_heading(into)) % 360 - 180

    def points(self, edges: np.ndarray) -> np.ndarray:
        """The points of each edge in turn, in the order they are driven."""
        start, end = self.end_point(edges ^ 1), self.end_point(edges)
        owner, step = spread(abs(end - start) + 1)
        return start[owner] + np.where(edges[owner] % 2, -step, step)


class Groups:
    """Finds the positions in an array that hold a given number."""

    def __init__(self, keys: np.ndarray, count: int) -> None:
        self._members = np.argsort(keys, kind="stable")
        self._first = np.concatenate(([0], np.cumsum(np.bincount(keys, minlength=count))))

    def __getitem__(self, key: int) -> list[int]:
        return self._members[self._first[key] : self._first[key + 1]].tolist()

    def pairs(self, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each position in `keys`, paired with each member of its group."""
        owner, step = spread(self._first[keys + 1] - self._first[keys])
        return owner, self._members[self._first[keys][owner] + step]


def spread(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For counts `[2, 3]`: the owners `[0, 0, 1, 1, 1]` and the steps `[0, 1, 0, 1, 2]`."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def offsets_km(
    lat: np.ndarray, lon: np.ndarray, start: np.ndarray, end: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """How far east and north each end point lies of its nearby start point."""
    east = (lon[end] - lon[start] + 180) % 360 - 180
    east = east * np.cos(np.radians((lat[start] + lat[end]) / 2))
    return EARTH_RADIUS_KM * np.radians(east), EARTH_RADIUS_KM * np.radians(lat[end] - lat[start])
