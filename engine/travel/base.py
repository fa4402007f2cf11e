"""What every kind of travel can answer."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from engine.model import InputError, Place

#: Told what is being done and the share finished. It may raise to cancel the work.
Progress = Callable[[str, float], None]


class Table(NamedTuple):
    """Legs from each origin (row) to each destination; infinite where there is no way."""

    minutes: np.ndarray
    km: np.ndarray


class Path(Struct, frozen=True, gc=False):
    """The line driven along streets, with the usual minutes from its start at each point."""

    lat: tuple[float, ...]
    lon: tuple[float, ...]
    minutes: tuple[float, ...]


class TurningPoint(NamedTuple):
    """Where a vehicle can leave its leg, and how far along the leg that is."""

    place: Place
    minutes: float
    km: float


class Travel(ABC):
    """Distances and usual driving times. Safe to call from any thread.

    `profile` is a vehicle's; `None` is the scenario's. A leg from a place to itself is zero.
    """

    @abstractmethod
    def leg(self, a: Place, b: Place, profile: str | None = None) -> tuple[float, float]:
        """Minutes and km from `a` to `b`; both infinite where there is no way."""

    @abstractmethod
    def xy(self, place: Place) -> tuple[float, float]:
        """Where to draw a place, in km east and north."""

    @abstractmethod
    def place_at(self, x: float, y: float) -> Place:
        """The place that is drawn at, or nearest to, a point."""

    @abstractmethod
    def describe(self, place: Place) -> str:
        """A short name for a place: its label, its street or, failing those, its position."""

    def table(
        self, origins: Sequence[Place], destinations: Sequence[Place], profile: str | None = None
    ) -> Table:
        legs = np.array([[self.leg(a, b, profile) for b in destinations] for a in origins])
        legs = legs.reshape(len(origins), len(destinations), 2)
        return Table(legs[:, :, 0], legs[:, :, 1])

    def path(self, a: Place, b: Place, profile: str | None = None) -> Path | None:
        """The streets from `a` to `b`, or `None` where a leg is drawn as a straight line."""
        return None

    def turning_point(
        self, a: Place, b: Place, minutes: float, profile: str | None = None
    ) -> TurningPoint:
        """The first chance to turn away after `minutes` of the leg from `a` to `b`; at worst `b`.

        The leg from there to `b` is exactly the rest of the leg.
        """
        return TurningPoint(b, *self.leg(a, b, profile))

    def problem_with(self, place: Place, profile: str | None = None) -> str | None:
        """Why no vehicle can stop at a place, such as "is 2.1 km from any street"."""
        return None

    def with_closed(self, streets: tuple[Place, ...]) -> "Travel":
        """The same travel with these stretches of street, each given by a point on it, closed."""
        if streets:
            raise InputError("Streets can be closed only in a scenario that has a street map")
        return self
