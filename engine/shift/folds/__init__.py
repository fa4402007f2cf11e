"""What each event does to the state."""

from engine.shift.folds import driving, fleet, foresight, meals, requests, road, shift  # noqa: F401  They register.
from engine.shift.folds.table import FOLDS

__all__ = ["FOLDS"]
