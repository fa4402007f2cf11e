"""Periodic re-optimisation, which the dispatcher never waits for."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Generic, TypeVar

from engine.model import Route
from engine.routing.overlay import draft_if_worthwhile, independent_changes
from engine.shift.agenda import Agenda, Turn
from engine.shift.fleet import Fleet
from engine.shift.ledger import Ledger

Found = TypeVar("Found")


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
        self._last = self._ledger.now
        self._fleet().catch_up()
        if (review := self._prepare()) is None:
            return
        if self._executor is None:
            self._adopt(review())
        else:
            self._running = self._executor.submit(review)

    def collect(self) -> None:
        """Adopt the result of a review that has finished in the background."""
        if self._running is None or not self._running.done():
            return
        found, self._running = self._running.result(), None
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
        for change in list(
            independent_changes(fleet.planner, found, overtaken=self._executor is not None)
        ):
            if saving := draft_if_worthwhile(fleet.planner, change, min_gain):
                fleet.commit(saved=saving)
                self.book()
