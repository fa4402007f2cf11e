"""Periodic re-optimisation, which the dispatcher never waits for."""

from collections.abc import Callable
from concurrent.futures import Executor, Future

from engine.model import Route
from engine.routing.overlay import draft_if_worthwhile, independent_changes
from engine.shift.agenda import Agenda, Turn
from engine.shift.fleet import Fleet
from engine.shift.ledger import Ledger


class Reviews:
    """Without an executor a review is done on the spot, so that a seed fixes the shift."""

    def __init__(
        self, ledger: Ledger, agenda: Agenda, fleet: Callable[[], Fleet], executor: Executor | None
    ) -> None:
        self._ledger = ledger
        self._agenda = agenda
        self._fleet = fleet
        self._executor = executor
        self._running: Future[dict[str, Route]] | None = None
        self._is_booked = False
        #: One fell due while another was running.
        self._is_owed = False
        self._last = -float("inf")

    def book(self) -> None:
        """The work has changed, so review it when the policy's interval allows."""
        minutes = self._fleet().policy.review_minutes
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
        fleet = self._fleet()
        fleet.catch_up()
        if (review := fleet.policy.review()) is None:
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
