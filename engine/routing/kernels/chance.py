"""Random numbers whose whole state is the `chance` field of a record, so a seed fixes a search."""

import numpy as np

from engine.compiled import inlined
from engine.routing.kernels.layout import Record


@inlined
def uniform(holder: Record) -> float:
    """From 0 up to 1, by SplitMix64."""
    holder.chance += np.uint64(0x9E3779B97F4A7C15)
    return np.int64(scrambled(holder.chance) >> np.uint64(11)) * 2.0**-53


@inlined
def scrambled(bits: np.uint64) -> np.uint64:
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def below(holder: Record, count: int) -> int:
    return int(uniform(holder) * count)
