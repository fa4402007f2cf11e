"""Filling and growing the kernels' record arrays from Python."""

from collections import namedtuple
from collections.abc import Callable
from typing import Any

import numpy as np


def maker(dtype: np.dtype) -> Callable[..., Any]:
    """Builds, from named fields, a value that one element of such an array can be set to."""
    return namedtuple("Fields", dtype.names or ())


def grown(array: np.ndarray, *shape: int) -> np.ndarray:
    """A larger array that starts with the same elements; the rest are zero."""
    larger = np.zeros(shape + array.shape[len(shape) :], array.dtype)
    _opaque(larger)[tuple(slice(length) for length in array.shape)] = _opaque(array)
    return larger


def _opaque(array: np.ndarray) -> np.ndarray:
    """NumPy copies records field by field, and plain bytes several times as fast."""
    return array.view(np.dtype((np.void, array.itemsize)))
