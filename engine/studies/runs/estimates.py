"""What several runs say, and with how much confidence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


class Estimate(NamedTuple):
    mean: float
    #: Half the width of the confidence interval; one run gives none.
    margin: float | None

    @property
    def is_clear(self) -> bool:
        """Whether the interval lies wholly on one side of zero."""
        return self.margin is not None and abs(self.mean) > self.margin + 1e-9


def estimate(values: Sequence[float], confidence: float = 0.95) -> Estimate:
    from scipy.special import stdtrit  # Slow to import.

    count = len(values)
    if count < 2:
        return Estimate(values[0], None)
    error = np.std(values, ddof=1) / np.sqrt(count)
    return Estimate(float(np.mean(values)), float(stdtrit(count - 1, (1 + confidence) / 2) * error))
