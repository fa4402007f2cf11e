"""Flattening a town."""

import math
from typing import TypeVar

import numpy as np

EARTH_RADIUS_KM = 6371.0088
_KM_PER_DEGREE = math.radians(EARTH_RADIUS_KM)

Numbers = TypeVar("Numbers", float, np.ndarray)


class Projection:
    """Km east and north of a centre; true to scale within a town or a region."""

    def __init__(self, *, lat: float, lon: float) -> None:
        self.lat = lat
        self.lon = lon
        self._km_per_degree_east = _KM_PER_DEGREE * math.cos(math.radians(lat))

    def xy(self, *, lat: Numbers, lon: Numbers) -> tuple[Numbers, Numbers]:
        east = (lon - self.lon + 180) % 360 - 180
        return east * self._km_per_degree_east, (lat - self.lat) * _KM_PER_DEGREE

    def lat_at(self, y: Numbers) -> Numbers:
        return self.lat + y / _KM_PER_DEGREE

    def lon_at(self, x: Numbers) -> Numbers:
        return (self.lon + x / self._km_per_degree_east + 180) % 360 - 180
