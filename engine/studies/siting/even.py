"""The closed forms for demand that is spread evenly over the line from 0 to 1."""

import math

import numpy as np


def even_hubs(count: int) -> np.ndarray:
    """After Terelius and Johansson."""
    if count == 1:
        return np.array([0.5])
    root = math.sqrt(2)
    margin = (2 - root) / (6 - 4 * root + 2 * count * (root - 1))
    return np.linspace(margin, 1 - margin, count)


def even_posts(count: int) -> np.ndarray:
    return (2 * np.arange(count) + 1) / (2 * count)
