"""Travel by a table of minutes, and perhaps of km."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from engine.model import Place
from engine.model.settings import Matrix
from engine.travel.base import Table, Travel
from engine.travel.projection import Projection


class MatrixTravel(Travel):
    def __init__(self, minutes: Matrix, km: Matrix | None, places: Iterable[Place] = ()) -> None:
        """`places` are those in use; their coordinates, if all have some, lay out the map."""
        self._minutes = np.array(minutes, dtype=float)
        self._km = np.zeros_like(self._minutes) if km is None else np.array(km, dtype=float)
        no_way = np.isnan(self._minutes) | np.isnan(self._km)
        for legs in (self._minutes, self._km):
            legs[no_way] = np.inf
            np.fill_diagonal(legs, 0.0)
        self._known = {place.row: place for place in places}

    def leg(self, a: Any, b: Any, profile: str | None = None) -> tuple[float, float]:
        return self._minutes.item(a.row, b.row), self._km.item(a.row, b.row)

    def table(
        self, origins: Sequence[Place], destinations: Sequence[Place], profile: str | None = None
    ) -> Table:
        cells = np.ix_(_rows(origins), _rows(destinations))
        return Table(self._minutes[cells], self._km[cells])

    def xy(self, place: Any) -> tuple[float, float]:
        x, y = self._layout[place.row]
        return float(x), float(y)

    def place_at(self, x: float, y: float) -> Place:
        row = int(np.argmin(np.linalg.norm(self._layout - (x, y), axis=1)))
        return self._known.get(row, Place(row=row))

    def describe(self, place: Place) -> str:
        return place.label or f"Place {place.row}"

    @cached_property
    def _layout(self) -> np.ndarray:
        places: list[Any] = list(self._known.values())
        if places and all(place.lat is not None for place in places):
            flat = Projection(lat=places[0].lat, lon=places[0].lon)
            points = [flat.xy(lat=place.lat, lon=place.lon) for place in places]
        elif places and all(place.x is not None for place in places):
            points = [(place.x, place.y) for place in places]
        else:
            return _spread_out(self._minutes)
        layout = np.tile(np.mean(points, axis=0), (len(self._minutes), 1))
        layout[_rows(places)] = points
        return layout


def _rows(places: Sequence[Place]) -> np.ndarray:
    return np.array([place.row for place in places], dtype=np.intp)


def _spread_out(minutes: np.ndarray) -> np.ndarray:
    """Points whose distances resemble the driving times (classical multidimensional scaling)."""
    longest = minutes[np.isfinite(minutes)].max()
    apart = np.minimum(np.minimum(minutes, minutes.T), longest) ** 2
    centred = apart.mean(axis=0) + apart.mean(axis=1, keepdims=True) - apart.mean() - apart
    values, vectors = np.linalg.eigh(centred / 2)
    axes = (vectors * np.sqrt(np.maximum(values, 0)))[:, ::-1][:, :2]
    return np.pad(axes, ((0, 0), (0, 2 - axes.shape[1])))
