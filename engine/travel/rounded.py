"""Direct travel in which every leg takes a whole number of minutes."""

import math
from collections.abc import Sequence

import numpy as np

from engine.model import Place
from engine.travel.base import Table, Travel
from engine.travel.direct import DirectTravel

#: So that a leg of exactly five minutes does not become six.
_ROUNDING = 1e-9


class RoundedTravel(Travel):
    """Part of a leg has no time of its own, so a vehicle can turn only at a leg's end."""

    def __init__(self, exact: DirectTravel) -> None:
        self._exact = exact

    def leg(self, a: Place, b: Place, profile: str | None = None) -> tuple[float, float]:
        minutes, km = self._exact.leg(a, b)
        return float(math.ceil(minutes - _ROUNDING)), km

    def table(
        self, origins: Sequence[Place], destinations: Sequence[Place], profile: str | None = None
    ) -> Table:
        minutes, km = self._exact.table(origins, destinations)
        return Table(np.abs(np.ceil(minutes - _ROUNDING)), km)

    def xy(self, place: Place) -> tuple[float, float]:
        return self._exact.xy(place)

    def place_at(self, x: float, y: float) -> Place:
        return self._exact.place_at(x, y)

    def describe(self, place: Place) -> str:
        return self._exact.describe(place)
