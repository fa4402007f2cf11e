from collections import Counter

import pytest
from msgspec.structs import replace

from engine.model import Status, stops_of
from engine.routing.optimise import optimise
from engine.routing.search import Search
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Mode
from engine.shift.ledger import Ledger
from engine.studies.solve import solve
from engine.travel import open_travel
from tests.routing.line import at, day, planner_of, trip, van
from tests.routing.random_cases import random_scenario


def merit(planner, routes):
    """Lower is better. By the plain evaluator, which must find no rule broken."""
    schedules = [planner.schedule(vehicle, route) for vehicle, route in routes.items()]
    assert not any(schedule.breach for schedule in schedules)
    served = {stop.request for route in routes.values() for stop in route}
    lost = [request.revenue for key, request in planner.requests.items() if key not in served]
    return lost.count(None), sum(s.cost for s in schedules) + sum(filter(None, lost))


def assert_sound_and_no_worse(planner, changes):
    """Returns whether the changes are a gain."""
    routes = planner.routes | changes
    stops = Counter(stop for route in routes.values() for stop in route)
    assert set(stops.values()) <= {1}
    for vehicle, route in routes.items():
        situation, before = planner.situation(vehicle), planner.routes[vehicle]
        assert all(stop in stops for stop in before if stop.request not in planner.undecided)
        assert not situation.locked or route[:1] == before[:1]
        for key in {stop.request for stop in route} | set(situation.aboard):
            due = stops_of(planner.requests[key])[key in situation.aboard :]
            assert tuple(stop for stop in route if stop.request == key) == due
    (unserved, cost), was = merit(planner, routes), merit(planner, planner.routes)
    assert (unserved, cost - 1e-6) <= was
    return (unserved, cost + 1e-6) < was


def half_planned(scenario):
    planner = planner_of(scenario)
    for request in scenario.requests[::2]:
        if best := planner.cheapest(request.id):
            planner.assign(best.vehicle, best.route)
            planner.accept(request.id)
    planner.drafts.clear()
    return planner


def searched(planner, seed):
    search = Search(planner, planner.unplaced(planner.requests), seed=seed)
    search.fill()
    search.anneal(150, hot=1.0, cold=0.05)
    return search.changes()


def test_the_search_never_worsens_or_breaks_a_plan():
    gains = 0
    for seed in range(300):
        print("seed", seed)
        planner = half_planned(random_scenario(seed, requests=36 if seed % 5 == 0 else 12))
        gains += assert_sound_and_no_worse(planner, searched(planner, seed))
    assert gains > 200


def test_nor_does_it_with_vehicles_under_way_and_loads_on_board():
    gains = 0
    for seed in range(150):
        scenario = random_scenario(seed, requests=20)
        scenario = replace(scenario, dispatch=replace(scenario.dispatch, policy="insert"))
        ledger = Ledger.opening(scenario, Mode.AUTO)
        dispatcher = Dispatcher(ledger, open_travel(scenario), scenario.requests)
        for minute in (33.3, 61.7, 90.2):
            print("seed", seed, minute)
            dispatcher.run_until(minute)
            planner = dispatcher.fleet.planner
            gains += assert_sound_and_no_worse(planner, searched(planner, seed))
    assert gains > 50


@pytest.mark.parametrize(
    ("requests", "vehicles", "seconds", "seeds"),
    [(10, 3, 0.02, range(30)), (20, 3, 1.0, [1, 2]), (400, 40, 0.3, range(4))],
)
def test_nor_does_it_on_two_threads(requests, vehicles, seconds, seeds):
    for seed in seeds:
        print("seed", seed)
        planner = half_planned(random_scenario(seed, requests, vehicles, span=200))
        before, offered = dict(planner.routes), planner.unplaced(planner.requests)
        changes = optimise(planner, offered, seconds=seconds, threads=2, seed=seed)
        assert planner.routes == before
        assert_sound_and_no_worse(planner, changes)


@pytest.mark.parametrize(("fixed_cost", "used"), [(15, 2), (17, 1)])
def test_a_fixed_cost_above_the_detour_saves_a_vehicle(fixed_cost, used):
    fleet = [van("A", 0, fixed_cost=fixed_cost), van("B", 20, fixed_cost=fixed_cost)]
    state = solve(day(fleet, [trip("a", 1, 2), trip("b", 19, 18)]), seconds=0.02)
    assert len({record.vehicle for record in state.requests.values()}) == used


def test_a_vehicle_makes_several_trips_from_its_depot():
    work = [trip(f"to {km}", 0, km) for km in (3, -3, 4, -4)]
    state = solve(day([van(capacity=2, end=at(0), shift_end=16)], work), seconds=0.02)
    assert {record.status for record in state.requests.values()} == {Status.SERVED}
