"""The places that the kernels know, and the legs between them."""

from collections.abc import Sequence
from itertools import filterfalse

import numpy as np

from engine.model import InputError, Place
from engine.routing.arrays import grown
from engine.routing.kernels import layout
from engine.travel import DirectTravel, Travel
from engine.travel.direct import PlaneTravel

#: A table for so many places takes 2.3 GB a profile.
MOST_TABLED_PLACES = 12_000
#: A large table is filled in pieces, as taking and freeing its memory at once stalls all threads.
_LEGS_AT_A_TIME = 500_000


class Sites:
    """Sites below `len(profiles)` are where each vehicle is; the others are shared and reused.

    Direct legs are worked out by the kernels. Others come from a table, in which the row of a
    vehicle that has moved is filled in only where it is about to be read.
    """

    def __init__(self, travel: Travel, profiles: Sequence[str | None]) -> None:
        """`profiles` has one entry for each vehicle."""
        self._travel = travel
        self._direct = travel if isinstance(travel, DirectTravel) else None
        self.geometry = layout.TABLE
        self.minutes_per_km = 0.0
        if self._direct is not None:
            self.geometry = layout.PLANE if isinstance(travel, PlaneTravel) else layout.SPHERE
            self.minutes_per_km = self._direct.minutes_per_km
        self._profiles = list(dict.fromkeys(profiles))
        self.profile_of = [self._profiles.index(profile) for profile in profiles]
        self.places: list[Place] = [Place()] * len(profiles)
        self.records = np.zeros(len(profiles) + 64, layout.SITE)
        self.legs = np.zeros((len(self._profiles), 0, 0), layout.LEG)
        self._by_spot: dict[tuple[float | None, ...], int] = {}
        self._users: dict[int, int] = {}
        self._vacant: list[int] = []
        self._untabled: set[int] = set()
        self._moved: set[int] = set()

    def acquire(self, place: Place) -> int:
        spot = place.spot
        site = self._by_spot.get(spot)
        if site is not None:
            self._users[site] += 1
            return site
        if self._vacant:
            site = self._vacant.pop()
        else:
            site = len(self.places)
            self.places.append(place)
            if site == len(self.records):
                self.records = grown(self.records, 2 * site)
        self._by_spot[spot], self._users[site] = site, 1
        self._set(site, place)
        if self._direct is None:
            self._untabled.add(site)
        return site

    def release(self, site: int) -> None:
        self._users[site] -= 1
        if not self._users[site]:
            del self._users[site], self._by_spot[self.places[site].spot]
            self._untabled.discard(site)
            self._vacant.append(site)

    def move_vehicle(self, index: int, place: Place, next_sites: Sequence[int]) -> None:
        """`next_sites` are those that its present route may drive to first."""
        if self._direct is None and place is not self.places[index]:
            self._moved.add(index)
        self._set(index, place)
        if index in self._moved:
            self._make_room()
            layer = self.profile_of[index]
            for site in next_sites:
                leg = self._travel.leg(place, self.places[site], self._profiles[layer])
                self.legs[layer, index, site] = leg

    def _set(self, site: int, place: Place) -> None:
        self.places[site] = place
        position = (0.0, 0.0, 0.0) if self._direct is None else self._direct.vector(place)
        self.records[site] = (*position, 0.0)

    def table_new(self) -> None:
        """Fill in the legs to and from the sites acquired since the last call."""
        if not self._untabled:
            return
        self._make_room()
        new = list(self._untabled)
        old = list(filterfalse(self._untabled.__contains__, self._users))
        settled = [index for index in range(len(self.profile_of)) if index not in self._moved]
        for layer in range(len(self._profiles)):
            self._fill(layer, new, old + new)
            self._fill(layer, old + self._of_layer(layer, settled), new)
        self._untabled.clear()

    def table_vehicles(self, sites: Sequence[int] | None = None) -> None:
        """Fill in the legs from every vehicle to some sites, or to all."""
        if not self._moved:
            return
        for layer in range(len(self._profiles)):
            moved = self._of_layer(layer, sorted(self._moved))
            self._fill(layer, moved, list(self._users) if sites is None else sites)
        if sites is None:
            self._moved.clear()

    def _of_layer(self, layer: int, vehicles: list[int]) -> list[int]:
        return [index for index in vehicles if self.profile_of[index] == layer]

    def _fill(self, layer: int, origins: Sequence[int], destinations: Sequence[int]) -> None:
        if not destinations:
            return
        ends = [self.places[site] for site in destinations]
        rows_at_a_time = _LEGS_AT_A_TIME // len(ends)
        for first in range(0, len(origins), rows_at_a_time):
            rows = origins[first : first + rows_at_a_time]
            starts = [self.places[site] for site in rows]
            table = self._travel.table(starts, ends, self._profiles[layer])
            cells = np.ix_(rows, destinations)
            self.legs[layer]["minutes"][cells] = table.minutes
            self.legs[layer]["km"][cells] = table.km

    def _make_room(self) -> None:
        needed = len(self.places)
        if needed > MOST_TABLED_PLACES:
            raise InputError(
                f"The open requests have {needed:,} different places; on roads or a matrix at "
                f"most {MOST_TABLED_PLACES:,} can be planned together"
            )
        if needed > self.legs.shape[1]:
            size = min(MOST_TABLED_PLACES, needed + max(32, needed // 4))
            self.legs = grown(self.legs, len(self._profiles), size, size)
