"""The search that the dispatcher asked for, and its proposal."""

import threading
from concurrent.futures import Executor, Future

from engine.model import InputError
from engine.routing.optimise import Enough
from engine.shift import commands
from engine.shift.actions import proposals
from engine.shift.advice import Proposal
from engine.shift.dispatcher import Dispatcher

_LONGEST_SECONDS = 3600


class _Run:
    def __init__(self, dispatcher: Dispatcher, command: commands.Optimise, pool: Executor) -> None:
        self.share = 0.0
        self.stop = threading.Event()
        self.result: Future[Proposal] = pool.submit(
            proposals.search,
            dispatcher.state.copy(),
            dispatcher.ledger.now,
            dispatcher.fleet.travel,
            command.seconds,
            command.with_pending,
            self._report,
        )

    def _report(self, share: float) -> None:
        if self.stop.is_set() and share > 0:
            raise Enough
        self.share = share


class Optimiser:
    def __init__(self, pool: Executor) -> None:
        self._pool = pool
        self._run: _Run | None = None
        self.proposal: Proposal | None = None

    @property
    def share(self) -> float | None:
        return None if self._run is None else self._run.share

    def start(self, dispatcher: Dispatcher, command: commands.Optimise) -> None:
        if not 0 < command.seconds <= _LONGEST_SECONDS:
            raise InputError("A search must take more than 0 seconds, and at most an hour")
        self.discard()
        self._run = _Run(dispatcher, command, self._pool)

    def stop(self) -> None:
        if self._run is not None:
            self._run.stop.set()

    def discard(self) -> None:
        self.stop()
        self._run = self.proposal = None

    def collect(self) -> None:
        if self._run is not None and self._run.result.done():
            self.proposal, self._run = self._run.result.result(), None
