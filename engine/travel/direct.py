"""Travel as the crow flies: on a plane, or by great circle."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.model import Place
from engine.travel.base import Table, Travel, TurningPoint
from engine.travel.projection import EARTH_RADIUS_KM, Projection

Vector = tuple[float, float, float]


class DirectTravel(Travel):
    """One speed everywhere, and a vehicle can turn at any point."""

    def __init__(self, speed_kmh: float) -> None:
        self.minutes_per_km = 60 / speed_kmh

    @abstractmethod
    def vector(self, place: Place) -> Vector:
        """A place in space, in km, from which compiled code works out legs for itself."""

    @abstractmethod
    def _between(self, a: Place, b: Place, share: float) -> Place: ...

    def _km_of_chords(self, chords: np.ndarray) -> np.ndarray:
        return chords

    def table(
        self, origins: Sequence[Place], destinations: Sequence[Place], profile: str | None = None
    ) -> Table:
        starts = np.array([self.vector(place) for place in origins]).reshape(-1, 1, 3)
        ends = np.array([self.vector(place) for place in destinations]).reshape(1, -1, 3)
        km = self._km_of_chords(np.linalg.norm(starts - ends, axis=2))
        return Table(km * self.minutes_per_km, km)

    def turning_point(
        self, a: Place, b: Place, minutes: float, profile: str | None = None
    ) -> TurningPoint:
        whole_minutes, km = self.leg(a, b)
        if minutes >= whole_minutes:
            return TurningPoint(b, whole_minutes, km)
        if minutes <= 0:
            return TurningPoint(a, 0.0, 0.0)
        share = minutes / whole_minutes
        return TurningPoint(self._between(a, b, share), minutes, km * share)


# The coordinates of a place are optional to the type checker; the scenario's reader has made sure
# that those of its kind of travel are there. Hence `Any` below.


class PlaneTravel(DirectTravel):
    def leg(self, a: Any, b: Any, profile: str | None = None) -> tuple[float, float]:
        km = math.hypot(a.x - b.x, a.y - b.y)
        return km * self.minutes_per_km, km

    def vector(self, place: Any) -> Vector:
        return place.x, place.y, 0.0

    def _between(self, a: Any, b: Any, share: float) -> Place:
        return Place(x=a.x + (b.x - a.x) * share, y=a.y + (b.y - a.y) * share)

    def xy(self, place: Any) -> tuple[float, float]:
        return place.x, place.y

    def place_at(self, x: float, y: float) -> Place:
        return Place(x=x, y=y)

    def describe(self, place: Place) -> str:
        return place.label or f"({place.x:.4g}, {place.y:.4g})"


class StraightTravel(DirectTravel):
    def __init__(self, speed_kmh: float, projection: Projection) -> None:
        super().__init__(speed_kmh)
        self.projection = projection

    def leg(self, a: Place, b: Place, profile: str | None = None) -> tuple[float, float]:
        chord = math.dist(self.vector(a), self.vector(b))
        km = 2 * EARTH_RADIUS_KM * math.asin(min(1.0, chord / (2 * EARTH_RADIUS_KM)))
        return km * self.minutes_per_km, km

    def _km_of_chords(self, chords: np.ndarray) -> np.ndarray:
        return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(1.0, chords / (2 * EARTH_RADIUS_KM)))

    def vector(self, place: Any) -> Vector:
        lat, lon = math.radians(place.lat), math.radians(place.lon)
        ring = EARTH_RADIUS_KM * math.cos(lat)
        return ring * math.cos(lon), ring * math.sin(lon), EARTH_RADIUS_KM * math.sin(lat)

    def _between(self, a: Place, b: Place, share: float) -> Place:
        angle = self.leg(a, b)[1] / EARTH_RADIUS_KM
        behind, ahead = math.sin((1 - share) * angle), math.sin(share * angle)
        pairs = zip(self.vector(a), self.vector(b), strict=True)
        x, y, z = (behind * start + ahead * end for start, end in pairs)
        lat, lon = math.atan2(z, math.hypot(x, y)), math.atan2(y, x)
        return Place(lat=math.degrees(lat), lon=math.degrees(lon))

    def xy(self, place: Any) -> tuple[float, float]:
        return self.projection.xy(lat=place.lat, lon=place.lon)

    def place_at(self, x: float, y: float) -> Place:
        return Place(lat=self.projection.lat_at(y), lon=self.projection.lon_at(x))

    def describe(self, place: Place) -> str:
        return place.label or f"{place.lat:.4f}, {place.lon:.4f}"
