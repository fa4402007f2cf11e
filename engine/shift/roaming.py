"""Sending idle vehicles to where the policy would have them wait."""

from collections.abc import Callable

from msgspec.structs import replace

from engine.model import Place, PlannedStop, StopKind
from engine.routing.kernels.rules import FOREVER
from engine.shift import events
from engine.shift.agenda import Agenda, Turn
from engine.shift.fleet import Fleet
from engine.shift.ledger import Ledger
from engine.shift.records import VehicleRecord


class Roaming:
    def __init__(self, ledger: Ledger, agenda: Agenda, fleet: Callable[[], Fleet]) -> None:
        self._ledger = ledger
        self._state = ledger.state
        self._agenda = agenda
        self._fleet = fleet
        self._is_booked = False

    def book(self) -> None:
        if not self._is_booked and self._fleet().policy.repositions:
            self._is_booked = True
            self._agenda.add(self._ledger.now, Turn.REVIEW, self._reposition, None)

    def _reposition(self, _: None) -> None:
        self._is_booked = False
        policy = self._fleet().policy
        for vehicle, place in policy.reposition(self._idle).items():
            self._send_to(vehicle, place)
        if policy.posts.places != self._state.posts:
            self._ledger.emit(events.PostsChanged(self._ledger.now, policy.posts.places))

    def _idle(self) -> list[str]:
        """The vehicles with no work that can be sent somewhere without cost beyond the drive."""
        planner, now = self._fleet().planner, self._ledger.now
        return [
            vehicle
            for vehicle, route in planner.routes.items()
            if not route and _may_roam(self._state.vehicles[vehicle], now)
        ]

    def _send_to(self, vehicle: str, place: Place) -> None:
        """Send an idle vehicle to wait elsewhere, unless that would break its hours."""
        fleet = self._fleet()
        planner, record = fleet.planner, self._state.vehicles[vehicle]
        start, driver = planner.situation(vehicle), planner.vehicles[vehicle]
        bound_for = record.place if record.leg is None else record.leg.to
        if place.spot == bound_for.spot or start.home:
            return
        minutes, km = fleet.travel.leg(start.place, place, driver.profile)
        arrive = planner.traffic.arrival(start.time, minutes / driver.speed_factor)
        duties = [stop.leave for stop in record.plan if stop.kind is not StopKind.WAYPOINT]
        if arrive >= min([*duties, driver.shift_end or FOREVER]):
            return
        there = replace(start, place=place, time=arrive, moving=False)
        afterwards = planner.evaluator.schedule(driver, there, ())
        if afterwards.breach is None:
            move = PlannedStop(
                StopKind.WAYPOINT, None, start.time, arrive, arrive, arrive, km, place
            )
            fleet.set_plan(vehicle, (move, *afterwards.plan))


def _may_roam(record: VehicleRecord, now: float) -> bool:
    vehicle = record.vehicle
    if now < vehicle.shift_start or record.serving is not None or record.broken_at is not None:
        return False
    # Setting off would start a duty, or take a vehicle that may never be used from its base.
    is_bound = vehicle.end or vehicle.rest or vehicle.max_duration or vehicle.fixed_cost
    return record.used or not is_bound
