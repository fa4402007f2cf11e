"""Keeps the planner in step with the shift's state, and turns its drafts into events."""

from collections.abc import Callable
from contextlib import suppress

from msgspec.structs import replace

from engine.model import (
    PlannedStop,
    Request,
    Route,
    RoutingError,
    RushHour,
    Status,
    Stop,
)
from engine.policies.catalogue import policy_class
from engine.routing.alighting import alight_before_waiting
from engine.routing.calls import load_breach
from engine.routing.excuses import excuse
from engine.routing.kernels.rules import Rule
from engine.routing.placing import Judge, without
from engine.routing.planner import Planner
from engine.routing.schedule import Schedule
from engine.routing.situation import Situation
from engine.shift import events
from engine.shift.ledger import Ledger
from engine.shift.promises import held
from engine.shift.situations import as_planned, may_turn, ordered_break, situation_of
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
        scenario = replace(state.scenario, vehicles=tuple(map(as_planned, state.vehicles.values())))
        kind = policy_class(scenario.dispatch.policy)
        self._planner = Planner(scenario, travel, kind.objective(scenario), traffic_of(state))
        self._planner.evaluator.leaves_at_once = kind.leaves_at_once
        self._planner.evaluator.lingers = True
        self._moved = set(state.vehicles)
        self._planner.routes.update({v: route_of(r.plan) for v, r in state.vehicles.items()})
        self.policy = kind(self._planner, seed)
        #: The vehicles whose limits, or whose requests' limits, the planner has eased.
        self.eased: set[str] = set()
        #: An overload has begun or ended, so the fleet has to be made anew.
        self.is_outdated = False
        self._overloaded = self._close_unfit_vehicles()
        for key, record in state.requests.items():
            self.policy.observe(record.request)
            if record.status.is_open and record.dropped_off is None:
                self.put(key)
        for vehicle in state.vehicles:
            if state.vehicles[vehicle].plan and self.planner.schedule(vehicle).breach:
                self.eased.add(vehicle)
                with suppress(RoutingError):  # Whoever closed the way sees to that.
                    excuse(self._planner, vehicle)

    def _close_unfit_vehicles(self) -> set[str]:
        """Keep new work from those that are broken down or overloaded, and return the latter."""
        state, closed = self._state, self._planner.evaluator.eligibility.closed
        for key, record in state.vehicles.items():
            route = self._planner.routes[key]
            requests = {stop.request: state.requests[stop.request].request for stop in route}
            start = Situation(record.place, 0.0, record.aboard)
            if record.broken_at is not None:
                closed[key] = Rule.SHIFT_END, "has broken down"
            elif load_breach(route, record.vehicle, start, requests):
                closed[key] = Rule.CAPACITY, "is overloaded"
        return {key for key, (rule, _) in closed.items() if rule is Rule.CAPACITY}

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
                planner.locate(vehicle, situation_of(self._state, vehicle, planner.now))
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
        may_hold = self.policy.holds and not aboard and self.planner.routes[vehicle]
        if may_hold or vehicle in self._overloaded:
            self.replan(vehicle)

    def commit(self, saved: float = 0.0, for_request: str | None = None) -> bool:
        """Check the drafts once more, and adopt all of them or none."""
        planner = self.planner
        drafts = {v: was for v, was in planner.drafts.items() if was != planner.routes[v]}
        schedules = {vehicle: planner.schedule(vehicle) for vehicle in drafts}
        for schedule in schedules.values():
            if schedule.breach is not None:
                planner.discard_drafts()
                return False
        schedules = {v: alight_before_waiting(planner, v, plan) for v, plan in schedules.items()}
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
        if (moves := moves_between(before, routes)) or saved:
            self._ledger.emit(events.PlanImproved(now, changed, moves, saved, for_request))

    def replan(self, vehicle: str) -> None:
        """Give a vehicle's route new times, easing the limits that it can no longer keep."""
        planner = self.planner
        planner.drafts.pop(vehicle, None)
        if vehicle in self.eased:
            self.restore_terms(vehicle)
        schedule, is_overloaded = planner.schedule(vehicle), False
        if schedule.breach is not None:
            self.eased.add(vehicle)
            is_overloaded = excuse(planner, vehicle)
            schedule = planner.schedule(vehicle)
        self.is_outdated |= is_overloaded != (vehicle in self._overloaded)
        self._follow(vehicle, schedule)

    def restore_terms(self, vehicle: str) -> None:
        """Give the planner a vehicle and the requests in its route as the state has them."""
        planner = self._planner
        self.eased.discard(vehicle)
        self._moved.add(vehicle)
        planner.amend_vehicle(as_planned(self._state.vehicles[vehicle]))
        planner.evaluator.exempt = {pair for pair in planner.evaluator.exempt if pair[1] != vehicle}
        for key in dict.fromkeys(stop.request for stop in planner.routes[vehicle]):
            self.put(key)

    def put(self, key: str) -> None:
        """Give the planner a request as the state has it, or else its legs."""
        record = self._state.requests[key]
        if record.is_split:
            if key in self._planner.requests:
                self._planner.remove(key)
            for leg in self._state.parts_of(key):
                self.put(leg.request.id)
            return
        aboard = self._state.vehicles[record.vehicle].aboard if record.vehicle else {}
        self._planner.put(held(record), record.status is not Status.PENDING, aboard.get(key))

    def is_bound_to(self, key: str, vehicle: str) -> bool:
        """Whether a vehicle has to go on to this request's stop before any other."""
        planner = self.planner
        return planner.situation(vehicle).locked and planner.routes[vehicle][0].request == key

    def take_out(self, key: str, vehicle: str) -> None:
        """Draft a vehicle's route without a request, which it is then not bound to drive to."""
        planner = self.planner
        if self.is_bound_to(key, vehicle):
            planner.locate(vehicle, replace(planner.situation(vehicle), locked=False))
        planner.assign(vehicle, without(planner.routes[vehicle], key))

    def judge(self, vehicle: str, *terms: Request) -> Judge:
        """By the true terms of the vehicle and of what it has, or by these in their place."""
        records, route = self._state.requests, self._planner.routes[vehicle]
        requests = {key: held(records[key]) for _, key in route}
        requests |= {r.id: held(records[r.id], r) if r.id in records else r for r in terms}
        return Judge(self.planner, as_planned(self._state.vehicles[vehicle]), requests)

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
        late = planner.evaluator.schedule(planner.vehicles[vehicle], later, planner.routes[vehicle])
        return schedule if late.breach or late.cost > schedule.cost + _ROUNDING else late

    def set_plan(self, vehicle: str, plan: tuple[PlannedStop, ...]) -> None:
        """`plan` starts from the vehicle's situation, so one under way may have to turn there."""
        record = self._state.vehicles[vehicle]
        if record.break_ordered:
            plan = (ordered_break(record, self._ledger.now), *plan)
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
        record, planner = self._state.vehicles[vehicle], self.planner
        if record.leg is None or not may_turn(self._state, record):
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


def route_of(plan: tuple[PlannedStop, ...]) -> Route:
    return tuple([Stop(stop.kind, stop.request) for stop in plan if stop.request is not None])


def traffic_of(state: ShiftState) -> Traffic:
    """The scenario's rush hours, with every change of pace that the dispatcher has made."""
    changes = [event for event in state.journal if isinstance(event, events.TrafficChanged)]
    ends = [change.at for change in changes[1:]] + [float("inf")]
    periods = [RushHour(c.at, end, c.speed) for c, end in zip(changes, ends, strict=False)]
    return Traffic([*state.scenario.travel.rush_hours, *periods])


def moves_between(before: dict[str, Route], after: dict[str, Route]) -> tuple[events.Move, ...]:
    holders = {stop.request: vehicle for vehicle, route in before.items() for stop in route}
    takers = {stop.request: vehicle for vehicle in before for stop in after[vehicle]}
    return tuple(
        events.Move(key, holders[key], vehicle)
        for key, vehicle in takers.items()
        if holders.get(key, vehicle) != vehicle
    )
