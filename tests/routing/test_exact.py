import math
import random
from itertools import combinations, product

import numpy as np
import pytest

from engine.model import (
    Costs,
    Place,
    Request,
    Scenario,
    StopKind,
    Task,
    TravelSettings,
    Vehicle,
    stops_of,
)
from engine.routing.exact import best_routes, enumeration
from engine.routing.objective import Objective
from engine.routing.planner import Planner
from engine.routing.search import Search
from engine.routing.situation import Situation
from engine.travel import open_travel
from tests.routing.random_cases import random_scenario

CLOSE = {"rel": 1e-6, "abs": 2e-3}


@pytest.fixture(params=["enumeration", "circuit"])
def method(request, monkeypatch):
    """Tiny cases are enumerated, unless that is ruled out."""
    if request.param == "circuit":
        monkeypatch.setattr(enumeration, "suits", lambda case: False)


def planner_of(scenario, objective=None):
    planner = Planner(scenario, open_travel(scenario), objective)
    for request in scenario.requests:
        planner.put(request)
    return planner


def under_way(scenario):
    """Half of the requests are accepted, and each vehicle has made a stop and is locked on one."""
    planner = planner_of(scenario)
    for request in scenario.requests[::2]:
        if best := planner.cheapest(request.id):
            planner.assign(best.vehicle, best.route)
            planner.accept(request.id)
    for vehicle, route in planner.routes.items():
        plan = planner.schedule(vehicle).plan
        if len(route) > 1 and plan[0].kind is StopKind.PICKUP:
            stop, request = plan[0], planner.requests[plan[0].request]
            if not request.is_visit:
                situation = Situation(
                    request.first.place,
                    stop.finish,
                    {request.id: stop.finish},
                    duty_start=stop.leave,
                    used=True,
                    locked=not scenario.dispatch.divert,
                    served_here=request.first.service,
                )
                if planner.evaluator.schedule(
                    planner.vehicles[vehicle], situation, route[1:]
                ).breach:
                    continue
                planner.put(request, accepted=True, boarded=stop.finish)
                planner.locate(vehicle, situation)
                planner.assign(vehicle, route[1:])
    return planner


def score(planner, changes):
    """By the plain evaluator: the unserved among those with no revenue, and the cost."""
    routes = planner.routes | changes
    stops = [stop for route in routes.values() for stop in route]
    assert len(stops) == len(set(stops))
    schedules = [planner.schedule(vehicle, route) for vehicle, route in routes.items()]
    assert not any(schedule.breach for schedule in schedules)
    unserved, forgone = left_out(planner, {stop.request for stop in stops})
    return unserved, forgone + sum(schedule.cost for schedule in schedules)


def left_out(planner, served):
    left = [request for key, request in planner.requests.items() if key not in served]
    if any(request.id not in planner.undecided for request in left):
        return math.inf, math.inf
    return sum(r.revenue is None for r in left), sum(r.revenue or 0.0 for r in left)


def orders(queues):
    if not any(queues):
        yield ()
    for at, queue in enumerate(queues):
        if queue:
            for rest in orders([*queues[:at], queue[1:], *queues[at + 1 :]]):
                yield (queue[0], *rest)


def cheapest_order(planner, vehicle, keys):
    situation = planner.situation(vehicle)
    aboard = {key for other in planner.vehicles for key in planner.situation(other).aboard}
    if aboard & set(keys) != set(situation.aboard):
        return math.inf
    queues = [stops_of(planner.requests[key])[key in aboard :] for key in keys]
    head = planner.routes[vehicle][: situation.locked]
    routes = (route for route in orders(queues) if route[: len(head)] == head)
    schedules = (planner.schedule(vehicle, route) for route in routes)
    return min((s.cost for s in schedules if s.breach is None), default=math.inf)


