"""Which function folds which event."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from engine.shift.events import Event

if TYPE_CHECKING:
    from engine.shift.state import ShiftState

State: TypeAlias = "ShiftState"
Fold = TypeVar("Fold", bound=Callable[..., None])

FOLDS: dict[type[Event], Callable[[State, Any], None]] = {}


def folds(kind: type[Event]) -> Callable[[Fold], Fold]:
    def register(fold: Fold) -> Fold:
        FOLDS[kind] = fold
        return fold

    return register
