"""The one definition of whether a route is feasible, what it costs and when it is driven."""

import copy
from collections.abc import Mapping

from msgspec import Struct

from engine.model import PlannedStop, Request, Route, Scenario, StopKind, Vehicle
from engine.routing import calls as build
from engine.routing import couriers
from engine.routing.calls import limit
from engine.routing.eligibility import Eligibility
from engine.routing.kernels.rules import FOREVER, TOLERANCE, Rule
from engine.routing.situation import Situation
from engine.routing.timing import Breach, Call, Timer, finish_of
from engine.travel import Traffic, Travel


class Schedule(Struct, frozen=True, gc=False):
    plan: tuple[PlannedStop, ...]
    #: Of all that is still to be driven and served, the way to the end place included.
    cost: float
    km: float
    #: The first rule broken. The plan then has the times at which it could be driven anyway.
    breach: Breach | None = None


class Evaluator:
    def __init__(
        self, scenario: Scenario, travel: Travel, traffic: Traffic, requests: Mapping[str, Request]
    ) -> None:
        self.costs = scenario.costs
        self.settings = scenario.dispatch
        self.travel = travel
        self.traffic = traffic
        self.eligibility = Eligibility(scenario.zones, travel)
        self._has_zones = bool(scenario.zones)
        self._requests = requests
        self._timer = Timer(traffic)
        #: An empty vehicle with time in hand waits at its next stop, and not where it is.
        self.leaves_at_once = False
        #: More work may come, so a vehicle that runs out of it rests, and goes home only when due.
        self.lingers = False
        #: Requests already promised to a vehicle that a later change of zones would forbid.
        self.exempt: set[tuple[str, str]] = set()

    def judging(self, requests: Mapping[str, Request]) -> "Evaluator":
        """A twin that goes by other terms of the requests, and exempts none."""
        twin = copy.copy(self)
        twin._requests, twin.exempt = requests, set()
        return twin

    def schedule(self, vehicle: Vehicle, start: Situation, route: Route) -> Schedule:
        calls = build.calls_of(route, vehicle, start, self._requests, self.travel)
        if not calls:
            return Schedule(self._plan(vehicle, start, self._linger(vehicle, start, [])), 0.0, 0.0)
        mixed = self._bundle(vehicle, start, calls) if self.settings.bundles else None
        if self.settings.overtime:
            couriers.allow_overtime(calls, vehicle, start, self._requests, self.settings.overtime)
        if self.settings.shared_service:
            build.share_service(calls, start.served_here)
        calls, leave, time_breach = self._time(vehicle, start, calls)
        breach = (
            self._eligibility_breach(vehicle, route)
            or build.load_breach(route, vehicle, start, self._requests)
            or build.order_breach(route, self._requests)
            or mixed
            or time_breach
        )
        cost = self._cost(vehicle, calls) + (0.0 if start.used else vehicle.fixed_cost)
        km = sum([call.km for call in calls])
        if time_breach is None:
            if calls[-1].waited > 0:
                self._timer.wait_empty(calls, leave, _longest_duty(vehicle, start))
            calls = self._linger(vehicle, start, calls)
        return Schedule(self._plan(vehicle, start, calls), cost, km, breach)

    def _bundle(self, vehicle: Vehicle, start: Situation, calls: list[Call]) -> Breach | None:
        breaches = couriers.gather(calls, start, self._requests)
        return next((b for b in breaches if (b.request, vehicle.id) not in self.exempt), None)

    def _eligibility_breach(self, vehicle: Vehicle, route: Route) -> Breach | None:
        for _, key in route:
            request = self._requests[key]
            if self._has_zones or request.skills or request.vehicle is not None:
                rule = self.eligibility.suitability(self.eligibility.needs(request), vehicle)
                if rule and (key, vehicle.id) not in self.exempt:
                    return Breach(rule, key)
        return None

    def _time(
        self, vehicle: Vehicle, start: Situation, calls: list[Call]
    ) -> tuple[list[Call], float, Breach | None]:
        """The timed calls, with a break if one is owed, and the earliest time to set off."""
        longest = _longest_duty(vehicle, start)
        breach = self._timer.time(calls, start.time, longest)
        if breach or not _owes_break(vehicle, start):
            return calls, start.time, breach
        assert vehicle.rest is not None
        latest = limit(vehicle.rest.latest)
        if finish_of(calls) <= latest + TOLERANCE:
            return calls, start.time, None

        variants = build.with_break(calls, vehicle.rest, start.place, self.settings.break_loaded)
        ways = [(variant, start.time) for variant in variants]
        if start.duty_start is None:
            ways.append((calls, max(latest, start.time)))  # A duty that begins later owes none.
        ways = [(way, leave) for way, leave in ways if not self._timer.time(way, leave, longest)]
        if not ways:
            self._timer.time(calls, start.time, longest)
            return calls, start.time, Breach(Rule.BREAK)

        def merit(way: tuple[list[Call], float]) -> tuple[float, float, int]:
            return round(self._cost(vehicle, way[0]), 9), finish_of(way[0]), len(way[0])

        return *min(ways, key=merit), None

    def _cost(self, vehicle: Vehicle, calls: list[Call]) -> float:
        """Also notes on each call until when it can be put off for nothing."""
        costs, buffer = self.costs, self.settings.buffer
        driving = waiting = 0.0
        for call in calls:
            driving += call.km * (costs.km_loaded if call.loaded else costs.km_empty)
            driving += call.driving * costs.driving_minute
            if call.request is None:
                continue
            request = self._requests[call.request]
            if call.kind is StopKind.PICKUP and request.dropoff is not None:
                continue
            waiting += costs.customer_minute * (call.begin - request.ready)
            if request.due is not None:
                rate = costs.late_minute if request.late_cost is None else request.late_cost
                waiting += rate * max(0.0, call.begin - request.due + buffer)
            call.free_until = 0.0 if costs.customer_minute else limit(request.due) - buffer
        return driving * vehicle.cost_factor + waiting

    def _linger(self, vehicle: Vehicle, start: Situation, calls: list[Call]) -> list[Call]:
        """After the last stop, fit in a break that later work would need, and go home late."""
        if not self.lingers or start.home or (vehicle.rest is None and vehicle.end is None):
            return calls
        work, duty_start = calls[:-1], start.duty_start
        if duty_start is None:
            if not work:
                return calls
            duty_start = self.traffic.departure(work[0].begin, work[0].minutes)
        place, free = (work[-1].place, finish_of(work)) if work else (start.place, start.time)
        end = build.end_call(place, vehicle, duty_start, self.travel)
        rest = vehicle.rest
        has_rested = start.rested or any(call.kind is StopKind.BREAK for call in work)
        if rest is not None and not has_rested and duty_start < limit(rest.latest) - TOLERANCE:
            pause = build.break_call(rest, place)
            pause.begin = max(free, rest.earliest)
            home_again = self.traffic.arrival(finish_of([pause]), end.minutes)
            if pause.begin <= pause.latest < end.latest and home_again <= end.latest:
                work.append(pause)
            else:
                end.latest = min(end.latest, pause.latest)
        if not calls or vehicle.end is None or end.latest >= FOREVER:
            return work
        end.begin = max(end.latest, calls[-1].begin)
        return [*work, end]

    def _plan(
        self, vehicle: Vehicle, start: Situation, calls: list[Call]
    ) -> tuple[PlannedStop, ...]:
        plan: list[PlannedStop] = []
        free = start.time
        for call in calls:
            if call.kind is StopKind.END and vehicle.end is None:
                break
            leave, arrive = free, self.traffic.arrival(free, call.minutes)
            if arrive < call.begin and self._waits_before_leaving(vehicle, start, call, not plan):
                leave = max(free, self.traffic.departure(call.begin, call.minutes))
                arrive = call.begin
            free = call.begin + call.service
            place = call.place if call.request is None else None
            plan.append(
                PlannedStop(
                    call.kind, call.request, leave, arrive, call.begin, free, call.km, place
                )
            )
        return tuple(plan)

    def _waits_before_leaving(
        self, vehicle: Vehicle, start: Situation, call: Call, is_first: bool
    ) -> bool:
        if call.kind is StopKind.END:
            return True
        if is_first and start.duty_start is None and (vehicle.rest or vehicle.max_duration):
            return True  # Setting off starts the duty.
        return not (call.loaded or self.leaves_at_once or (is_first and start.moving))


def _longest_duty(vehicle: Vehicle, start: Situation) -> float:
    """Once a duty has begun, its limit is a plain deadline instead."""
    return limit(vehicle.max_duration) if start.duty_start is None else FOREVER


def _owes_break(vehicle: Vehicle, start: Situation) -> bool:
    if vehicle.rest is None or start.rested:
        return False
    duty_start = start.time if start.duty_start is None else start.duty_start
    return duty_start < limit(vehicle.rest.latest) - TOLERANCE