def brute_force(planner):
    keys = list(planner.requests)
    costs = {
        (vehicle, share): cheapest_order(planner, vehicle, share)
        for vehicle in planner.vehicles
        for size in range(len(keys) + 1)
        for share in combinations(keys, size)
    }
    scores = []
    for takers in product([None, *planner.vehicles], repeat=len(keys)):
        taker = dict(zip(keys, takers, strict=True))
        unserved, cost = left_out(planner, {key for key in keys if taker[key]})
        cost += sum(costs[v, tuple(k for k in keys if taker[k] == v)] for v in planner.vehicles)
        if cost < math.inf:
            scores.append((unserved, cost))
    return min(scores)


def truckloads(seed, jobs, trucks):
    chance = random.Random(seed)

    def place():
        return Place(x=chance.uniform(0, 100), y=chance.uniform(0, 100))

    requests = []
    for number in range(jobs):
        a, b = place(), place()
        km = math.hypot(a.x - b.x, a.y - b.y)
        terms = {"due": km + chance.uniform(0, 400), "late_cost": 0.002 * km, "revenue": km}
        requests.append(Request(f"r{number}", Task(a), Task(b), **terms))
    fleet = tuple(Vehicle(f"v{number}", place(), capacity=1.0) for number in range(trucks))
    costs = Costs(km_empty=1.0, km_loaded=0.0)
    return Scenario("Truckloads", TravelSettings("plane", 60.0), fleet, tuple(requests), costs)


@pytest.mark.parametrize("start", [planner_of, under_way])
def test_the_proven_routes_equal_brute_force_on_any_mix_of_rules(method, start):
    for seed in range(40):
        planner = start(random_scenario(seed, requests=3, vehicles=2, span=40))
        exact = best_routes(planner, planner.requests, seconds=60)
        assert exact.proven, seed
        assert score(planner, exact.changes) == pytest.approx(brute_force(planner), **CLOSE), seed


@pytest.mark.parametrize("seed", range(60))
def test_the_search_reaches_the_proven_optimum_on_small_cases(seed):
    planner = planner_of(random_scenario(seed, requests=5, vehicles=3))
    exact = best_routes(planner, planner.requests, seconds=60)
    search = Search(planner, planner.requests, seed=seed)
    search.fill()
    search.anneal(3000, 1.0, 0.01)
    assert exact.proven
    assert score(planner, search.changes()) == pytest.approx(score(planner, exact.changes), **CLOSE)


@pytest.mark.parametrize("seed", range(3))
def test_the_search_reaches_the_proven_optimum_on_truckloads(seed):
    planner = planner_of(truckloads(seed, jobs=12, trucks=5))
    exact = best_routes(planner, planner.requests, seconds=60)
    search = Search(planner, planner.requests, growth=24)
    search.fill()
    search.anneal(10_000, 1.0, 0.01)
    assert exact.proven
    assert score(planner, search.changes()) == pytest.approx(score(planner, exact.changes), **CLOSE)


def test_a_policy_s_objective_counts_and_not_the_scenario_s(method):
    here, there = Place(x=0.0, y=0.0), Place(x=10.0, y=0.0)
    fleet = (Vehicle("near", here), Vehicle("fast", Place(x=-2.0, y=0.0), speed_factor=2.0))
    job = Request("job", Task(here), Task(there))
    scenario = Scenario("", TravelSettings("plane", 60.0), fleet, (job,))
    soonest = Objective(Costs(km_empty=0.0, km_loaded=0.0), finish_minute=1.0, in_money=False)
    for objective, taker in ((None, "near"), (soonest, "fast")):
        exact = best_routes(planner_of(scenario, objective), ["job"], seconds=60)
        assert exact == ({taker: stops_of(job)}, True)


