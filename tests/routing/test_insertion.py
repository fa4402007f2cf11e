import math

import pytest
from msgspec.structs import replace

from engine.routing.kernels.rules import Rule
from engine.routing.planner import Planner
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Mode
from engine.shift.ledger import Ledger
from engine.travel import open_travel
from tests.routing.random_cases import random_scenario


def cheapest_by_brute_force(planner, key, vehicle):
    before = planner.schedule(vehicle)
    situation, length = planner.situation(vehicle), len(planner.routes[vehicle])
    best = math.inf
    for first in range(situation.locked, length + 1):
        for last in range(first, first + 1 if planner.requests[key].is_visit else length + 1):
            after = planner.schedule(vehicle, planner.route_with(key, vehicle, first, last))
            if after.breach is None:
                best = min(best, after.cost - before.cost)
    return best


def assert_verdicts_equal_brute_force(planner, key):
    costs = []
    for vehicle, verdict in zip(planner.vehicles, planner.verdicts(key), strict=True):
        expected = cheapest_by_brute_force(planner, key, vehicle)
        assert (verdict["rule"] == Rule.NONE) == (expected < math.inf), (key, vehicle)
        assert verdict["cost"] == pytest.approx(expected, abs=1e-5), (key, vehicle)
        costs.append(expected)
    best = planner.cheapest(key)
    assert (best.cost if best else math.inf) == pytest.approx(min(costs), abs=1e-5)
    return best


@pytest.mark.parametrize("block", range(10))
def test_compiled_insertion_equals_brute_force_with_the_plain_evaluator(block):
    for seed in range(block * 80, (block + 1) * 80):
        scenario = random_scenario(seed, requests=10, vehicles=2)
        planner = Planner(scenario, open_travel(scenario))
        for request in scenario.requests:
            planner.put(request)
            print("seed", seed, request.id)
            if best := assert_verdicts_equal_brute_force(planner, request.id):
                planner.assign(best.vehicle, best.route)


def test_they_stay_equal_with_vehicles_under_way_and_loads_on_board():
    for seed in range(250):
        scenario = random_scenario(seed, requests=16, vehicles=2)
        # `insert` ranks by the plain costs, where `auto` adds what it expects of the future.
        scenario = replace(scenario, dispatch=replace(scenario.dispatch, policy="insert"))
        known, probes = scenario.requests[:12], scenario.requests[12:]
        dispatcher = Dispatcher(Ledger.opening(scenario, Mode.AUTO), open_travel(scenario), known)
        for minute, probe in zip((25.3, 47.1, 68.7, 90.2), probes, strict=True):
            print("seed", seed, minute)
            dispatcher.run_until(minute)
            planner = dispatcher.fleet.planner
            planner.put(probe)
            assert_verdicts_equal_brute_force(planner, probe.id)
            planner.remove(probe.id)
