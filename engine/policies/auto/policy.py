"""Cheapest insertion and search, with each further method used only where it pays."""

from collections.abc import Callable, Sequence

from engine.model import Place, Request
from engine.policies.auto.improving import Improver
from engine.policies.auto.opening import Opening
from engine.policies.auto.patience import patient_start
from engine.policies.auto.roaming import Roaming
from engine.policies.base import Policy, Review
from engine.policies.outlook import Prospects, Weights
from engine.routing.planner import Planner
from engine.routing.schedule import Schedule

#: Above those of `opportunity`, since a patient fleet makes more of its later chances.
_WEIGHTS = Weights(position=0.2, ending=0.2, revenue=1.15)
#: Opportunity costs need so many requests to learn from, and so many open ones for each vehicle.
_FEWEST_SEEN, _LEAST_LOAD = 12, 0.25
#: With more open requests, anything beyond one insertion for each would stall the desk.
_MOST_OPEN = 3000


class Auto(Policy):
    leaves_at_once = False
    review_minutes = 0.25

    def __init__(self, planner: Planner, seed: int) -> None:
        super().__init__(planner, seed)
        self._improver = Improver(planner, self.random)
        self._opening = Opening(planner)
        self._roaming = Roaming(planner, self.posts)
        self._prospects = Prospects(planner, self.demand, _WEIGHTS)
        self._looks_ahead = False
        # The way to an end place already puts a price on where a route finishes.
        ends = [vehicle.end is not None for vehicle in planner.vehicles.values()]
        self._routes_are_open = 2 * sum(ends) < len(ends)
        self.repositions = self.settings.standby is not False
        # Where customers' time has a price, no delay is free.
        self.holds = planner.scenario.costs.customer_minute == 0

    def observe(self, request: Request) -> None:
        super().observe(request)
        self._improver.note_arrival(request.id)
        is_new = request.id in self.planner.undecided
        if is_new and self.settings.standby is None and self._has_time:
            self._roaming.note(request)

    def place(self, key: str, waiting: Sequence[str]) -> None:
        is_placed = self._insert(key)
        left_out = [other for other in reversed(waiting) if not self._insert(other)]
        if not is_placed and self._has_time:
            self._renew_prospects()
            self._improver.make_room(key, left_out)
        if not is_placed:
            self._opening.place_if_due(key)

    def review(self) -> Review | None:
        self._renew_prospects()
        return self._improver.review()

    def hold(self, vehicle: str, schedule: Schedule) -> float:
        return patient_start(self.planner, self.demand, schedule, self._prospects.typical_leg)

    def reposition(self, idle: Callable[[], list[str]]) -> dict[str, Place]:
        return super().reposition(idle) if self.settings.standby else self._roaming.moves(idle)

    @property
    def _has_time(self) -> bool:
        return len(self.planner.requests) <= _MOST_OPEN

    def _insert(self, key: str) -> bool:
        return self.take_if_it_pays(key, self.planner.cheapest(key))

    def _renew_prospects(self) -> None:
        planner = self.planner
        pays = (
            self._routes_are_open
            and self.demand.seen >= _FEWEST_SEEN
            and self.demand.per_minute(planner.now) > 0
            and _LEAST_LOAD * len(planner.vehicles) <= len(planner.requests)
            and self._has_time
        )
        if pays:
            self._prospects.renew()
        elif self._looks_ahead:
            planner.look_ahead(None)
        self._looks_ahead = pays
