"""What is to be sited, for which trips, and among which candidates."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from engine.formats.towns import Town
from engine.model import InputError, Place, Request
from engine.travel import Travel


class Kind(StrEnum):
    #: Every load goes from its pickup to a hub, and on to its drop-off.
    HUBS = "hubs"
    #: A vehicle drives from one of these to every pickup.
    DEPOTS = "depots"
    POSTS = "posts"


class Trips(NamedTuple):
    places: Sequence[Place]
    #: Indices of `places`. A trip to a depot's or a post's customer has no drop-off.
    pickups: np.ndarray
    dropoffs: np.ndarray | None
    #: How many of each there are in a shift.
    weights: np.ndarray

    def some(self, chosen: np.ndarray, weights: np.ndarray | None = None) -> "Trips":
        """With only the places that they use."""
        ends = [self.pickups] if self.dropoffs is None else [self.pickups, self.dropoffs]
        used, renumbered = np.unique([end[chosen] for end in ends], return_inverse=True)
        renumbered = renumbered.reshape(len(ends), -1)
        return Trips(
            [self.places[index] for index in used],
            renumbered[0],
            None if self.dropoffs is None else renumbered[1],
            self.weights[chosen] if weights is None else weights,
        )

    def sample(self, size: int) -> "Trips":
        """Drawn by weight, and weighted again to stand for all."""
        if len(self.weights) <= size:
            return self
        total = self.weights.sum()
        marks = (np.arange(size) + np.random.default_rng(0).random(size)) * total / size
        drawn = np.searchsorted(np.cumsum(self.weights)[:-1], marks, "right")
        chosen, times = np.unique(drawn, return_counts=True)
        return self.some(chosen, times * total / size)

    @property
    def at_places(self) -> np.ndarray:
        """The weight of the trips that begin or end at each place."""
        ends = [self.pickups] if self.dropoffs is None else [self.pickups, self.dropoffs]
        return np.sum([np.bincount(end, self.weights, len(self.places)) for end in ends], axis=0)


def trips_of_requests(requests: Iterable[Request], kind: Kind, shifts: int = 1) -> Trips:
    """A visit is a trip from a place to itself."""
    numbers: dict[tuple[float | None, ...], int] = {}
    places: list[Place] = []

    def number(place: Place) -> int:
        if numbers.setdefault(place.spot, len(places)) == len(places):
            places.append(place)
        return numbers[place.spot]

    both = kind is Kind.HUBS
    ends = [(number(r.first.place), number(r.last.place) if both else 0) for r in requests]
    if not ends:
        raise InputError(f"There are no requests to site {kind} for; add some, or give towns")
    pairs, counts = np.unique(ends, axis=0, return_counts=True)
    return Trips(places, pairs[:, 0], pairs[:, 1] if both else None, counts / shifts)


def trips_of_towns(towns: Sequence[Town], kind: Kind) -> Trips:
    """A town sends as many trips as its weight, and their other ends are drawn by weight."""
    places = [town.place for town in towns if town.weight]
    weights = np.array([town.weight for town in towns if town.weight])
    if kind is not Kind.HUBS:
        return Trips(places, np.arange(len(places)), None, weights)
    pickups, dropoffs = np.divmod(np.arange(len(places) ** 2), len(places))
    return Trips(places, pickups, dropoffs, weights[pickups] * weights[dropoffs] / weights.sum())


class Problem(NamedTuple):
    trips: Trips
    travel: Travel
    candidates: Sequence[Place]
    #: For each candidate, in the unit of length.
    opening: np.ndarray
    #: Lengths are minutes, as a matrix has no km.
    in_minutes: bool = False

    def lengths(self, sites: Sequence[Place], trips: Trips) -> np.ndarray:
        """Of each trip (column) by way of each site (row); infinite where there is no way."""
        outward = self._legs(sites, trips.places)
        if trips.dropoffs is None:
            return outward.take(trips.pickups, axis=1)
        inward = self._legs(trips.places, sites).T
        return inward.take(trips.pickups, axis=1) + outward.take(trips.dropoffs, axis=1)

    def _legs(self, origins: Sequence[Place], destinations: Sequence[Place]) -> np.ndarray:
        table = self.travel.table(origins, destinations)
        return table.minutes if self.in_minutes else table.km


class Siting(Struct, frozen=True):
    """What a method finds."""

    #: By their number: indices of the candidates.
    by_count: dict[int, np.ndarray]
    #: The number that was asked for or, of several, costs least.
    count: int
    #: No choice among the candidates that were tried is better by more than this share.
    gap: float
    #: How many candidates were tried, and whether on only a sample of the trips.
    tried: int
    sampled: bool = False
    #: By the number of sites, if the method knows: the length that they add to all the trips.
    detours: dict[int, float] | None = None

    def is_proven(self, problem: Problem) -> bool:
        """The best there is among all the candidates."""
        return not (self.gap or self.sampled) and self.tried == len(problem.candidates)
