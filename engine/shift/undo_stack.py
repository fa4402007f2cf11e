"""What the dispatcher's last decisions changed, so that they can be taken back."""

from typing import NamedTuple

from engine.model import Route
from engine.shift.advice import Action
from engine.shift.records import RequestRecord

_MOST_STEPS = 50


class Standing(NamedTuple):
    """The requests and the routes that a decision touched, before it or after it."""

    records: dict[str, RequestRecord]
    routes: dict[str, Route]
    #: The vehicles that were breaking a rule.
    eased: frozenset[str]


class Step(NamedTuple):
    action: Action
    before: Standing
    after: Standing


class UndoStack(NamedTuple):
    """The latest of each is last."""

    done: tuple[Step, ...] = ()
    undone: tuple[Step, ...] = ()

    def after(self, step: Step) -> "UndoStack":
        return UndoStack((*self.done, step)[-_MOST_STEPS:])

    def back(self) -> "UndoStack":
        return UndoStack(self.done[:-1], (*self.undone, self.done[-1]))

    def forward(self) -> "UndoStack":
        return UndoStack((*self.done, self.undone[-1]), self.undone[:-1])
