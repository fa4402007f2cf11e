"""The open requests, as the kernels' jobs and nodes."""

from collections.abc import Sequence

import numpy as np

from engine.model import DispatchSettings, Request, Route, Stop, StopKind, Task, Vehicle, stops_of
from engine.routing.arrays import grown, maker
from engine.routing.calls import earliest_start, limit
from engine.routing.eligibility import Eligibility, Needs
from engine.routing.kernels import layout
from engine.routing.kernels.rules import FOREVER
from engine.routing.kernels.walk import MUST_SERVE
from engine.routing.objective import Objective, Outlook
from engine.routing.sites import Sites

_Node = maker(layout.NODE)
_Job = maker(layout.JOB)

_MAIN_LOAD = 1
_LOAD_TOLERANCE = 1e-9


class Jobs:
    def __init__(
        self,
        vehicles: Sequence[Vehicle],
        sites: Sites,
        eligibility: Eligibility,
        objective: Objective,
        settings: DispatchSettings,
    ) -> None:
        self._vehicles = vehicles
        self._sites = sites
        self._eligibility = eligibility
        self._settings = settings
        self.objective = objective
        self.outlook: Outlook | None = None
        self.slots: dict[str, int] = {}
        self._vacant: list[int] = []
        self._stops: list[Stop] = []
        self._held_sites: dict[str, tuple[int, ...]] = {}
        self.records = np.zeros(0, layout.JOB)
        self.nodes = np.zeros(0, layout.NODE)
        self.loads = np.zeros((0, 2))
        self.room = np.array([[1.0, limit(v.capacity)] for v in vehicles]).reshape(-1, 2)
        self.room += _LOAD_TOLERANCE
        self._dimensions: dict[str, int] = {}
        self._needs: dict[Needs, int] = {}
        self.barred = np.zeros((0, len(vehicles)), np.int8)
        #: Whether any job so far has had a cost in time, or a rule that the rows cannot check.
        self.timed = self.intricate = False

    def put(self, request: Request, accepted: bool, boarded: float | None) -> None:
        """Add or update a request. `boarded` is when its pickup ended."""
        slot = self.slots.get(request.id)
        if slot is None:
            slot = self.slots[request.id] = self._vacant_slot()
        stops = stops_of(request)
        self._stops[2 * slot], self._stops[2 * slot + 1] = stops[0], stops[-1]
        previous = self._held_sites.get(request.id, ())
        sites = (self._sites.acquire(request.first.place), self._sites.acquire(request.last.place))
        self._held_sites[request.id] = sites
        for site in previous:
            self._sites.release(site)

        first, last, max_ride = request.first, request.last, limit(request.max_ride)
        shape = layout.VISIT if request.is_visit else layout.TRIP
        latest = limit(last.latest)
        if shape == layout.TRIP:
            # What the ride limit implies for each window lets the rows rule out much more.
            earliest = earliest_start(request)
            latest = min(latest, limit(first.latest) + first.service + max_ride)
            self.nodes[2 * slot] = self._node(first, sites[0], earliest, limit(first.latest), None)
        earliest = max(last.earliest, request.ready)
        self.nodes[2 * slot + 1] = self._node(last, sites[1], earliest, latest, request)
        self.records[slot] = _Job(
            shape=shape,
            needs=self._needs_row(request),
            max_ride=max_ride if shape == layout.TRIP else FOREVER,
            prize=MUST_SERVE if accepted else self._prize(request),
            accepted=accepted,
        )
        self._set_loads(slot, request)
        if boarded is not None:
            self.board(request, boarded)
        ordered = first.order is not None or last.order is not None
        self.intricate |= ordered or request.max_ride is not None

    def board(self, request: Request, boarded: float) -> None:
        """Once a ride has begun, its limit is a plain deadline."""
        slot = self.slots[request.id]
        self.records["shape"][slot] = layout.ABOARD
        if request.max_ride is not None:
            latest = min(limit(request.last.latest), boarded + request.max_ride)
            self.nodes["latest"][2 * slot + 1] = latest

    def accept(self, key: str) -> None:
        slot = self.slots[key]
        self.records["accepted"][slot] = True
        self.records["prize"][slot] = MUST_SERVE

    def remove(self, key: str) -> None:
        slot = self.slots.pop(key)
        self.records["shape"][slot] = layout.VACANT
        self._vacant.append(slot)
        for site in self._held_sites.pop(key):
            self._sites.release(site)

    def sites_of(self, key: str) -> tuple[int, ...]:
        return self._held_sites[key]

    def nodes_of(self, route: Route) -> list[int]:
        slots, stops = self.slots, self._stops
        return [
            node + 1 if stops[(node := 2 * slots[key]) + 1].kind is kind else node
            for kind, key in route
        ]

    def names(self) -> list[Stop]:
        """The stop that each node stands for now."""
        return self._stops.copy()

    def route_of(self, nodes: Sequence[int]) -> Route:
        return tuple(self._stops[node] for node in nodes)

    def _node(
        self, task: Task, site: int, earliest: float, latest: float, ends: Request | None
    ) -> tuple[float, ...]:
        """`ends` is the request whose waiting and lateness stop at this node."""
        costs, settings = self.objective.costs, self._settings
        is_shared = settings.shared_service or (settings.bundles and ends is None)
        minute_rate = late_rate = 0.0
        if ends is not None:
            minute_rate = costs.customer_minute
            if ends.due is not None and self.objective.in_money:
                late_rate = costs.late_minute if ends.late_cost is None else ends.late_cost
            self.timed |= minute_rate > 0 or late_rate > 0
        return _Node(
            site=site,
            earliest=earliest,
            latest=latest,
            service=task.service,
            least_service=0.0 if is_shared else task.service,
            order=layout.UNORDERED if task.order is None else task.order,
            minute_rate=minute_rate,
            ready=0.0 if ends is None else ends.ready,
            late_rate=late_rate,
            due=FOREVER if ends is None else limit(ends.due) - settings.buffer,
        )

    def _prize(self, request: Request) -> float:
        if request.revenue is None or not self.objective.in_money:
            return MUST_SERVE
        worth = request.revenue if self.outlook is None else self.outlook.worth(request)
        return min(worth, MUST_SERVE / 2)

    def _vacant_slot(self) -> int:
        if not self._vacant:
            known = len(self.records)
            size = known + max(8, known // 2)
            self.records, self.loads = grown(self.records, size), grown(self.loads, size)
            self.nodes = grown(self.nodes, 2 * size)
            self._stops += [Stop(StopKind.WAYPOINT, "")] * 2 * (size - known)
            self._vacant = list(range(size - 1, known - 1, -1))
        return self._vacant.pop()

    def _set_loads(self, slot: int, request: Request) -> None:
        for name, _ in request.named_loads:
            if name not in self._dimensions:
                self._add_dimension(name)
        loads = [0.0] * self.loads.shape[1]
        loads[layout.RIDERS] = 1.0 if request.exclusive else layout.ORDINARY_RIDER
        if not request.is_visit:
            loads[_MAIN_LOAD] = request.load
            for name, size in request.named_loads:
                loads[self._dimensions[name]] = size
        self.loads[slot] = loads

    def _add_dimension(self, name: str) -> None:
        dimension = self._dimensions[name] = self.loads.shape[1]
        self.loads = grown(self.loads, len(self.loads), dimension + 1)
        self.room = grown(self.room, len(self.room), dimension + 1)
        for index, vehicle in enumerate(self._vehicles):
            room = dict(vehicle.named_capacities).get(name, 0.0)
            self.room[index, dimension] = room + _LOAD_TOLERANCE

    def _needs_row(self, request: Request) -> int:
        needs = self._eligibility.needs(request)
        row = self._needs.get(needs)
        if row is None:
            row = self._needs[needs] = len(self._needs)
            if row == len(self.barred):
                self.barred = grown(self.barred, 2 * row + 1)
            self.barred[row] = [self._eligibility.rule(needs, v) for v in self._vehicles]
        return row
