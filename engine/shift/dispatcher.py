"""The one dispatcher, behind the window and the studies alike."""

import math
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import NamedTuple

from engine.model import FleetdeskError, Place, Request, StopKind
from engine.shift import events
from engine.shift.agenda import Agenda, Turn
from engine.shift.backlog import Backlog
from engine.shift.carrier_reviews import CarrierReviews
from engine.shift.decisions import Decisions
from engine.shift.drivers import LiveDrivers, Reports, SimulatedDrivers
from engine.shift.events import Decider
from engine.shift.fleet import Fleet
from engine.shift.foresight.look_ahead import LookAhead
from engine.shift.gps.sieve import Sieve
from engine.shift.ledger import Ledger, Mark
from engine.shift.reviews import Reviews
from engine.shift.roaming import Roaming
from engine.shift.situations import is_amid_bundle
from engine.shift.state import ShiftState
from engine.shift.undo_stack import UndoStack
from engine.travel import Travel

#: Minutes by which an overdue stop moves the estimates at first.
_LEAST_PUSH = 2.0


class Fallback(NamedTuple):
    """All that it takes to put a dispatcher back as it was."""

    mark: Mark
    upcoming: dict[str, Request]
    undo_stack: UndoStack


class Dispatcher:
    """Carries a shift on from the state in a ledger. It has no clock: it is told to run."""

    def __init__(
        self,
        ledger: Ledger,
        travel: Travel,
        upcoming: Iterable[Request] = (),
        *,
        seed: int = 0,
        executor: Executor | None = None,
        keeps_offers: bool = False,
    ) -> None:
        """`travel` has no streets closed. No policy sees an `upcoming` request before its time."""
        self.ledger = ledger
        self.state = ledger.state
        self.open_travel = travel
        self._seed = seed
        self._executor = executor
        self._keeps_offers = keeps_offers
        self.undo_stack = UndoStack()
        self.sieve = Sieve()
        self._reports: Reports = self
        if self.state.mishaps is not None:
            from engine.shift.actions.misfortune import Misfortune  # It acts on a dispatcher.

            self._reports = Misfortune(self, self.state.mishaps)
        self._streets: tuple[tuple[Place, ...], Travel] = ((), travel)
        self._take_up(upcoming)
        #: A shift whose requests all arrive live stays open.
        self._closes = bool(self.upcoming or self.state.requests) and self.state.practice

    def _take_up(self, upcoming: Iterable[Request]) -> None:
        """Make all that follows from the state."""
        from engine.shift.meals import Meals  # It acts on a dispatcher.

        ledger = self.ledger
        self.agenda = agenda = Agenda()
        self.drivers = (
            SimulatedDrivers(ledger, agenda, self._reports)
            if self.state.practice
            else LiveDrivers(ledger, agenda, self, self._push_back)
        )
        self.refit()
        look_ahead = LookAhead(ledger, lambda: self.fleet, self._seed, self._executor)
        self.decisions = Decisions(
            ledger, agenda, lambda: self.fleet, self._keeps_offers, look_ahead
        )
        self.reviews = Reviews(ledger, agenda, lambda: self.fleet, self._executor)
        self.carrier_reviews = CarrierReviews(
            ledger, agenda, lambda: self.fleet, self._executor, self.decisions.carriers
        )
        self.backlog = Backlog(ledger, agenda, lambda: self.fleet, self.decisions.transfers)
        self._roaming = Roaming(ledger, agenda, lambda: self.fleet)
        self._meals = Meals(self, self._seed)
        #: The requests still to come, and those of them that are waiting for their turn.
        self.upcoming: dict[str, Request] = {}
        self._queue: list[Request] = []
        self._announced: Request | None = None
        self.expect(upcoming)
        self.backlog.book()
        self._meals.book()
        for vehicle in self.state.vehicles:
            self.drivers.follow(vehicle)

    def refit(self) -> None:
        """Make the fleet anew, for a change of vehicles, settings or conditions."""
        if self._streets[0] != (closed := self.state.closed_streets):
            self.prepare_streets(closed, self.open_travel.with_closed(closed))
        self.fleet = Fleet(self.ledger, self._streets[1], self._seed, self.drivers.follow)

    def prepare_streets(self, closed: tuple[Place, ...], travel: Travel) -> None:
        """Spare `refit` the wait for the travel with these streets closed."""
        self._streets = closed, travel

    @contextmanager
    def all_or_nothing(self, saved: ShiftState | None = None) -> Iterator[Mark]:
        """On a `FleetdeskError`, all is as it was before."""
        fallback = self.fallback(saved)
        try:
            yield fallback.mark
        except FleetdeskError:
            self.fall_back(fallback)
            raise

    def fallback(self, saved: ShiftState | None = None) -> Fallback:
        return Fallback(self.ledger.mark(saved), self.upcoming.copy(), self.undo_stack)

    def fall_back(self, fallback: Fallback) -> None:
        mark, upcoming, self.undo_stack = fallback
        if self.ledger.has_changed_since(mark):
            self.ledger.roll_back(mark)
            self._take_up(upcoming.values())
        elif self.fleet.planner.drafts:
            self.refit()

    # Time

    @property
    def next_time(self) -> float:
        return self.agenda.next_time

    @property
    def is_over(self) -> bool:
        """Whether the clock has nothing to run for."""
        return self.state.ended or (self.state.closed and not self.upcoming)

    def wake(self, minute: float) -> None:
        """A live shift has missed the time until `minute`, and can decide nothing in that past."""
        assert isinstance(self.drivers, LiveDrivers)
        self.ledger.now = minute
        self.drivers.catch_up()
        for vehicle, record in list(self.state.vehicles.items()):
            if record.plan:
                self.fleet.note_moved(vehicle)
                self.fleet.replan(vehicle)

    def step(self) -> None:
        """Do the next thing on the agenda."""
        self.ledger.now = max(self.ledger.now, self.agenda.next_time)
        self.agenda.do_next()
        self._keep_handovers()
        if not self.upcoming:
            self.close_if_done()

    def run_until(self, minute: float) -> None:
        self._keep_handovers()
        while self.agenda.next_time <= minute and not math.isinf(self.agenda.next_time):
            self.step()
        if not math.isinf(minute):
            self.ledger.now = max(self.ledger.now, minute)

    def close_if_done(self) -> None:
        state = self.state
        if not self._closes or state.closed or self.upcoming or self.fleet.has_work:
            return
        self._send_home()
        if not self.drivers.are_busy:
            self.ledger.emit(events.ShiftClosed(self.ledger.now))

    def _send_home(self) -> None:
        """A vehicle with no deadline has been waiting for more work; none will come."""
        for vehicle, record in self.state.vehicles.items():
            is_free = not (record.plan or record.leg or record.serving)
            if (
                is_free
                and record.used
                and record.vehicle.end is not None
                and record.broken_at is None
            ):
                self.fleet.send_home(vehicle)

    # Requests

    def expect(self, requests: Iterable[Request]) -> None:
        """Let these requests arrive at their times, in place of any with the same ids."""
        self.upcoming.update((request.id, request) for request in requests)
        self.expected_ids = frozenset(self.upcoming)
        self._queue = sorted(self.upcoming.values(), key=lambda request: request.received)[::-1]
        self._announce_next()

    def _announce_next(self) -> None:
        """Only one request is on the agenda at a time, which keeps the agenda short."""
        self._announced = self._queue.pop() if self._queue else None
        if self._announced is not None:
            time = max(self.ledger.now, self._announced.received)
            self.agenda.add(time, Turn.REQUEST, self._receive, self._announced)

    def _receive(self, request: Request) -> None:
        if request is self._announced and request.id in self.upcoming:
            del self.upcoming[request.id]
            self._announce_next()
            self.decisions.receive(request)
            self.work_changed()

    def work_changed(self) -> None:
        self._keep_handovers()
        self.reviews.book()
        self.carrier_reviews.book()
        self._roaming.book()
        self._meals.book()
        self._see_to_trouble()

    def _keep_handovers(self) -> None:
        if self.state.scenario.hubs and self.state.passing and not self.state.ended:
            from engine.shift.transfers.keeping import keep_handovers  # It acts on a dispatcher.

            keep_handovers(self)

    def _see_to_trouble(self) -> None:
        if self.fleet.is_outdated:
            self.refit()
        if self.state.unassigned:
            self.backlog.book()

    # Reports from drivers

    def depart(self, vehicle: str) -> None:
        record = self.state.vehicles[vehicle]
        stop = record.plan[0]
        to = self.state.place_of(stop)
        path = self.fleet.travel.path(record.place, to, record.vehicle.profile)
        now = self.ledger.now
        self.ledger.emit(
            events.VehicleDeparted(now, vehicle, to, max(now, stop.arrive), stop.km, path)
        )
        self.fleet.note_moved(vehicle)

    def arrive(self, vehicle: str) -> None:
        self.ledger.emit(events.VehicleArrived(self.ledger.now, vehicle))
        self.fleet.note_moved(vehicle)

    def begin(self, vehicle: str) -> None:
        stop = self.state.vehicles[vehicle].plan[0]
        if stop.request in self.state.pending:
            self.decisions.settle(stop.request, Decider.POLICY)
        self.ledger.emit(events.StopBegan(self.ledger.now, vehicle, stop.kind, stop.request))
        self.fleet.note_begun(vehicle, stop)
        if self.state.scenario.dispatch.bundles and is_amid_bundle(self.state, vehicle):
            self.finish(vehicle)  # At once, or a new plan could leave out the shared service.
            self._reports.begin(vehicle)

    def finish(self, vehicle: str) -> None:
        record = self.state.vehicles[vehicle]
        self.ledger.emit(events.StopFinished(self.ledger.now, vehicle))
        assert record.serving is not None
        is_idle = not record.plan or record.plan[0].request is None
        if is_idle and record.serving.kind is not StopKind.WAYPOINT:
            self._roaming.book()
        self._see_to_trouble()

    def _push_back(self, vehicle: str) -> None:
        """The longer a stop is overdue, the longer the steps, so that few events come of it."""
        now, since = self.ledger.now, self.state.vehicles[vehicle].overdue_since
        step = max(_LEAST_PUSH, 0.0 if since is None else (now - since) / 3)
        self.ledger.emit(events.VehicleOverdue(now, vehicle, now + step))
        self.fleet.note_moved(vehicle)
        self.fleet.replan(vehicle)
        self.work_changed()
