"""Sums over the items that come early in a list and rank high, for many questions at once."""

import numpy as np


class DominanceSums:
    """A wavelet matrix: a question takes one step for each bit of a rank."""

    def __init__(self, ranks: np.ndarray, values: np.ndarray, highest: int) -> None:
        """Ranks are from 0 to `highest`."""
        self._levels = []
        for bit in reversed(range(highest.bit_length())):
            is_low = (ranks >> bit) & 1 == 0
            lows = np.concatenate(([0], np.cumsum(is_low)))
            high_sums = np.concatenate(([0], np.cumsum(np.where(is_low, 0, values))))
            self._levels.append((bit, lows, high_sums))
            order = np.argsort(~is_low, kind="stable")
            ranks, values = ranks[order], values[order]

    def above(self, rank: np.ndarray, among_first: np.ndarray) -> np.ndarray:
        """The sum of the values that rank above `rank`, among so many items from the start."""
        start, end = np.zeros_like(among_first), among_first
        total = np.zeros(1)
        for bit, lows, high_sums in self._levels:
            is_low = (rank >> bit) & 1 == 0
            total = total + is_low * (high_sums[end] - high_sums[start])
            low_start, low_end = lows[start], lows[end]
            start = np.where(is_low, low_start, lows[-1] + start - low_start)
            end = np.where(is_low, low_end, lows[-1] + end - low_end)
        return total
