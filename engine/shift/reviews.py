"""Periodic re-optimisation, which the dispatcher never waits for."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Generic, TypeVar

from engine.model import Route
from engine.routing.overlay import draft_if_worthwhile, independent_changes
from engine.shift.agenda import Agenda, Turn
from engine.shift.fleet import Fleet
from engine.shift.ledger import Ledger

Found = TypeVar("Found")

#: Preparing and adopting a review keep commands waiting. Where that takes over so many seconds,
#: a live shift spaces its reviews so that they take no more than this share of the time.
_UNNOTICED_SECONDS, _LARGEST_SHARE = 0.06, 0.004


class Periodic(ABC, Generic[Found]):
    """Without an executor a review is done on the spot, so that a seed fixes the shift."""

    def __init__(
        self, ledger: Ledger, agenda: Agenda, fleet: Callable[[], Fleet], executor: Executor | None
    ) -> None:
        self._ledger = ledger
        self._agenda = agenda
        self._fleet = fleet
        self._executor = executor
        self._running: Future[Found] | None = None
        self._is_booked = False
        #: One fell due while another was running.
        self._is_owed = False
        self._last = -float("inf")
        #: The engine thread's seconds that the last review took.
        self._spent = 0.0

    @abstractmethod
    def _minutes(self) -> float | None:
        """Between reviews; `None` is never."""

    @abstractmethod
    def _prepare(self) -> Callable[[], Found] | None:
        """Work that may run on another thread."""

    @abstractmethod
    def _adopt(self, found: Found) -> None: ...

    def book(self) -> None:
        """The work has changed, so review it when the interval allows."""
        minutes = self._minutes()
        if minutes is not None and not self._is_booked:
            self._is_booked = True
            self._agenda.add(
                max(self._ledger.now, self._last + minutes), Turn.REVIEW, self._run, None
            )

    def _run(self, _: None) -> None:
        self._is_booked = False
        if self._running is not None:
            self._is_owed = True
            return
        if self._ledger.now < self._rested_at:
            self._is_booked = True
            self._agenda.add(self._rested_at, Turn.REVIEW, self._run, None)
            return
        self._last, self._spent = self._ledger.now, 0.0
        with self._timed():
            self._fleet().catch_up()
            review = self._prepare()
        if review is None:
            return
        if self._executor is None:
            self._adopt(review())
        else:
            self._running = self._executor.submit(review)

    @property
    def _rested_at(self) -> float:
        is_live = self._executor is not None and not self._ledger.state.practice
        is_noticed = is_live and self._spent > _UNNOTICED_SECONDS
        return self._last + (self._spent / _LARGEST_SHARE / 60 if is_noticed else 0.0)

    @contextmanager
    def _timed(self) -> Iterator[None]:
        began = time.thread_time()
        yield
        self._spent += time.thread_time() - began

    def collect(self) -> None:
        """Adopt the result of a review that has finished in the background."""
        if self._running is None or not self._running.done():
            return
        found, self._running = self._running.result(), None
        with self._timed():
            self._adopt(found)
        if self._is_owed:
            self._is_owed = False
            self.book()


class Reviews(Periodic[dict[str, Route]]):
    """The policy's own."""

    def _minutes(self) -> float | None:
        return self._fleet().policy.review_minutes

    def _prepare(self) -> Callable[[], dict[str, Route]] | None:
        return self._fleet().policy.review()

    def _adopt(self, found: dict[str, Route]) -> None:
        if not found:
            return
        fleet = self._fleet()
        min_gain = self._ledger.state.scenario.dispatch.min_gain
        overtaken = self._executor is not None
        for change in list(independent_changes(fleet.planner, found, (), overtaken, hurried=True)):
            if saving := draft_if_worthwhile(fleet.planner, change, min_gain):
                fleet.commit(saved=saving)
                self.book()
