"""Keeps the planner in step with the shift's state, and turns its drafts into events."""

from collections.abc import Callable

from msgspec.structs import replace

from engine.model import Place, PlannedStop, Route, RushHour, Status, Stop, StopKind
from engine.policies.catalogue import policy_class
from engine.routing.excuses import excuse
from engine.routing.kernels.rules import FOREVER
from engine.routing.planner import Planner
from engine.routing.schedule import Schedule
from engine.routing.situation import Drive, Situation
from engine.shift import events
from engine.shift.ledger import Ledger
from engine.shift.records import VehicleRecord
from engine.shift.state import ShiftState
from engine.travel import Traffic, Travel

_ROUNDING = 1e-9


class Fleet:
    """Made from the state alone, so it is made anew when the policy or the conditions change."""

    def __init__(
        self, ledger: Ledger, travel: Travel, seed: int, on_replanned: Callable[[str], None]
    ) -> None:
        self._ledger = ledger
        self._state = state = ledger.state
        self._on_replanned = on_replanned
        self.travel = travel
        scenario = replace(
            state.scenario, vehicles=tuple(r.vehicle for r in state.vehicles.values())
        )
        kind = policy_class(scenario.dispatch.policy)
        self._planner = Planner(scenario, travel, kind.objective(scenario), traffic_of(state))
        self._planner.evaluator.leaves_at_once = kind.leaves_at_once
        self._planner.evaluator.lingers = True
        self._may_divert = scenario.dispatch.divert and scenario.travel.kind != "matrix"
        self._moved = set(state.vehicles)
        self._planner.routes.update({v: route_of(r.plan) for v, r in state.vehicles.items()})
        self.policy = kind(self._planner, seed)
        for record in state.requests.values():
            self.policy.observe(record.request)
            if record.status.is_open and record.dropped_off is None:
                aboard = state.vehicles[record.vehicle].aboard if record.vehicle else {}
                accepted = record.status is not Status.PENDING
                self._planner.put(record.request, accepted, aboard.get(record.request.id))

    @property
    def planner(self) -> Planner:
        """As of the dispatcher's clock."""
        self.catch_up()
        return self._planner

    def catch_up(self) -> None:
        planner = self._planner
        planner.now = self._ledger.now
        if self._moved:
            for vehicle in self._moved:
                planner.locate(vehicle, self._situation(self._state.vehicles[vehicle]))
            self._moved.clear()

    @property
    def has_work(self) -> bool:
        return bool(self._planner.requests)

    def note_moved(self, vehicle: str) -> None:
        self._moved.add(vehicle)

    def note_begun(self, vehicle: str, stop: PlannedStop) -> None:
        self._moved.add(vehicle)
        if stop.request is None:
            return
        aboard = self._state.vehicles[vehicle].aboard
        self._planner.serve_first_stop(vehicle, aboard.get(stop.request))
        if self.policy.holds and not aboard and self.planner.routes[vehicle]:
            self.replan(vehicle)

    def _situation(self, record: VehicleRecord) -> Situation:
        leg, halts = record.leg, self._state.past[record.vehicle.id]
        place, time = record.place, record.vehicle.shift_start
        drive, locked, served_here = None, False, 0.0
        if leg is not None:
            place, time = leg.to, leg.arrive
            if not self._may_divert:
                locked = bool(record.plan) and record.plan[0].request is not None
            elif leg.to.heading is None:  # Else it is about to turn already.
                drive = Drive(record.place, leg.leave)
        else:
            time = time if record.serving is None else record.serving.finish
            if self._state.scenario.dispatch.shared_service:
                served_here = self._service_given(record.vehicle.id)
        home = leg is None and halts[-1].kind is StopKind.END
        return Situation(
            place,
            time,
            record.aboard,
            record.duty_start,
            record.rested,
            record.used,
            leg is not None,
            locked,
            home,
            served_here,
            drive,
        )

    def _service_given(self, vehicle: str) -> float:
        """The shares of a shared service add up to the longest one."""
        given = 0.0
        for halt in reversed(self._state.past[vehicle]):
            if halt.request is not None:
                given += halt.finish - halt.begin
            if halt.arrive > halt.leave:
                break
        return given

    def commit(self, saved: float = 0.0, for_request: str | None = None) -> bool:
        """Check the drafts once more, and adopt all of them or none."""
        planner = self.planner
        drafts = {v: was for v, was in planner.drafts.items() if was != planner.routes[v]}
        schedules = {vehicle: planner.schedule(vehicle) for vehicle in drafts}
        for schedule in schedules.values():
            if schedule.breach is not None:
                planner.discard_drafts()
                return False
        planner.drafts.clear()
        for vehicle, schedule in schedules.items():
            self._follow(vehicle, schedule)
        if saved or len(drafts) > 1:
            self.note_moves(drafts, saved, for_request)
        return True

    def note_moves(
        self, before: dict[str, Route], saved: float = 0.0, for_request: str | None = None
    ) -> None:
        """Tell the journal which requests have changed vehicle since these were the routes."""
        routes, now = self._planner.routes, self._ledger.now
        changed = tuple(vehicle for vehicle, route in before.items() if route != routes[vehicle])
        if (moves := _moves(before, routes)) or saved:
            self._ledger.emit(events.PlanImproved(now, changed, moves, saved, for_request))

    def replan(self, vehicle: str) -> None:
        """Give a vehicle's route new times, easing the limits that it can no longer keep."""
        planner = self.planner
        planner.drafts.pop(vehicle, None)
        schedule = planner.schedule(vehicle)
        if schedule.breach is not None:
            excuse(planner, vehicle)
            schedule = planner.schedule(vehicle)
        self._follow(vehicle, schedule)

    def _follow(self, vehicle: str, schedule: Schedule) -> None:
        planner = self._planner
        if self.policy.holds and planner.routes[vehicle]:
            start = planner.situation(vehicle)
            if not (start.aboard or start.locked):
                leave = self.policy.hold(vehicle, schedule)
                if leave > schedule.plan[0].leave + _ROUNDING:
                    schedule = self._held(vehicle, replace(start, time=leave), schedule)
        self.set_plan(vehicle, schedule.plan)

    def _held(self, vehicle: str, later: Situation, schedule: Schedule) -> Schedule:
        planner = self._planner
        held = planner.evaluator.schedule(planner.vehicles[vehicle], later, planner.routes[vehicle])
        return schedule if held.breach or held.cost > schedule.cost + _ROUNDING else held

    def set_plan(self, vehicle: str, plan: tuple[PlannedStop, ...]) -> None:
        """`plan` starts from the vehicle's situation, so one under way may have to turn there."""
        record = self._state.vehicles[vehicle]
        if record.leg is not None:
            carries_on = (
                bool(plan)
                and self._state.place_of(plan[0]).spot == record.leg.to.spot
                and plan[0].arrive <= record.leg.arrive + 1e-6
            )
            if not carries_on:
                self.turn_away(vehicle)
        if plan != record.plan:
            self._ledger.emit(events.RoutePlanned(self._ledger.now, vehicle, plan))
        self._moved.add(vehicle)
        self._on_replanned(vehicle)

    def turn_away(self, vehicle: str) -> None:
        """End a vehicle's leg at its next chance to turn, if it has one."""
        record, planner = self._state.vehicles[vehicle], self._planner
        if record.leg is None or not self._may_divert or record.leg.to.heading is not None:
            return
        turn, time = planner.turning_point(vehicle)
        if turn.place.spot != record.leg.to.spot:
            path = self.travel.path(record.place, turn.place, record.vehicle.profile)
            self._ledger.emit(
                events.VehicleDiverted(self._ledger.now, vehicle, turn.place, time, turn.km, path)
            )
            self._moved.add(vehicle)

    def send_home(self, vehicle: str) -> None:
        evaluator = self.planner.evaluator
        lingers, evaluator.lingers = evaluator.lingers, False
        plan = self._planner.schedule(vehicle).plan
        evaluator.lingers = lingers
        if plan:
            self.set_plan(vehicle, plan)

    def idle(self) -> list[str]:
        """The vehicles with no work that can be sent somewhere without cost beyond the drive."""
        planner, now = self.planner, self._ledger.now
        return [
            vehicle
            for vehicle, route in planner.routes.items()
            if not route and _may_roam(self._state.vehicles[vehicle], now)
        ]

    def send_to(self, vehicle: str, place: Place) -> None:
        """Send an idle vehicle to wait elsewhere, unless that would break its hours."""
        planner, record = self.planner, self._state.vehicles[vehicle]
        start, driver = planner.situation(vehicle), planner.vehicles[vehicle]
        bound_for = record.place if record.leg is None else record.leg.to
        if place.spot == bound_for.spot or start.home:
            return
        minutes, km = self.travel.leg(start.place, place, driver.profile)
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
            self.set_plan(vehicle, (move, *afterwards.plan))


