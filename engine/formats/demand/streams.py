"""Separate random streams, so that changing one thing about demand leaves the rest as it was."""

import numpy as np


def stream(seed: int, name: str) -> np.random.Generator:
    return np.random.default_rng([seed, *name.encode()])


def pick(weights: np.ndarray, draws: np.ndarray) -> np.ndarray:
    """An index for each draw from 0 to 1, with chances in proportion to the weights."""
    totals = np.cumsum(weights)
    return np.searchsorted(totals / totals[-1], draws, side="right")
