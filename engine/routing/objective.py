"""What a policy asks the kernels to minimise."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from msgspec import Struct

from engine.model import Costs, Place, Request


class Objective(Struct, frozen=True):
    costs: Costs
    #: For each minute until a route ends.
    finish_minute: float = 0.0
    #: Whether lateness, fixed costs, cost factors and revenues count.
    in_money: bool = True


class Outlook(Protocol):
    """A policy's view of what today's choices mean for later requests."""

    def remoteness(self, places: Sequence[Place]) -> np.ndarray:
        """What it costs to leave a vehicle at each place."""

    def worth(self, request: Request) -> float:
        """Stands in for the revenue of a request that has one."""