def route_of(plan: tuple[PlannedStop, ...]) -> Route:
    return tuple([Stop(stop.kind, stop.request) for stop in plan if stop.request is not None])


def traffic_of(state: ShiftState) -> Traffic:
    """The scenario's rush hours, with every change of pace that the dispatcher has made."""
    changes = [event for event in state.journal if isinstance(event, events.TrafficChanged)]
    ends = [change.at for change in changes[1:]] + [float("inf")]
    periods = [RushHour(c.at, end, c.speed) for c, end in zip(changes, ends, strict=False)]
    return Traffic([*state.scenario.travel.rush_hours, *periods])


def _may_roam(record: VehicleRecord, now: float) -> bool:
    vehicle = record.vehicle
    if now < vehicle.shift_start or record.serving is not None:
        return False
    # Setting off would start a duty, or take a vehicle that may never be used from its base.
    is_bound = vehicle.end or vehicle.rest or vehicle.max_duration or vehicle.fixed_cost
    return record.used or not is_bound


def _moves(before: dict[str, Route], after: dict[str, Route]) -> tuple[events.Move, ...]:
    holders = {stop.request: vehicle for vehicle, route in before.items() for stop in route}
    takers = {stop.request: vehicle for vehicle in before for stop in after[vehicle]}
    return tuple(
        events.Move(key, holders[key], vehicle)
        for key, vehicle in takers.items()
        if holders.get(key, vehicle) != vehicle
    )
