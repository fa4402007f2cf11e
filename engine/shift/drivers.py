"""Simulated drivers, who follow their plans to the minute."""

from collections.abc import Callable
from typing import Protocol

from engine.model import PlannedStop
from engine.shift.agenda import Agenda, Turn
from engine.shift.ledger import Ledger
from engine.shift.records import VehicleRecord

_ROUNDING = 1e-9


class Reports(Protocol):
    """What a driver tells the dispatcher."""

    def depart(self, vehicle: str) -> None: ...
    def arrive(self, vehicle: str) -> None: ...
    def begin(self, vehicle: str) -> None: ...
    def finish(self, vehicle: str) -> None: ...


class SimulatedDrivers:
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
        record, reports = self._state.vehicles[vehicle], self._reports
        turn = Turn.VEHICLE_FREE
        if record.serving is not None:
            time, report = record.serving.finish, reports.finish
        elif record.leg is not None:
            time = record.leg.arrive
            report = reports.begin if self._begins_on_arrival(record) else reports.arrive
        elif record.plan:
            turn, stop = Turn.VEHICLE_BOUND, record.plan[0]
            is_there = self._state.place_of(stop).spot == record.place.spot
            time, report = (stop.begin, reports.begin) if is_there else (stop.leave, reports.depart)
        else:
            self._next.pop(vehicle, None)
            return
        step = (vehicle, time, report)
        if step != self._next.get(vehicle):
            self._next[vehicle] = step
            self._agenda.add(max(time, self._ledger.now), turn, self._take, step)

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
