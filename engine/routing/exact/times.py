"""The circuit model's rules and costs of time.

Times are whole ticks, always rounded in a route's favour, and legs take as long as in the lightest
traffic. So the model loses no feasible route and overprices none.
"""

import math
from collections import defaultdict

from engine.routing.exact.cargo import Cargo
from engine.routing.exact.clock import Clock
from engine.routing.exact.network import Fleet, start_of
from engine.routing.exact.tours import Expression, Link, Tours
from engine.routing.kernels.rules import FOREVER, TOLERANCE


class Times:
    def __init__(self, tours: Tours, cargo: Cargo) -> None:
        self._tours, self._cargo, self._model = tours, cargo, tours.model
        self._problem = problem = tours.case.problem
        self._settings = problem.settings[0]
        vehicles, nodes = problem.vehicles[list(tours.case.present)], tours.nodes
        self._clock = Clock(tours)

        self._begin = {node: self._window(node) for node in nodes}
        self._free = {node: self._begin[node] + length for node, length in self._services().items()}
        for vehicle, record in zip(tours.case.present, vehicles, strict=True):
            self._free[start_of(vehicle)] = self._clock.moment(self._clock.floor(record["time"]))
        #: When the route is over, by its last node.
        self._finish: dict[int, Expression] = defaultdict(self._clock.moment)
        for link in tours.links:
            self._drive(link)
        for fleet in tours.fleets:
            self._limit_hours(fleet)
        for job in tours.served:
            self._limit_ride(job)
            self._price_delay(job)
        self._price_finish()

        timed = problem.nodes[list(nodes)]
        rate = (timed["minute_rate"] + timed["late_rate"]).sum()
        rate += self._settings["finish_rate"] * len(vehicles)
        #: The most by which ticks make a plan seem cheaper than it is.
        self.rounding = float(rate * (3 * len(nodes) + 3) / self._clock.per_minute)

    def _window(self, node: int) -> Expression:
        soonest = min((link.arc.soonest for link in self._tours.entering[node]), default=0.0)
        return self._clock.moment(
            self._clock.floor(soonest), self._clock.ceiling(self._problem.nodes["latest"][node])
        )

    def _services(self) -> dict[int, Expression]:
        model, problem, tours = self._model, self._problem, self._tours
        lengths = {node: self._clock.length(problem.nodes["service"][node]) for node in tours.nodes}
        if not self._settings["shared_service"]:
            return lengths
        given = {
            v: self._clock.length(problem.vehicles["served_here"][v]) for v in tours.case.present
        }
        most = max([*lengths.values(), *given.values()])
        before = {node: model.new_int_var(0, most, "") for node in tours.nodes}
        after = {node: model.new_int_var(0, most, "") for node in tours.nodes}
        for node in tours.nodes:
            model.add_max_equality(after[node], [before[node], lengths[node]])
            for _, arc, driven in tours.entering[node]:
                longest = given[~arc.tail] if arc.tail < 0 else after[arc.tail]
                model.add(before[node] == (0 if arc.minutes else longest)).only_enforce_if(driven)
        return {node: after[node] - before[node] for node in tours.nodes}

    def _leg(self, link: Link) -> int:
        """A shared service is a difference of rounded times, and so can be a tick too long."""
        return self._clock.length(link.arc.minutes) - int(self._settings["shared_service"])

    def _reached(self, link: Link) -> Expression:
        return self._finish[link.arc.tail] if link.arc.head is None else self._begin[link.arc.head]

    def _drive(self, link: Link) -> None:
        arrival = self._free[link.arc.tail] + self._leg(link)
        self._model.add(self._reached(link) >= arrival).only_enforce_if(link.driven)

    def _limit_hours(self, fleet: Fleet) -> None:
        """A vehicle with a limit on its duty, or a break to take, is a fleet by itself."""
        model, record = self._model, fleet.record
        links = [link for link in self._tours.links if link.fleet is fleet]
        leave = self._free[start_of(fleet.vehicles[0])]
        limits = [self._clock.ceiling(record["deadline"])] if record["deadline"] < FOREVER else []
        if record["max_duration"] < FOREVER:
            limits.append(leave + self._clock.length(record["max_duration"] + 2 * TOLERANCE) + 1)
        for link in links:
            for limit in limits if link.arc.head is None else ():
                model.add(self._reached(link) <= limit).only_enforce_if(link.driven)
        if record["rest_latest"] < FOREVER:
            self._take_break(fleet, links)

    def _take_break(self, fleet: Fleet, links: list[Link]) -> None:
        """Before or after one leg, unless the duty ends before the break is due or starts after."""
        model, record = self._model, fleet.record
        latest = self._clock.ceiling(record["rest_latest"])
        begin = self._clock.moment(self._clock.floor(record["rest_earliest"]), latest)
        end = begin + self._clock.length(record["rest_minutes"])
        is_done_early, leaves_late = model.new_bool_var(""), model.new_bool_var("")
        leave, late = self._free[start_of(fleet.vehicles[0])], record["rest_latest"] - TOLERANCE
        model.add(not record["on_duty"] and leave >= self._clock.floor(late)).only_enforce_if(
            leaves_late
        )
        ways = [self._tours.idle[fleet.vehicles[0]], is_done_early, leaves_late]
        for link in links:
            free, reached, leg = self._free[link.arc.tail], self._reached(link), self._leg(link)
            if link.arc.head is None:
                model.add(reached <= latest).only_enforce_if([link.driven, is_done_early])
            loaded = not self._settings["break_loaded"] and self._cargo.is_loaded(link)
            if loaded is True:
                continue
            for before, after in [(min(0, leg), max(0, leg)), (leg, 0)]:
                ways.append(rests := model.new_bool_var(""))
                model.add_implication(rests, link.driven)
                model.add(loaded == 0).only_enforce_if(rests)
                model.add(begin >= free + before).only_enforce_if(rests)
                model.add(reached >= end + after).only_enforce_if(rests)
        model.add_exactly_one(ways)

    def _limit_ride(self, job: int) -> None:
        longest = self._problem.jobs["max_ride"][job]
        if longest < FOREVER and 2 * job in self._free:
            ride = self._begin[2 * job + 1] - self._free[2 * job]
            most = self._clock.length(longest + 2 * TOLERANCE) + 3
            self._model.add(ride <= most).only_enforce_if(self._tours.served[job])

    def _price_delay(self, job: int) -> None:
        model, tours, last = self._model, self._tours, 2 * job + 1
        node, served = self._problem.nodes[last], tours.served[job]
        for rate, since in ((node["minute_rate"], node["ready"]), (node["late_rate"], node["due"])):
            if not rate or since >= self._clock.origin + self._clock.span:
                continue
            delay, free_until = (
                self._clock.moment(),
                math.ceil((since - self._clock.origin) * self._clock.per_minute),
            )
            model.add(delay >= self._begin[last] - max(0, free_until)).only_enforce_if(served)
            # This follows from the rest, but gives the linear relaxation a far better bound.
            least = [
                max(0, self._clock.floor(soonest) - max(0, free_until)) * driven
                for soonest, driven in self._soonest_ends(job)
            ]
            model.add(delay >= sum(least))
            tours.costs.append(float(rate / self._clock.per_minute) * delay)
            tours.costs.append(float(rate * max(0.0, self._clock.origin - since)) * served)

    def _soonest_ends(self, job: int) -> list[tuple[float, Expression]]:
        """For each way to reach a job's first stop, when its last can begin at best."""
        entering, first = self._tours.entering, self._tours.case.nodes_of([job])[0]
        between = 0.0
        if first & 1 == 0:
            between = min((link.arc.minutes for link in entering[first + 1]), default=0.0)
            between += self._problem.nodes["least_service"][first]
        return [(link.arc.soonest + between, link.driven) for link in entering[first]]

    def _price_finish(self) -> None:
        rate = float(self._settings["finish_rate"])
        for link in self._tours.entering[None] if rate else ():
            finish = self._clock.moment()
            self._model.add(finish >= self._reached(link)).only_enforce_if(link.driven)
            self._tours.costs.append(rate / self._clock.per_minute * finish)
            self._tours.costs.append(rate * self._clock.origin * link.driven)
