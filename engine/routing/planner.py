"""The open requests and every vehicle's route, with the means to try changes on them."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from engine.model import Request, Route, Scenario, Vehicle, stops_of
from engine.routing.arrays import maker
from engine.routing.board import Board
from engine.routing.kernels import layout
from engine.routing.kernels.insertion import HUNT, VERDICT, judge_vehicles
from engine.routing.objective import Objective, Outlook
from engine.routing.schedule import Evaluator, Schedule
from engine.routing.situation import Situation
from engine.travel import DirectTravel, Traffic, Travel, TurningPoint

_Hunt = maker(HUNT)
_NO_VERDICTS = np.zeros(0, VERDICT)


class Insertion(NamedTuple):
    vehicle: str
    #: By the planner's objective.
    cost: float
    #: The vehicle's whole route afterwards.
    route: Route


class Scope(NamedTuple):
    """Which insertions to consider."""

    #: Only after all of a vehicle's other stops.
    at_end: bool = False
    #: Never with another rider on board.
    alone: bool = False
    #: Added to each vehicle's cost, in the order of `Planner.vehicles`; infinity rules it out.
    offsets: np.ndarray | None = None


ANYWHERE = Scope()


class Planner:
    """Changes made with `assign` are drafts, until the dispatcher commits or discards them."""

    def __init__(
        self,
        scenario: Scenario,
        travel: Travel,
        objective: Objective | None = None,
        traffic: Traffic | None = None,
    ) -> None:
        self.scenario = scenario
        self.travel = travel
        self.traffic = traffic or Traffic(scenario.travel.rush_hours)
        self.now = 0.0
        self.vehicles: dict[str, Vehicle] = {v.id: v for v in scenario.vehicles}
        self.requests: dict[str, Request] = {}
        #: The open requests that have not been accepted, oldest first.
        self.undecided: dict[str, None] = {}
        self.routes: dict[str, Route] = dict.fromkeys(self.vehicles, ())
        #: The routes that drafts have replaced.
        self.drafts: dict[str, Route] = {}
        self.evaluator = Evaluator(scenario, travel, self.traffic, self.requests)
        objective = objective or Objective(scenario.costs)
        self.board = Board(scenario, travel, self.traffic, self.evaluator.eligibility, objective)
        self._ids = list(self.vehicles)
        self._index = {key: index for index, key in enumerate(self._ids)}
        self._situations = {v.id: Situation.fresh(v) for v in scenario.vehicles}
        self._boarded: dict[str, float] = {}
        self._unsynced = set(self._ids)
        self._follows_drives = isinstance(travel, DirectTravel)
        self._driving = np.zeros(len(self._ids), bool)
        self._synced_at = -math.inf
        self._hunt = np.zeros(1, HUNT)
        self._no_offsets = np.zeros(len(self._ids))

    # What is so

    def put(self, request: Request, accepted: bool = False, boarded: float | None = None) -> None:
        """Add or update a request. `boarded` is when its pickup ended."""
        key = request.id
        if key in self.requests and boarded is None:
            self.board.mark_stale()
        self.requests[key] = request
        if accepted:
            self.undecided.pop(key, None)
        else:
            self.undecided[key] = None
        if boarded is not None:
            self._boarded[key] = boarded
        self.board.jobs.put(request, accepted, boarded)
        if (outlook := self.board.jobs.outlook) is not None and boarded is None:
            site = self.board.jobs.sites_of(key)[1]
            self.board.sites.records["remoteness"][site] = outlook.remoteness([request.last.place])[
                0
            ]

    def amend(self, request: Request) -> None:
        """Replace a request, leaving it as far along as it is."""
        self.put(request, request.id not in self.undecided, self._boarded.get(request.id))
        self._unsynced.update(self._ids)

    def accept(self, key: str) -> None:
        del self.undecided[key]
        self.board.jobs.accept(key)

    def remove(self, key: str) -> None:
        del self.requests[key]
        self.undecided.pop(key, None)
        self._boarded.pop(key, None)
        self.board.jobs.remove(key)

    def locate(self, vehicle: str, situation: Situation) -> None:
        self._situations[vehicle] = situation
        self._unsynced.add(vehicle)

    def serve_first_stop(self, vehicle: str, boarded: float | None) -> None:
        """`boarded` is when the stop ends, if it leaves its request on board."""
        key = self.routes[vehicle][0].request
        self.routes[vehicle] = self.routes[vehicle][1:]
        self._unsynced.add(vehicle)
        if boarded is None:
            self.remove(key)
        else:
            self._boarded[key] = boarded
            self.board.jobs.board(self.requests[key], boarded)

    def amend_vehicle(self, vehicle: Vehicle) -> None:
        """Change a vehicle's hours or break."""
        self.vehicles[vehicle.id] = vehicle
        self._unsynced.add(vehicle.id)

    def look_ahead(self, outlook: Outlook | None) -> None:
        """Price all places and undecided requests by an outlook, as it is now."""
        jobs, sites = self.board.jobs, self.board.sites
        jobs.outlook = outlook
        for key in self.undecided:
            jobs.put(self.requests[key], False, None)
        self.problem()
        remoteness = sites.records["remoteness"]
        remoteness[:] = 0.0
        if outlook is not None:
            ends = [jobs.sites_of(key)[1] for key in self.requests]
            places = [self.situation(vehicle).place for vehicle in self._ids]
            places += [sites.places[site] for site in ends]
            remoteness[[*range(len(self._ids)), *ends]] = outlook.remoteness(places)
        self.board.mark_stale()

    # Questions

    def situation(self, vehicle: str) -> Situation:
        """Where and when a vehicle can first follow a new plan, as of now."""
        situation = self._situations[vehicle]
        if situation.drive is not None:
            turn, time = self.turning_point(vehicle)
            return replace(situation, place=turn.place, time=time, drive=None)
        return replace(situation, time=self.now) if situation.time < self.now else situation

    def turning_point(self, vehicle: str) -> tuple[TurningPoint, float]:
        """For a vehicle that can be diverted: its next chance to turn, and when it is there."""
        situation, driver = self._situations[vehicle], self.vehicles[vehicle]
        assert situation.drive is not None
        origin, leave = situation.drive
        done = self.traffic.covered(leave, self.now) * driver.speed_factor
        turn = self.travel.turning_point(origin, situation.place, done, driver.profile)
        if turn.place is situation.place:
            return turn, situation.time
        if self._follows_drives:
            return turn, self.now
        return turn, max(self.now, self.traffic.arrival(leave, turn.minutes / driver.speed_factor))

    def schedule(self, vehicle: str, route: Route | None = None) -> Schedule:
        """Judge a route for a vehicle, by default its own, by the scenario's costs."""
        route = self.routes[vehicle] if route is None else route
        return self.evaluator.schedule(self.vehicles[vehicle], self.situation(vehicle), route)

    def cheapest(self, key: str, scope: Scope = ANYWHERE) -> Insertion | None:
        """The best insertion of a request that is in no route, whatever its revenue."""
        best = _Hunt(*self._judge(key, scope, _NO_VERDICTS).item())
        if best.vehicle == layout.NOWHERE:
            return None
        vehicle = self._ids[best.vehicle]
        return Insertion(vehicle, best.cost, self.route_with(key, vehicle, best.first, best.last))

    def verdicts(self, key: str, scope: Scope = ANYWHERE) -> np.ndarray:
        """For each vehicle its best insertion, or the rule that stops it."""
        verdicts = np.zeros(len(self._ids), VERDICT)
        self._judge(key, scope, verdicts)
        return verdicts

    def route_with(self, key: str, vehicle: str, first: int, last: int) -> Route:
        """A vehicle's route with a request's stops put after its `first` and `last` stops."""
        route, stops = self.routes[vehicle], stops_of(self.requests[key])
        return (*route[:first], *stops[:-1], *route[first:last], stops[-1], *route[last:])

    def prize(self, key: str) -> float:
        """The most that serving a request may cost, by the planner's objective."""
        return float(self.board.jobs.records["prize"][self.board.jobs.slots[key]])

    def route_costs(self) -> np.ndarray:
        """By the planner's objective, in the order of `vehicles`."""
        self.problem()
        return self.board.plan.routes["cost"].copy()

    def free_times(self) -> np.ndarray:
        """When each vehicle could at best be done with its stops, in the order of `vehicles`."""
        self.problem()
        plan = self.board.plan
        return plan.rows["depart"][np.arange(len(self._ids)), plan.routes["length"]]

    def unplaced(self, keys: Collection[str]) -> list[str]:
        placed = {stop.request for route in self.routes.values() for stop in route}
        return [key for key in keys if key not in placed]

    def index(self, vehicle: str) -> int:
        return self._index[vehicle]

    # Drafts

    def assign(self, vehicle: str, route: Route) -> None:
        self.drafts.setdefault(vehicle, self.routes[vehicle])
        self.routes[vehicle] = route
        self._unsynced.add(vehicle)

    def discard_drafts(self) -> None:
        self.routes.update(self.drafts)
        self._unsynced.update(self.drafts)
        self.drafts.clear()

    # The kernels

    def problem(self) -> layout.Problem:
        """The kernels' arrays as of now; `board.plan` goes with them."""
        moved_on, self._synced_at = self._synced_at != self.now, self.now
        if moved_on and not self._follows_drives:
            passed = np.flatnonzero(self._driving & (self.board.free_times < self.now))
            self._unsynced.update(self._ids[index] for index in passed)
        for vehicle in self._unsynced:
            index, situation = self._index[vehicle], self._situations[vehicle]
            if situation.drive is not None:
                if not self._follows_drives or situation.time <= self.now:
                    self._driving[index] = True
                    situation = self.situation(vehicle)
            else:
                self._driving[index] = False
            self.board.set_vehicle(index, self.vehicles[vehicle], situation)
            self.board.set_route(index, situation, self.routes[vehicle])
        if self._unsynced and (outlook := self.board.jobs.outlook) is not None:
            idle = [key for key in self._unsynced if not self.routes[key]]
            values = outlook.remoteness([self._situations[key].place for key in idle])
            self.board.sites.records["remoteness"][[self._index[key] for key in idle]] = values
        self._unsynced.clear()
        return self.board.problem_at(self.now, moved_on)

    def _judge(self, key: str, scope: Scope, verdicts: np.ndarray) -> np.void:
        problem = self.problem()
        self.board.sites.table_vehicles(self.board.jobs.sites_of(key))
        self._hunt[0] = _Hunt(
            job=self.board.jobs.slots[key],
            at_end=scope.at_end,
            alone=scope.alone,
            blink=0.0,
            chance=0,
            cost=math.inf,
            vehicle=layout.NOWHERE,
            first=0,
            last=0,
            rule=0,
        )
        offsets = self._no_offsets if scope.offsets is None else scope.offsets
        judge_vehicles(problem, self.board.plan, self._hunt, offsets, verdicts)
        return self._hunt[0]
