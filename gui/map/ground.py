"""Where places lie on the canvas, whether or not the shift's travel could be opened."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from engine.model import InputError, Place, Scenario
from engine.shift.views.language import tr
from engine.travel import Path, Projection, Travel, places_in


class Ground:
    def __init__(self, scenario: Scenario, travel: Travel | None) -> None:
        self.travel = travel
        self.on_roads = scenario.travel.kind == "roads"
        self.on_earth = scenario.travel.kind in ("roads", "straight")
        #: Whether distances on the canvas are true; a matrix is laid out as best it can be.
        self.to_scale = scenario.travel.kind != "matrix"
        centre = next(places_in(scenario), Place())
        own = Projection(lat=centre.lat or 0.0, lon=centre.lon or 0.0)
        self.projection: Projection = getattr(travel, "projection", own)

    @property
    def roads(self) -> Any:
        """The `RoadTravel`, if there is one; its module is too slow to import here."""
        return self.travel if self.on_roads else None

    def xy(self, place: Place) -> tuple[float, float]:
        if self.travel is not None:
            return self.travel.xy(place)
        if place.lat is not None and place.lon is not None:
            return self.projection.xy(lat=place.lat, lon=place.lon)
        return place.x or 0.0, place.y or 0.0

    def points(self, places: Iterable[Place]) -> np.ndarray:
        return np.array([self.xy(place) for place in places], dtype=float).reshape(-1, 2)

    def line(self, start: Place, end: Place, path: Path | None) -> np.ndarray:
        if path is None or len(path.lat) < 2:
            return self.points((start, end))
        return np.column_stack(self.projection.xy(lat=np.array(path.lat), lon=np.array(path.lon)))

    def exactly_at(self, x: float, y: float) -> Place:
        """Unlike `Travel.place_at`, never moved to a street."""
        if self.on_earth:
            return Place(lat=self.projection.lat_at(y), lon=self.projection.lon_at(x))
        return Place(x=x, y=y)

    def describe(self, place: Place) -> str:
        return place.label if self.travel is None else self.travel.describe(place)

    def address_at(self, x: float, y: float) -> Place:
        """May be slow the first time."""
        assert self.travel is not None
        nearest = self.roads and self.roads.addresses.nearest(self.exactly_at(x, y))
        return nearest or self.travel.place_at(x, y)

    def street_at(self, place: Place) -> shapely.LineString:
        """The stretch that closing the street at a place closes or, if unknown, just the place."""
        path = None if self.roads is None else self.roads.stretch_at(place)
        return shapely.linestrings(self.line(place, place, path))

    def on_street(self, x: float, y: float, within: float) -> Place:
        """The nearest point of a street, within so many km. May be slow the first time."""
        street = self.street_at(self.exactly_at(x, y))
        tie = shapely.shortest_line(street, shapely.Point(x, y))
        if street.length == 0 or tie.length > within:
            raise InputError(tr("There is no street for vehicles there."))
        return self.exactly_at(*tie.coords[0])
