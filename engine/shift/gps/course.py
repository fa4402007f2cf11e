"""Where a position lies on a vehicle's way."""

import math
from typing import Any, NamedTuple

import numpy as np

from engine.shift.records import VehicleRecord
from engine.travel import Projection

#: A way that passes a position twice within so many km, as in a dead end, may be on either pass.
_AMBIGUOUS_KM = 0.03


class Progress(NamedTuple):
    #: The share of the leg's driving time that lies behind; 0 without a leg.
    share: float
    #: From the leg or, without one, from where the vehicle should stand.
    km_off: float


# Anything with a latitude and a longitude will do, and a `Place` has them only optionally.
def offset(a: Any, b: Any) -> tuple[float, float]:
    """Km east and north from `a` to `b`."""
    return Projection(lat=a.lat, lon=a.lon).xy(lat=b.lat, lon=b.lon)


def km_between(a: Any, b: Any) -> float:
    return math.hypot(*offset(a, b))


def bearing(a: Any, b: Any) -> int:
    return round(math.degrees(math.atan2(*offset(a, b)))) % 360


def progress_of(record: VehicleRecord, position: Any, when: float) -> Progress:
    leg = record.leg
    if leg is None:
        return Progress(0.0, km_between(position, record.place))
    path = leg.path
    if path is None or len(path.lat) < 2 or path.minutes[-1] <= 0:
        return _along_line(complex(*offset(position, record.place)), offset(position, leg.to))
    around = Projection(lat=position.lat, lon=position.lon)
    east, north = around.xy(lat=np.array(path.lat), lon=np.array(path.lon))
    points, minutes = east + 1j * north, np.array(path.minutes)
    starts, steps = points[:-1], np.diff(points)
    along = np.clip(-(starts * steps.conj()).real / np.maximum(np.abs(steps) ** 2, 1e-12), 0, 1)
    km_off = np.abs(starts + along * steps)
    shares = (minutes[:-1] + along * np.diff(minutes)) / minutes[-1]
    expected = (when - leg.paced_from) / max(leg.arrive - leg.paced_from, 1e-9)
    near = np.flatnonzero(km_off <= km_off.min() + _AMBIGUOUS_KM)
    best = near[np.abs(shares[near] - expected).argmin()]
    return Progress(float(shares[best]), float(km_off[best]))


def _along_line(start: complex, end: tuple[float, float]) -> Progress:
    step = complex(*end) - start
    share = min(1.0, max(0.0, -(start / step).real)) if step else 1.0
    return Progress(share, abs(start + share * step))
