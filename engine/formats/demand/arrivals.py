"""When requests are received: a Poisson process, whose rate may follow the time of day."""

from datetime import datetime

import numpy as np

from engine.formats.demand.settings import Demand
from engine.formats.keys import SettingError
from engine.formats.sheets.delimited import MAX_ROWS
from engine.formats.sheets.times import LAST_MINUTE

_DAY = 24 * 60


class _Clock:
    """Between real minutes and "busy minutes", in which the rate is even."""

    def __init__(self, curve: tuple[float, ...], start: datetime | None) -> None:
        weights = np.array(curve or [1.0])
        if not weights.any():
            raise SettingError("demand.daily_curve", "needs a weight above 0")
        self._real = np.linspace(0, _DAY, len(weights) + 1)
        self._busy = np.cumsum([0, *weights]) / weights.sum() * _DAY
        self._start = start.hour * 60 + start.minute if start else 0

    def busy(self, minute: float) -> float:
        start, end = _stretch(self._start + np.array([0, minute]), self._real, self._busy)
        return end - start

    def real(self, busy: np.ndarray) -> np.ndarray:
        offset = np.interp(self._start, self._real, self._busy)
        return np.maximum(_stretch(offset + busy, self._busy, self._real) - self._start, 0)


def _stretch(minutes: np.ndarray, given: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    days, rest = np.divmod(minutes, _DAY)
    return days * _DAY + np.interp(rest, given, wanted)


def arrivals(demand: Demand, start: datetime | None, random: np.random.Generator) -> np.ndarray:
    per_hour, count, minutes = demand.per_hour, demand.count, demand.minutes
    clock = _Clock(demand.daily_curve, start)
    if per_hour is None and count is not None and minutes is not None:
        if count and not clock.busy(minutes):
            raise SettingError("demand.daily_curve", "is 0 for the whole of the shift")
        # Given their number, Poisson arrivals are spread evenly.
        return clock.real(np.sort(random.random(count)) * clock.busy(minutes))
    if per_hour is None or (count is None and minutes is None):
        raise SettingError("demand", "needs two of per_hour, count and minutes")

    gap, end = 60 / per_hour, LAST_MINUTE if minutes is None else clock.busy(minutes)
    if count is None:
        if (expected := end / gap) > MAX_ROWS:
            raise SettingError("demand.per_hour", f"makes over the limit of {MAX_ROWS:,} requests")
        count = int(expected + 10 * expected**0.5 + 20)
    busy = np.cumsum(random.exponential(gap, count))
    return clock.real(busy[busy < end])
