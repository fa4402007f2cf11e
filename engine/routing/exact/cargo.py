"""The circuit model's rules on loads and on the order of stops, and the cost of its legs."""

import math

import numpy as np

from engine.routing.exact.network import boarding, start_of
from engine.routing.exact.tours import Expression, Link, Tours
from engine.routing.kernels import layout

#: The largest load of each dimension is about this many whole units.
_UNITS = 2**20


class Cargo:
    def __init__(self, tours: Tours) -> None:
        self._tours, self._case, self._model = tours, tours.case, tours.model
        self._loaded: dict[int, Expression] = {}
        #: If not, each load goes straight to its drop-off, and the arcs alone keep the rules.
        self._is_pooled = any(self._shares(a, b) for a, b, _ in tours.between_stops())
        if self._is_pooled:
            self._pair_stops()
            self._count_riders()
            for dimension in range(self._case.problem.loads.shape[1]):
                self._limit_load(dimension)
        self._keep_pinned_order()
        tours.costs += [self._cost(link) for link in tours.links]

    def is_loaded(self, link: Link) -> Expression:
        """A bool, or a variable where it depends on the rest of the route."""
        case, (tail, head, *_) = self._case, link.arc
        if head is None:
            return False
        if tail < 0:
            return bool(case.problem.vehicles["riders"][~tail])
        if boarding(case, tail) > 0 or boarding(case, head) < 0:
            return True
        return self._loaded.get(head, False)

    def _shares(self, tail: int, head: int) -> bool:
        if tail < 0:
            riders = self._case.problem.vehicles["riders"][~tail]
            return bool(riders + min(0, boarding(self._case, head)))
        has_rider = boarding(self._case, tail) > 0 or boarding(self._case, head) < 0
        return has_rider and tail >> 1 != head >> 1

    def _carry(self, starts: dict[int, int], steps: dict[int, int], most: int) -> dict:
        """An amount on reaching each node, to which each stop adds its step."""
        model, tours = self._model, self._tours
        amounts: dict[int, Expression] = {n: model.new_int_var(0, most, "") for n in tours.nodes}
        for tail, head, driven in tours.between_stops():
            brought = starts[~tail] if tail < 0 else amounts[tail] + steps.get(tail, 0)
            model.add(amounts[head] == brought).only_enforce_if(driven)
        return amounts

    def _pair_stops(self) -> None:
        """A drop-off comes after its pickup, in the same vehicle."""
        case, model, nodes = self._case, self._model, self._tours.nodes
        pickups = [node for node in nodes if node & 1 == 0]
        places = self._carry(dict.fromkeys(case.present, 0), dict.fromkeys(nodes, 1), len(nodes))
        for pickup in pickups:
            model.add(places[pickup] < places[pickup + 1])
        if len(self._tours.fleets) < len(case.present):
            drivers = self._carry({v: v for v in case.present}, {}, max(case.present))
            for pickup in pickups:
                model.add(drivers[pickup] == drivers[pickup + 1])
            for job, vehicle in case.owners.items():
                model.add(drivers[2 * job + 1] == vehicle)

    def _count_riders(self) -> None:
        case, model, nodes = self._case, self._model, self._tours.nodes
        records = case.problem.vehicles[list(case.present)]
        matters = (records["km_empty"] != records["km_loaded"]) | (records["rest_minutes"] > 0)
        if not matters.any():
            return
        starts = dict(zip(case.present, records["riders"].tolist(), strict=True))
        riders = self._carry(starts, {node: boarding(case, node) for node in nodes}, len(nodes))
        for node in nodes:
            loaded = self._loaded[node] = model.new_bool_var("")
            model.add(riders[node] > 0).only_enforce_if(loaded)
            model.add(riders[node] == 0).only_enforce_if(~loaded)

    def _limit_load(self, dimension: int) -> None:
        case, tours = self._case, self._tours
        loads, room = case.problem.loads[:, dimension], case.problem.room[:, dimension]
        jobs = list(tours.served)
        if loads[jobs].sum() <= room[list(case.present)].min() or not loads[jobs].any():
            return
        scale = _UNITS / 2 ** math.ceil(math.log2(loads[jobs].max()))
        sizes = {job: math.floor(loads[job] * scale) for job in jobs}
        starts = dict.fromkeys(case.present, 0)
        for job, vehicle in case.owners.items():
            starts[vehicle] += sizes[job] * (case.shape(job) == layout.ABOARD)
        total = sum(sizes.values())
        steps = {node: boarding(case, node) * sizes[node >> 1] for node in tours.nodes}
        carried = self._carry(starts, steps, total)
        for node in tours.nodes:
            if boarding(case, node) >= 0:
                for fleet, takes in tours.takers[node >> 1]:
                    most = math.floor(min(total, room[fleet.vehicles[0]] * scale))
                    self._model.add(carried[node] + sizes[node >> 1] <= most).only_enforce_if(takes)

    def _keep_pinned_order(self) -> None:
        model, nodes = self._model, self._tours.nodes
        orders = self._case.problem.nodes["order"]
        pinned = [node for node in nodes if orders[node] != layout.UNORDERED]
        if not pinned:
            return
        ranks = np.unique(orders[pinned], return_inverse=True)[1].tolist()
        highest: dict[int, Expression] = {n: model.new_int_var(0, max(ranks), "") for n in nodes}
        highest |= dict(zip(pinned, ranks, strict=True))
        highest |= {start_of(vehicle): 0 for vehicle in self._case.present}
        for tail, head, driven in self._tours.between_stops():
            model.add(highest[tail] <= highest[head]).only_enforce_if(driven)

    def _cost(self, link: Link) -> Expression:
        problem, arc, record = self._case.problem, link.arc, link.fleet.record
        cost = arc.km * record["km_empty"] + arc.minutes * record["driving_minute"]
        if arc.tail < 0:
            cost += problem.vehicles["opening_cost"][~arc.tail]
        if arc.head is None:
            cost += problem.sites["remoteness"][problem.nodes["site"][arc.tail]]
        surcharge = float(arc.km * (record["km_loaded"] - record["km_empty"]))
        loaded = surcharge != 0 and self.is_loaded(link)
        if isinstance(loaded, bool):
            return float(cost + surcharge * loaded) * link.driven
        both = self._model.new_bool_var("")
        self._model.add_min_equality(both, [link.driven, loaded])
        return float(cost) * link.driven + surcharge * both
