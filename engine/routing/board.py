"""The fleet and its routes as the kernels' arrays, kept in step piece by piece."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from engine.model import Route, Scenario, Vehicle
from engine.routing.arrays import grown, maker
from engine.routing.calls import deadline_of, limit
from engine.routing.eligibility import Eligibility
from engine.routing.jobs import Jobs
from engine.routing.kernels import layout
from engine.routing.kernels.routes import advance
from engine.routing.kernels.rules import FOREVER, TOLERANCE
from engine.routing.objective import Objective
from engine.routing.sites import Sites
from engine.routing.situation import Situation
from engine.travel import DirectTravel, Traffic, Travel

_Settings = maker(layout.SETTINGS)
#: The fields of a vehicle that change at every stop. The others, its terms, seldom do.
_PROGRESS = ["time", "served_here", "riders", "locked", "loading"]
_TERMS = [name for name in layout.VEHICLE.names or () if name not in _PROGRESS]
_Terms = maker(layout.VEHICLE[_TERMS])


class Board:
    def __init__(
        self,
        scenario: Scenario,
        travel: Travel,
        traffic: Traffic,
        eligibility: Eligibility,
        objective: Objective,
    ) -> None:
        vehicles = scenario.vehicles
        self._scenario = scenario
        self._travel = travel
        self._edges, self._speeds = np.array(traffic.edges), np.array(traffic.speeds)
        on_roads = scenario.travel.kind == "roads"
        profiles = [(v.profile or scenario.travel.profile) if on_roads else None for v in vehicles]
        self.sites = Sites(travel, profiles)
        dispatch = scenario.dispatch
        self.jobs = Jobs(vehicles, self.sites, eligibility, objective, dispatch)
        self._vehicles = np.zeros(len(vehicles), layout.VEHICLE)
        self._progress, self._terms = self._vehicles[_PROGRESS], self._vehicles[_TERMS]
        self._terms_basis: list[object] = [None] * len(vehicles)
        self._drives = np.zeros(len(vehicles), layout.DRIVE)
        self._settings = np.zeros(1, layout.SETTINGS)
        self._ends = [self._end_site(vehicle) for vehicle in vehicles]
        self._kinds = _kinds_of(vehicles)
        self._intricate = (
            dispatch.shared_service
            or dispatch.bundles
            or dispatch.overtime > 0
            or not traffic.is_steady
            or any(v.rest is not None or v.max_duration is not None for v in vehicles)
        )
        self._flags: tuple[bool, bool, float] | None = None
        self.plan = layout.empty_plan(len(vehicles), 16, 2)
        self._routes: list[Route] = [()] * len(vehicles)
        self._is_stale = True

    def _end_site(self, vehicle: Vehicle) -> int:
        return layout.NOWHERE if vehicle.end is None else self.sites.acquire(vehicle.end)

    @property
    def free_times(self) -> np.ndarray:
        return self._vehicles["time"]

    def set_vehicle(self, index: int, vehicle: Vehicle, situation: Situation) -> None:
        """On direct travel, a situation's drive is followed by the kernels from here on."""
        basis = (vehicle, situation.duty_start, situation.rested, situation.used, situation.home)
        if basis != self._terms_basis[index]:
            self._terms_basis[index] = basis
            self._set_terms(index, vehicle, situation)
        self._progress[index] = (
            -FOREVER if situation.drive else situation.time,
            situation.served_here,
            len(situation.aboard),
            situation.locked,
            situation.loading,
        )
        if situation.drive is None:
            self._drives["arrive"][index] = -FOREVER
        else:
            assert isinstance(self._travel, DirectTravel)
            origin, to = situation.drive.origin, situation.place
            ends = (*self._travel.vector(origin), *self._travel.vector(to))
            km = self._travel.leg(origin, to)[1]
            self._drives[index] = (*ends, km, situation.drive.leave, situation.time)

    def _set_terms(self, index: int, vehicle: Vehicle, situation: Situation) -> None:
        objective = self.jobs.objective
        costs, on_duty = objective.costs, situation.duty_start is not None
        factor = vehicle.cost_factor if objective.in_money else 1.0
        rest = None if situation.rested else vehicle.rest
        if rest is not None and situation.duty_start is not None:
            rest = rest if situation.duty_start < limit(rest.latest) - TOLERANCE else None
        overtime = self._scenario.dispatch.overtime
        self._terms[index] = _Terms(
            end=self._ends[index],
            profile=self.sites.profile_of[index],
            pace=1 / vehicle.speed_factor,
            km_empty=costs.km_empty * factor,
            km_loaded=costs.km_loaded * factor,
            driving_minute=costs.driving_minute * factor,
            opening_cost=vehicle.fixed_cost if objective.in_money and not situation.used else 0.0,
            deadline=deadline_of(vehicle, situation.duty_start, overtime),
            last_start=limit(vehicle.shift_end) if overtime else FOREVER,
            max_duration=FOREVER if on_duty else limit(vehicle.max_duration),
            rest_earliest=0.0 if rest is None else rest.earliest,
            rest_latest=FOREVER if rest is None else limit(rest.latest),
            rest_minutes=0.0 if rest is None else rest.minutes,
            kind=len(self._kinds) + index if on_duty else self._kinds[index],
            on_duty=on_duty,
            must_return=situation.used and vehicle.end is not None and not situation.home,
        )

    def set_route(self, index: int, situation: Situation, route: Route) -> None:
        if route is not self._routes[index]:
            self._routes[index] = route
            self.make_room(len(route))
            self.plan.rows["node"][index, 1 : len(route) + 1] = self.jobs.nodes_of(route)
            self.plan.routes["length"][index] = len(route)
        self.plan.routes["stale"][index] = True
        next_sites = []
        if self.sites.geometry == layout.TABLE:
            next_sites = [
                int(self.jobs.nodes["site"][node]) for node in self.jobs.nodes_of(route[:1])
            ]
            next_sites += [site for site in [self._ends[index]] if site != layout.NOWHERE]
        self.sites.move_vehicle(index, situation.place, next_sites)
        self._is_stale = True

    def make_room(self, length: int) -> None:
        _, width, dimensions = self.plan.carried.shape
        if length + 4 > width or dimensions < self.jobs.loads.shape[1]:
            width = max(width, length + length // 2 + 4)
            self.plan = widened(self.plan, width, self.jobs.loads.shape[1])
            self.plan.routes["stale"] = True
            self._is_stale = True

    def problem_at(self, now: float, moved_on: bool) -> layout.Problem:
        """The arrays, with every route refreshed that needs it."""
        jobs, sites = self.jobs, self.sites
        sites.table_new()
        self.make_room(0)
        self._check_flags()
        problem = layout.Problem(
            self._settings,
            sites.records,
            sites.legs,
            self._edges,
            self._speeds,
            jobs.nodes,
            jobs.records,
            jobs.loads,
            self._vehicles,
            jobs.room,
            jobs.barred,
        )
        if self._is_stale or moved_on:
            advance(problem, self.plan, self._drives, now)
            self._is_stale = False
        return problem

    def mark_stale(self) -> None:
        self.plan.routes["stale"] = True
        self._is_stale = True

    def _check_flags(self) -> None:
        finish_rate = self.jobs.objective.finish_minute
        flags = (self.jobs.timed or finish_rate > 0, self.jobs.intricate, finish_rate)
        if flags == self._flags:
            return
        self._flags = flags
        dispatch = self._scenario.dispatch
        self._settings[0] = _Settings(
            geometry=self.sites.geometry,
            minutes_per_km=self.sites.minutes_per_km,
            finish_rate=finish_rate,
            least_slowness=1 / self._speeds.max(),
            steady=len(self._speeds) == 1 and self._speeds[0] == 1,
            metric=self._scenario.travel.kind != "matrix",
            timed=flags[0],
            intricate=self._intricate or self.jobs.intricate,
            shared_service=dispatch.shared_service,
            break_loaded=dispatch.break_loaded,
            bundles=dispatch.bundles,
        )
        self.mark_stale()


def widened(plan: layout.Plan, width: int, dimensions: int) -> layout.Plan:
    """A copy with room for longer routes, or for more load dimensions."""
    vehicles = len(plan.routes)
    scratch = layout.empty_plan(0, width, dimensions)
    return scratch._replace(
        routes=plan.routes.copy(),
        rows=grown(plan.rows[:, :width], vehicles, width),
        carried=grown(plan.carried[:, :width], vehicles, width, dimensions),
    )


def _kinds_of(vehicles: Sequence[Vehicle]) -> list[int]:
    kinds: dict[Vehicle, int] = {}
    unnamed = (replace(vehicle, id="", driver="", phone="") for vehicle in vehicles)
    return [kinds.setdefault(vehicle, len(kinds)) for vehicle in unnamed]
