"""The weight of a drive: one integer, so that sums are exact and every search agrees on ties.

From the highest bits down it counts closed stretches entered, areas for local traffic entered,
hundredths of a second and decimetres. The least weight is thus the fastest lawful way, and it
carries its own length.
"""

from typing import Any

import numpy as np

_BITS = 25
_MASK = (1 << _BITS) - 1
_TICKS_PER_MINUTE = 6000
_DECIMETRES_PER_KM = 10_000

TICK = 1 << _BITS
LOCAL_AREA = TICK << _BITS
CLOSED_STRETCH = LOCAL_AREA << 6


def weight_of(minutes: np.ndarray, km: np.ndarray) -> np.ndarray:
    ticks = np.rint(minutes * _TICKS_PER_MINUTE).astype(np.int64)
    return ticks * TICK + np.rint(km * _DECIMETRES_PER_KM).astype(np.int64)


def part_of(weight: int, share: float) -> int:
    return round((weight >> _BITS) * share) * TICK + round((weight & _MASK) * share)


def minutes_in(weight: int | np.ndarray) -> Any:
    return (weight >> _BITS & _MASK) / _TICKS_PER_MINUTE


def km_in(weight: int | np.ndarray) -> Any:
    return (weight & _MASK) / _DECIMETRES_PER_KM
