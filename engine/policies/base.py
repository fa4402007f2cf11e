"""What the dispatcher asks of a policy."""

import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from engine.model import Place, Request, Route, Scenario
from engine.policies.demand import Demand
from engine.policies.posts import Posts
from engine.routing.objective import Objective
from engine.routing.planner import ANYWHERE, Insertion, Planner
from engine.routing.schedule import Schedule

#: Work that may run on another thread, and gives better routes for some vehicles.
Review = Callable[[], dict[str, Route]]


class Policy(ABC):
    """A policy sees the fleet through the planner, and acts by drafting routes in it."""

    #: It gives its answer at once, even where the customer would wait for one.
    answers_at_once = False
    #: An empty vehicle with time in hand waits at its next stop, and not where it is.
    leaves_at_once = True
    #: Minutes between reviews of a plan that has changed; `None` is never.
    review_minutes: float | None = None
    #: Where in a route it looks for room, so that the reason for a rejection is true of it.
    scope = ANYWHERE
    #: In Auto, requests wait for `play_round`, and `place` gets only those that can wait no more.
    pools = False

    def __init__(self, planner: Planner, seed: int) -> None:
        self.planner = planner
        self.settings = planner.scenario.dispatch
        self.random = random.Random(seed)
        self.demand = Demand()
        self.posts = Posts(planner, self.demand)
        #: Whether `reposition` and `hold` are to be asked.
        self.repositions = bool(self.settings.standby)
        self.holds = False

    @staticmethod
    def objective(scenario: Scenario) -> Objective:
        return Objective(scenario.costs)

    def observe(self, request: Request) -> None:
        """Told of each request as it becomes known, whoever is to decide on it."""
        self.demand.add(request)

    @abstractmethod
    def place(self, key: str, waiting: Sequence[str]) -> None:
        """Draft routes that serve a request, or leave it out to reject it.

        `waiting` are earlier requests, oldest first, that are undecided and in no route; they may
        be placed too. An undecided request may also be taken out of its route.
        """

    def pooled_until(self, request: Request) -> float:
        """How late, in Auto, it may answer a request that has no `respond_by`."""
        return 0.0

    def play_round(self, pool: Sequence[str]) -> list[str]:
        """Draft routes for some of these requests, and return those that are given out for good.

        Any other in a draft only draws its vehicle to the site, and is in the next round again.
        """
        return []

    def reposition(self, idle: Callable[[], list[str]]) -> dict[str, Place]:
        """Where some of the idle vehicles should go. Listing them takes time, hence the call."""
        return self.posts.spread(idle)

    def hold(self, vehicle: str, schedule: Schedule) -> float:
        """The earliest time at which an empty vehicle should set off on its schedule."""
        return self.planner.now

    def review(self) -> Review | None:
        """Prepare a search for better routes. It must not touch the planner when it is run."""
        return None

    def take_if_it_pays(self, key: str, insertion: Insertion | None) -> bool:
        if insertion is None or insertion.cost > self.planner.prize(key):
            return False
        self.planner.assign(insertion.vehicle, insertion.route)
        return True
