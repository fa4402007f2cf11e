"""Standby posts, where being nearer to the next request is worth the drive."""

from collections.abc import Callable

from engine.model import Place, Request
from engine.policies.posts import Posts
from engine.routing.calls import limit
from engine.routing.kernels.rules import Rule
from engine.routing.planner import Insertion, Planner

#: The running means follow about so many requests.
_MEMORY = 100
#: Fewer requests than this say too little about where the next will be.
_FEWEST_SEEN = 12
#: Of a sheet that arrives at one instant, so many are enough; each takes an insertion.
_MOST_AT_ONCE = 36
#: A request with no revenue that is missed counts like this many of its trips.
_TRIPS_A_MISS = 30
#: No posts are kept where driving costs this many times what haste is worth.
_DEAR_DRIVING = 5.0
#: A vehicle that cannot be turned is lost on its way, so this share of the fleet must be idle.
_SLACK_FLEET = 0.25
#: A vehicle far from its post also leaves a gap for others to cover, so it goes sooner.
_EAGERNESS = 2.0


class Roaming:
    """Driving `d` minutes to a post costs `driving · d`. It spares the next request all but the
    post's radius of them, each worth `driving + haste`. So it pays beyond
    `1 + driving / haste` radii.
    """

    def __init__(self, planner: Planner, posts: Posts) -> None:
        self._planner = planner
        self._posts = posts
        self._seen = 0
        self._instant, self._seen_before_it = planner.now, 0
        #: What it is worth to reach a request a minute sooner, and what a minute of driving costs.
        self._haste = self._driving = 0.0

    def note(self, request: Request) -> None:
        """Learn from a new request, before it is in any route."""
        planner, costs = self._planner, self._planner.scenario.costs
        if planner.now != self._instant:
            self._instant, self._seen_before_it = planner.now, self._seen
        if self._seen - self._seen_before_it >= _MOST_AT_ONCE:
            return
        origin = request.first.place
        if request.is_visit:
            origin = next((vehicle.start for vehicle in planner.vehicles.values()), origin)
        minutes, km = planner.travel.leg(origin, request.last.place)
        if not 0 < minutes < float("inf"):
            minutes, km = 1.0, planner.scenario.travel.speed_kmh / 60
        driving = costs.driving_minute + costs.km_empty * km / minutes
        if (insertion := planner.cheapest(request.id)) is not None:
            haste = self._cost_of_waiting(request, insertion)
        elif (reach := self._reach(request)) <= 0 or not self._was_out_of_reach(request):
            haste = 0.0
        elif request.revenue is None:
            haste = _TRIPS_A_MISS * (driving or 1.0)
        else:
            haste = request.revenue / max(reach, minutes)
        self._seen += 1
        share = 1 / min(self._seen, _MEMORY)
        self._haste += share * (haste - self._haste)
        self._driving += share * (driving - self._driving)

    def moves(self, idle: Callable[[], list[str]]) -> dict[str, Place]:
        if self._seen < _FEWEST_SEEN or self._driving >= _DEAR_DRIVING * self._haste:
            self._posts.give_up()
            return {}
        leeway = (1 + self._driving / self._haste) / _EAGERNESS
        return self._posts.spread(lambda: self._spare(idle()), leeway)

    def _spare(self, idle: list[str]) -> list[str]:
        scenario = self._planner.scenario
        can_turn = scenario.dispatch.divert and scenario.travel.kind != "matrix"
        return idle if can_turn or len(idle) >= _SLACK_FLEET * len(scenario.vehicles) else []

    def _cost_of_waiting(self, request: Request, insertion: Insertion) -> float:
        """For each minute; nothing if it was booked so early that the vehicle is there in time."""
        costs = self._planner.scenario.costs
        is_wanted_now = request.first.earliest <= request.received
        if request.due is None and (is_wanted_now or not costs.customer_minute):
            return costs.customer_minute
        plan = self._planner.schedule(insertion.vehicle, insertion.route).plan
        begins = [stop.begin for stop in plan if stop.request == request.id]
        if begins[0] <= request.ready:
            return 0.0
        # Lateness behind a vehicle's other work is chosen to save driving; no post would cure it.
        is_busy = bool(self._planner.routes[insertion.vehicle])
        if request.due is None or begins[-1] <= request.due or is_busy:
            return costs.customer_minute
        late_cost = costs.late_minute if request.late_cost is None else request.late_cost
        return costs.customer_minute + late_cost

    def _reach(self, request: Request) -> float:
        """The minutes that a vehicle has to get to the first stop."""
        first, last = request.first, request.last
        latest = limit(first.latest)
        if not request.is_visit:
            direct = first.service + self._planner.travel.leg(first.place, last.place)[0]
            latest = min(latest, limit(last.latest) - direct)
        return latest - self._planner.now if latest >= request.ready else 0.0

    def _was_out_of_reach(self, request: Request) -> bool:
        """Whether a vehicle with no work could not get there in time."""
        planner = self._planner
        rules = planner.verdicts(request.id)["rule"].tolist()
        return any(
            rule in (Rule.PICKUP_WINDOW, Rule.DROPOFF_WINDOW)
            and not planner.routes[key]
            and vehicle.shift_start <= planner.now
            and (vehicle.shift_end is None or planner.now < vehicle.shift_end)
            for (key, vehicle), rule in zip(planner.vehicles.items(), rules, strict=True)
        )
