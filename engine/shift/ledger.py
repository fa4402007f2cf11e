"""The state of a shift, and the events that have yet to be stored."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from engine.model import Request, Scenario
from engine.shift.events import Event, Mode, ShiftOpened
from engine.shift.sink import EventSink
from engine.shift.state import ShiftState


class Mark(NamedTuple):
    """A ledger as it was: how much was unsaved, and its state then or since it was last saved."""

    state: ShiftState
    events: int
    upcoming: int


class Ledger:
    def __init__(self, state: ShiftState) -> None:
        self.state = state
        self.unsaved: list[Event] = []
        self.unsaved_upcoming: list[Request] = []
        #: The dispatcher's clock, which may be ahead of the last event.
        self.now = state.now

    @classmethod
    def opening(cls, scenario: Scenario, mode: Mode, practice: bool = True) -> "Ledger":
        return cls.after([ShiftOpened(0.0, replace(scenario, requests=()), mode, practice)])

    @classmethod
    def after(cls, log: Sequence[Event]) -> "Ledger":
        """For a new log that is to begin with these events."""
        ledger = cls(ShiftState.of(log))
        ledger.unsaved += log
        return ledger

    def emit(self, event: Event) -> None:
        self.state.apply(event)
        self.unsaved.append(event)

    def mark(self, saved: ShiftState | None = None) -> Mark:
        """A copy of the state as it was `saved` spares making one."""
        return Mark(saved or self.state.copy(), len(self.unsaved), len(self.unsaved_upcoming))

    def has_changed_since(self, mark: Mark) -> bool:
        return (len(self.unsaved), len(self.unsaved_upcoming)) != (mark.events, mark.upcoming)

    def roll_back(self, mark: Mark) -> None:
        """Nothing may have been saved since. The state stays the same object, as many hold it."""
        folded = len(self.unsaved) - (self.state.event_count - mark.state.event_count)
        vars(self.state).update(vars(mark.state.copy()))
        for event in self.unsaved[folded : mark.events]:
            self.state.apply(event)
        del self.unsaved[mark.events :], self.unsaved_upcoming[mark.upcoming :]

    def save(self, sink: EventSink | None) -> None:
        if sink is not None and self.unsaved_upcoming:
            sink.keep_upcoming(self.unsaved_upcoming)
        if sink is not None and self.unsaved:
            sink.append(self.unsaved)
        self.unsaved, self.unsaved_upcoming = [], []
