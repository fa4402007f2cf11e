"""What each event does to the state."""

from engine.shift.folds import (  # noqa: F401  They register.
    driving,
    fleet,
    foresight,
    meals,
    reopening,
    requests,
    road,
    shift,
    transfers,
)
from engine.shift.folds.table import FOLDS

__all__ = ["FOLDS"]
