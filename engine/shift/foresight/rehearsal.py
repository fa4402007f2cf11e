"""A light simulator: cheapest insertion where it pays, with no search and no diversion."""

import copy
from collections.abc import Sequence

from msgspec.structs import replace

from engine.model import PlannedStop, Route, StopKind
from engine.policies.foresight.futures import Future
from engine.policies.foresight.weighing import Outcome
from engine.routing.planner import Planner
from engine.routing.situation import Situation

#: A vehicle, and its whole route with the offered request.
Way = tuple[str, Route]


class Rehearsal:
    """Made on the engine thread, where it only copies. It can then be played on any other."""

    def __init__(
        self, planner: Planner, vehicles: Sequence[str], key: str, ways: Sequence[Way]
    ) -> None:
        """Only `vehicles` take part. The request `key` is left out of their routes."""
        self._key, self._ways, self._now = key, ways, planner.now
        self._scenario = replace(
            planner.scenario, vehicles=tuple(planner.vehicles[v] for v in vehicles)
        )
        self._travel, self._traffic = planner.travel, planner.traffic
        self._starts = {vehicle: planner.situation(vehicle) for vehicle in vehicles}
        self._routes = {
            vehicle: tuple(stop for stop in planner.routes[vehicle] if stop.request != key)
            for vehicle in vehicles
        }
        keys = [key, *(stop.request for route in self._routes.values() for stop in route)]
        self._requests = {each: planner.requests[each] for each in keys}
        self._boarded = {k: at for start in self._starts.values() for k, at in start.aboard.items()}
        self._exempt = copy.copy(planner.evaluator.exempt)
        self._closed = copy.copy(planner.evaluator.eligibility.closed)
        self._stage: _Stage | None = None

    def play(self, future: Future) -> list[Outcome]:
        self._stage = stage = self._stage or self._set_stage()
        for request in future:
            stage.planner.put(request)
        outcomes = [stage.play(future, self._key, way) for way in (None, *self._ways)]
        for request in future:
            stage.planner.remove(request.id)
        return outcomes

    def _set_stage(self) -> "_Stage":
        planner = Planner(self._scenario, self._travel, traffic=self._traffic)
        planner.now = self._now
        planner.evaluator.lingers, planner.evaluator.exempt = True, self._exempt
        planner.evaluator.eligibility.closed.update(self._closed)
        for key, request in self._requests.items():
            planner.put(request, True, self._boarded.get(key))
        return _Stage(planner, self._starts, self._routes)


class _Stage:
    """A planner that is put back as it was after each play."""

    def __init__(
        self, planner: Planner, starts: dict[str, Situation], routes: dict[str, Route]
    ) -> None:
        self.planner = planner
        self._now, self._starts, self._routes = planner.now, starts, routes
        self._loaded: list[str] = []
        self._reset()
        self._first_plans = {vehicle: planner.schedule(vehicle).plan for vehicle in starts}

    def play(self, future: Future, key: str, way: Way | None) -> Outcome:
        """Routes change only by insertion, so the sum of what each adds is the whole cost."""
        planner, plans = self.planner, self._first_plans.copy()
        cost, rejected, dropoff_at = 0.0, 0, None

        def follow(vehicle: str, route: Route) -> None:
            nonlocal dropoff_at
            planner.assign(vehicle, route)
            plans[vehicle] = plan = planner.schedule(vehicle).plan
            dropoff_at = next((s.begin for s in reversed(plan) if s.request == key), dropoff_at)

        if way is not None:
            follow(*way)
        for request in future:
            for vehicle, plan in plans.items():
                if plan and plan[0].leave < request.received:
                    plans[vehicle] = self._drive(vehicle, plan, request.received)
            planner.now = request.received
            best = planner.cheapest(request.id)
            if best is None or (request.revenue is not None and best.cost > request.revenue):
                cost, rejected = cost + (request.revenue or 0.0), rejected + 1
            else:
                cost += best.cost
                follow(best.vehicle, best.route)
        self._reset()
        return Outcome(cost, rejected, dropoff_at)

    def _drive(
        self, vehicle: str, plan: tuple[PlannedStop, ...], until: float
    ) -> tuple[PlannedStop, ...]:
        """Serve each stop that the vehicle sets off for by then, and return the others."""
        planner = self.planner
        at, route = planner.situation(vehicle), planner.routes[vehicle]
        while plan and plan[0].leave < until:
            at = self._after(at, plan[0])
            route, plan = route[plan[0].request is not None :], plan[1:]
        planner.locate(vehicle, at)
        planner.assign(vehicle, route)
        return plan

    def _after(self, at: Situation, stop: PlannedStop) -> Situation:
        duty_start = stop.leave if at.duty_start is None else at.duty_start
        if (key := stop.request) is None:
            rested, home = at.rested or stop.kind is StopKind.BREAK, stop.kind is StopKind.END
            place = stop.place or at.place
            return Situation(place, stop.finish, at.aboard, duty_start, rested, at.used, home=home)
        request = self.planner.requests[key]
        if stop.kind is StopKind.PICKUP and not request.is_visit:
            place, aboard = request.first.place, {**at.aboard, key: stop.finish}
            self.planner.board.jobs.board(request, stop.finish)
            self._loaded.append(key)
        else:
            place = request.last.place
            aboard = {other: since for other, since in at.aboard.items() if other != key}
        return Situation(place, stop.finish, aboard, duty_start, at.rested, True)

    def _reset(self) -> None:
        planner = self.planner
        planner.now = self._now
        while self._loaded:
            planner.put(planner.requests[self._loaded.pop()], True)
        for vehicle, start in self._starts.items():
            planner.locate(vehicle, start)
            planner.assign(vehicle, self._routes[vehicle])