def test_a_window_missed_by_less_than_a_tick_is_not_let_through(method):
    """In so long a day, a tick is far longer than the first service."""
    start, far = Place(x=0.0, y=0.0), Place(x=1e5, y=0.0)
    first = Request("first", Task(start, latest=0.0, service=1e-5), None)
    second = Request("second", Task(far, latest=1e5), None)
    fleet = (Vehicle("van", start),)
    planner = planner_of(Scenario("", TravelSettings("plane", 60.0), fleet, (first, second)))
    assert best_routes(planner, planner.requests, seconds=60) == ({"van": stops_of(first)}, True)


class FearOfTheEast:
    def remoteness(self, places):
        return np.array([2.0 * place.x for place in places])

    def worth(self, request):
        return 1.5 * request.revenue


def test_circuits_agree_with_enumeration_on_an_outlook_and_a_price_for_finishing(monkeypatch):
    for seed in range(25):
        scenario = random_scenario(seed, 4, 3, kind="plane", without=["rush hours"], span=40)
        costs = []
        for enumerates in (True, False):
            monkeypatch.setattr(enumeration, "suits", lambda case, answer=enumerates: answer)
            planner = planner_of(scenario, Objective(scenario.costs, finish_minute=0.3))
            planner.look_ahead(FearOfTheEast())
            exact = best_routes(planner, planner.requests, seconds=60)
            for vehicle, route in exact.changes.items():
                planner.assign(vehicle, route)
            forgone = sum(map(planner.prize, planner.unplaced(planner.requests)))
            costs.append(planner.route_costs().sum() + forgone)
            assert exact.proven, seed
        assert costs[0] == pytest.approx(costs[1], rel=0, abs=2e-3), seed


def queued(scenario, count):
    """The first requests are accepted and dealt out in turn, however badly that suits them."""
    planner, vehicles = planner_of(scenario), scenario.vehicles
    for number, request in enumerate(scenario.requests[:count]):
        vehicle = vehicles[number % len(vehicles)].id
        planner.assign(vehicle, planner.routes[vehicle] + stops_of(request))
        planner.accept(request.id)
    return planner


def test_only_the_last_jobs_of_the_named_vehicles_move(method):
    planner = queued(truckloads(1, jobs=13, trucks=3), 12)
    before = dict(planner.routes)
    exact = best_routes(planner, ["r12"], seconds=60, most_jobs=5, vehicles=["v0", "v2"])
    assert exact.proven and planner.routes == before
    assert set(exact.changes) == {"v0", "v2"}
    assert all(route[:4] == before[vehicle][:4] for vehicle, route in exact.changes.items())
    assert score(planner, exact.changes) < score(planner, {})


@pytest.mark.parametrize("seconds", [0.0, 0.02])
def test_a_run_cut_short_is_repeatable_and_no_worse_but_claims_no_proof(seconds):
    planner = queued(truckloads(2, jobs=20, trucks=2), 16)
    first, second = (
        best_routes(planner, planner.requests, seconds=seconds, repeatable=True) for _ in range(2)
    )
    assert first == second and not first.proven
    assert score(planner, first.changes) <= score(planner, {})


def test_like_vehicles_keep_their_routes_when_nothing_is_gained(method):
    loads = truckloads(3, jobs=4, trucks=0).requests
    fleet = tuple(Vehicle(f"v{n}", Place(x=50.0, y=50.0), capacity=1.0) for n in range(4))
    costs = Costs(km_empty=0.2, km_loaded=0.0, customer_minute=0.05)
    planner = planner_of(Scenario("", TravelSettings("plane", 60.0), fleet, loads, costs))
    for vehicle, route in best_routes(planner, planner.requests, seconds=60).changes.items():
        planner.assign(vehicle, route)
    assert sum(map(bool, planner.routes.values())) > 1
    assert best_routes(planner, planner.requests, seconds=60) == ({}, True)


@pytest.mark.parametrize(("jobs", "trucks"), [(0, 2), (3, 0)])
def test_no_work_or_no_fleet_changes_nothing(method, jobs, trucks):
    planner = planner_of(truckloads(0, jobs, trucks))
    assert best_routes(planner, planner.requests, seconds=60) == ({}, True)
