"""Group commit: many commands share one write to disk, one copy of the state and one snapshot."""

from concurrent.futures import Future
from typing import Any

from engine.model import FleetdeskError
from engine.shift import handling
from engine.shift.commands import Command
from engine.shift.dispatcher import Dispatcher, Fallback
from engine.shift.state import ShiftState


class Group:
    """The commands that have been carried out, and whose senders wait for the log."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self._before: Fallback | None = None
        #: A refusal waits too, as it may rest on a command that is not saved yet.
        self._waiting: list[tuple[Future[Any], FleetdeskError | None]] = []

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def carry_out(self, command: Command, reply: Future[Any], saved: ShiftState) -> None:
        """`saved` is the state as the log has it, which spares a copy to fall back on."""
        if not self._waiting:
            self._before = self._dispatcher.fallback(saved)
        self._waiting.append((reply, None))
        try:
            handling.handle(self._dispatcher, command, saved=saved)
        except FleetdeskError as refusal:
            self._waiting[-1] = reply, refusal

    def confirm(self) -> None:
        waiting, self._waiting, self._before = self._waiting, [], None
        for reply, refusal in waiting:
            if refusal is None:
                reply.set_result(None)
            else:
                reply.set_exception(refusal)

    def take_back(self, why: FleetdeskError) -> None:
        """The log has refused them, so none has happened."""
        if self._before is not None:
            self._dispatcher.fall_back(self._before)
        self.refuse(why)

    def refuse(self, why: FleetdeskError) -> None:
        self._waiting = [(reply, why) for reply, _ in self._waiting]
        self.confirm()
