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
    larger[tuple(slice(length) for length in array.shape)] = array
    return larger
