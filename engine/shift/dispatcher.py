"""The one dispatcher, behind the window and the studies alike."""

import math
from collections.abc import Iterable
from concurrent.futures import Executor

from engine.model import Request, StopKind
from engine.shift import events
from engine.shift.agenda import Agenda, Turn
from engine.shift.decisions import Decisions
from engine.shift.drivers import SimulatedDrivers
from engine.shift.events import Decider
from engine.shift.fleet import Fleet
from engine.shift.ledger import Ledger
from engine.shift.reviews import Reviews
from engine.travel import Travel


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
    ) -> None:
        """`travel` has no streets closed. No policy sees an `upcoming` request before its time."""
        self.ledger = ledger
        self.state = ledger.state
        self.open_travel = travel
        self._seed = seed
        self._agenda = Agenda()
        self._drivers = SimulatedDrivers(ledger, self._agenda, self)
        self.fleet = self.new_fleet(travel.with_closed(self.state.closed_streets))
        self.decisions = Decisions(ledger, self._agenda, lambda: self.fleet)
        self.reviews = Reviews(ledger, self._agenda, lambda: self.fleet, executor)
        #: The requests still to come, and those of them that are waiting for their turn.
        self.upcoming: dict[str, Request] = {}
        self._queue: list[Request] = []
        self._announced: Request | None = None
        self._repositioning = False
        self.expect(upcoming)
        #: A shift whose requests all arrive live stays open.
        self._closes = bool(self.upcoming or self.state.requests) and self.state.practice
        for vehicle in self.state.vehicles:
            self._drivers.follow(vehicle)

    def new_fleet(self, travel: Travel) -> Fleet:
        return Fleet(self.ledger, travel, self._seed, self._drivers.follow)

    # Time

    @property
    def next_time(self) -> float:
        return self._agenda.next_time

    def step(self) -> None:
        """Do the next thing on the agenda."""
        self.ledger.now = self._agenda.next_time
        self._agenda.do_next()
        if not self.upcoming:
            self.close_if_done()

    def run_until(self, minute: float) -> None:
        while self._agenda.next_time <= minute and not math.isinf(self._agenda.next_time):
            self.step()
        if not math.isinf(minute):
            self.ledger.now = max(self.ledger.now, minute)

    def close_if_done(self) -> None:
        state = self.state
        if not self._closes or state.closed or self.upcoming or self.fleet.has_work:
            return
        self._send_home()
        if not self._drivers.are_busy:
            self.ledger.emit(events.ShiftClosed(self.ledger.now))

    def _send_home(self) -> None:
        """A vehicle with no deadline has been waiting for more work; none will come."""
        for vehicle, record in self.state.vehicles.items():
            is_free = not (record.plan or record.leg or record.serving)
            if is_free and record.used and record.vehicle.end is not None:
                self.fleet.send_home(vehicle)

    # Requests

    def expect(self, requests: Iterable[Request]) -> None:
        """Let these requests arrive at their times, in place of any with the same ids."""
        self.upcoming.update((request.id, request) for request in requests)
        self._queue = sorted(self.upcoming.values(), key=lambda request: request.received)[::-1]
        self._announce_next()

    def _announce_next(self) -> None:
        """Only one request is on the agenda at a time, which keeps the agenda short."""
        self._announced = self._queue.pop() if self._queue else None
        if self._announced is not None:
            time = max(self.ledger.now, self._announced.received)
            self._agenda.add(time, Turn.REQUEST, self._receive, self._announced)

    def _receive(self, request: Request) -> None:
        if request is self._announced:
            del self.upcoming[request.id]
            self._announce_next()
            self.decisions.receive(request)
            self.work_changed()

    def work_changed(self) -> None:
        self.reviews.book()
        self._book_repositioning()

    # Idle vehicles

    def _book_repositioning(self) -> None:
        if self.fleet.policy.repositions and not self._repositioning:
            self._repositioning = True
            self._agenda.add(self.ledger.now, Turn.REVIEW, self._reposition, None)

    def _reposition(self, _: None) -> None:
        self._repositioning = False
        fleet = self.fleet
        for vehicle, place in fleet.policy.reposition(fleet.idle).items():
            fleet.send_to(vehicle, place)
        if fleet.policy.posts.places != self.state.posts:
            self.ledger.emit(events.PostsChanged(self.ledger.now, fleet.policy.posts.places))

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

    def finish(self, vehicle: str) -> None:
        record = self.state.vehicles[vehicle]
        self.ledger.emit(events.StopFinished(self.ledger.now, vehicle))
        assert record.serving is not None
        is_idle = not record.plan or record.plan[0].request is None
        if is_idle and record.serving.kind is not StopKind.WAYPOINT:
            self._book_repositioning()
