"""What drivers do by themselves: all of it in practice, and part of it in a live shift."""

from collections.abc import Callable
from typing import Protocol

from engine.model import PlannedStop
from engine.shift.agenda import Agenda, Turn
from engine.shift.ledger import Ledger
from engine.shift.records import VehicleRecord
from engine.shift.situations import is_at_next_stop

_ROUNDING = 1e-9
#: Minutes that a stop may overrun before the estimates move.
_GRACE = 1.0


class Reports(Protocol):
    """What a driver tells the dispatcher."""

    def depart(self, vehicle: str) -> None: ...
    def arrive(self, vehicle: str) -> None: ...
    def begin(self, vehicle: str) -> None: ...
    def finish(self, vehicle: str) -> None: ...


class SimulatedDrivers:
    """They follow their plans to the minute."""

    def __init__(self, ledger: Ledger, agenda: Agenda, reports: Reports) -> None:
        self._ledger = ledger
        self._state = ledger.state
        self._agenda = agenda
        self._reports = reports
        #: Each busy vehicle's next step; an entry of the agenda that is not here is out of date.
        self._next: dict[str, tuple[str, float, Callable[[str], None]]] = {}

    @property
    def are_busy(self) -> bool:
        return bool(self._next)

    def follow(self, vehicle: str) -> None:
        """Put a vehicle's next step on the agenda."""
        record = self._state.vehicles[vehicle]
        if not (record.serving or record.leg or record.plan):
            self._next.pop(vehicle, None)
            return
        time, report = self._next_step(record)
        turn = Turn.VEHICLE_FREE if record.serving or record.leg else Turn.VEHICLE_BOUND
        step = (vehicle, time, report)
        if step != self._next.get(vehicle):
            self._next[vehicle] = step
            self._agenda.add(max(time, self._ledger.now), turn, self._take, step)

    def _next_step(self, record: VehicleRecord) -> tuple[float, Callable[[str], None]]:
        reports = self._reports
        if record.serving is not None:
            return record.serving.finish, reports.finish
        if record.leg is not None:
            report = reports.begin if self._begins_on_arrival(record) else reports.arrive
            return record.leg.arrive, report
        stop = record.plan[0]
        is_there = self._state.place_of(stop).spot == record.place.spot
        return (stop.begin, reports.begin) if is_there else (stop.leave, reports.depart)

    def _begins_on_arrival(self, record: VehicleRecord) -> bool:
        assert record.leg is not None
        if not record.plan:
            return False
        stop: PlannedStop = record.plan[0]
        is_due = stop.begin <= record.leg.arrive + _ROUNDING
        return is_due and self._state.place_of(stop).spot == record.leg.to.spot

    def _take(self, step: tuple[str, float, Callable[[str], None]]) -> None:
        vehicle, _, report = step
        if self._next.get(vehicle) is step:
            del self._next[vehicle]
            report(vehicle)
            self.follow(vehicle)


class LiveDrivers(SimulatedDrivers):
    """They are taken to set off, rest and go home as planned; a customer's stop is marked."""

    def __init__(
        self, ledger: Ledger, agenda: Agenda, reports: Reports, on_overdue: Callable[[str], None]
    ) -> None:
        super().__init__(ledger, agenda, reports)
        self._on_overdue = on_overdue

    def _next_step(self, record: VehicleRecord) -> tuple[float, Callable[[str], None]]:
        if record.serving is not None or not is_at_next_stop(self._state, record):
            return super()._next_step(record)
        return record.leg.arrive if record.leg else record.plan[0].finish + _GRACE, self._on_overdue

    def catch_up(self) -> None:
        """Take at once each step whose time has passed."""
        for step in list(self._next.values()):
            if step[1] < self._ledger.now:
                self._take(step)
