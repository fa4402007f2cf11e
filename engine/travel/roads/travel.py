"""Travel along the streets of a map."""

import threading
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from engine.model import InputError, Place
from engine.travel.addresses import Addresses, open_addresses
from engine.travel.base import Path, Table, Travel, TurningPoint
from engine.travel.roads.closures import Blocks
from engine.travel.roads.network import Network
from engine.travel.roads.paths import trace
from engine.travel.roads.profiles import profile_number
from engine.travel.roads.road_map import RoadMap
from engine.travel.roads.weights import km_in, minutes_in


class RoadTravel(Travel):
    def __init__(self, road_map: RoadMap, profile: str, closed: tuple[Place, ...] = ()) -> None:
        self.map_file = road_map.map_file
        self.projection = road_map.lines.projection
        self.closed = closed
        self._map = road_map
        self._profile = profile
        self._networks: dict[str | None, Network] = {}
        self._building = threading.Lock()

    @cached_property
    def addresses(self) -> Addresses:
        return open_addresses(self.map_file)

    def leg(self, a: Place, b: Place, profile: str | None = None) -> tuple[float, float]:
        drive = self._network(profile).drive(a, b)
        return drive.minutes, drive.km

    def table(
        self, origins: Sequence[Place], destinations: Sequence[Place], profile: str | None = None
    ) -> Table:
        return self._network(profile).table(origins, destinations)

    def path(self, a: Place, b: Place, profile: str | None = None) -> Path | None:
        """It runs between the points on the street that are nearest to `a` and `b`."""
        return trace(self._map.streets, self._network(profile), a, b)

    def turning_point(
        self, a: Place, b: Place, minutes: float, profile: str | None = None
    ) -> TurningPoint:
        if minutes <= 0:
            return TurningPoint(a, 0.0, 0.0)
        network = self._network(profile)
        drive = network.drive(a, b)
        ahead = bisect_left(drive.weights.data, minutes, key=minutes_in)
        if ahead == len(drive.weights):
            return TurningPoint(b, drive.minutes, drive.km)
        weight = drive.weights.item(ahead)
        junction = network.junction_on(drive, ahead, b)
        return TurningPoint(junction, minutes_in(weight), km_in(weight))

    def problem_with(self, place: Place, profile: str | None = None) -> str | None:
        network = self._network(profile)
        anchor = network.anchor(place)
        if not anchor.positions:
            return network.snapper.why_out_of_reach(place, profile or self._profile)
        return "is cut off by a closed street" if anchor.is_cut_off else None

    def xy(self, place: Any) -> tuple[float, float]:
        return self.projection.xy(lat=place.lat, lon=place.lon)

    def place_at(self, x: float, y: float) -> Place:
        return Place(lat=self.projection.lat_at(y), lon=self.projection.lon_at(x))

    def describe(self, place: Place) -> str:
        named = place if place.label else self.addresses.nearest(place)
        return named.label if named else f"{place.lat:.4f}, {place.lon:.4f}"

    def with_closed(self, streets: tuple[Place, ...]) -> "RoadTravel":
        """This map with the street at each place closed, from junction to junction, and no other.

        A stop on a closed street can still be reached, and a vehicle that is shut in gets out.
        """
        travel = RoadTravel(self._map, self._profile, streets)
        travel.addresses, travel._blocks = self.addresses, self._blocks
        for profile in (None, *self._networks):  # Now, so that no quote has to wait for it.
            travel._network(profile)
        return travel

    def stretch_at(self, place: Place) -> Path | None:
        """The line that closing the street at a place closes, if there is a street near."""
        streets, edges = self._map.streets, self._blocks.edges_at(place)
        if not len(edges):
            return None
        points = streets.points(edges)
        lat, lon = streets.lat[points].tolist(), streets.lon[points].tolist()
        return Path(tuple(lat), tuple(lon), minutes=(0.0,) * len(points))

    @cached_property
    def _blocks(self) -> Blocks:
        return Blocks(self._map.lines, profile_number(self._profile))

    def _network(self, profile: str | None) -> Network:
        name = profile or self._profile
        if name not in self._networks:
            with self._building:
                if name not in self._networks:
                    self._networks[name] = self._build(profile_number(name))
        return self._networks[name]

    def _build(self, number: int) -> Network:
        if not self.closed:
            return self._map.network(number)
        is_closed = np.zeros(len(self._map.streets.end_junction), bool)
        for place in self.closed:
            edges = self._blocks.edges_at(place)
            if not len(edges):
                raise InputError("There is no street at that point to close.")
            is_closed[edges] = is_closed[edges ^ 1] = True
        return self._map.network_with_closures(number, is_closed)
