"""The vehicles that are drawn where GPS last showed them, and not where their plans have them."""

import math

import numpy as np

from engine.shift.gps.freshness import STALE_AFTER, is_stale, whereabouts
from engine.shift.state import ShiftState
from gui.map.ground import Ground


class Sightings:
    def __init__(self, state: ShiftState, ground: Ground) -> None:
        self._records = list(state.vehicles.values())
        found = [(at, whereabouts(state, r)) for at, r in enumerate(self._records) if r.seen]
        known = [(at, seen) for at, seen in found if seen is not None]
        #: Their numbers in the fleet.
        self.vehicles = np.array([at for at, _ in known], dtype=int)
        lat, lon = np.array([(seen.lat, seen.lon) for _, seen in known]).reshape(-1, 2).T
        east, north = ground.projection.xy(lat=lat, lon=lon)
        #: As complex numbers: km, and the way that each is going, which is 0 while it stands.
        self.points = east + 1j * north
        degrees = np.array([seen.heading for _, seen in known], dtype=float)
        self.steps = np.nan_to_num(np.exp(1j * np.radians(90 - degrees)))
        self._last = np.array([r.seen.when if r.seen else math.inf for r in self._records])

    def stale(self, now: float) -> list[int]:
        silent = np.flatnonzero(now - self._last > STALE_AFTER).tolist()
        return [at for at in silent if is_stale(self._records[at], now)]
