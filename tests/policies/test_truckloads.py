import pytest
from msgspec.structs import replace

from engine.model import Costs
from engine.routing.exact import best_routes
from engine.routing.planner import Planner
from engine.routing.search import Search
from engine.studies.simulate import simulate
from engine.travel import open_travel
from tests.policies.shifts import bundled, on_a_line, played, served_by, trip, van
from tests.shift.audit import audit

EMPTY_KM = Costs(km_loaded=0.0)


def cost(policy, *overrides):
    return played("truckloads", policy, "demand.count=400", *overrides).figures.cost


def test_more_freedom_to_plan_costs_less():
    assert cost("append") > max(cost("insert"), cost("resequence"))
    assert min(cost("insert"), cost("resequence")) > 1.05 * cost("reoptimize")
    assert cost("insert") > 1.05 * cost("opportunity")
    assert cost("opportunity") > cost("auto")


def test_advance_notice_saves_a_fleet_wide_policy_money():
    assert cost("reoptimize", "demand.notice=[0, 200]") < 0.97 * cost("reoptimize")


@pytest.mark.parametrize("policy", ["append", "insert", "resequence", "reoptimize", "auto"])
def test_a_load_is_rejected_if_getting_to_it_costs_more_than_it_earns(policy):
    loads = [trip("far", -30, -40, revenue=10), trip("near", 5, 15, revenue=10, received=1)]
    state = on_a_line([van("A", 0)], loads, EMPTY_KM, policy=policy)
    assert served_by(state) == {"far": None, "near": "A"}


@pytest.mark.parametrize(("policy", "taker"), [("append", None), ("insert", "A"), ("auto", "A")])
def test_an_undecided_load_is_tried_again_when_another_leads_to_it(policy, taker):
    loads = [
        trip("far", 30, 40, revenue=10, respond_by=20),
        trip("link", 0, 28, revenue=28, received=5),
    ]
    assert served_by(on_a_line([van("A", 0)], loads, EMPTY_KM, policy=policy))["far"] == taker


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("policy", ["resequence", "reoptimize"])
@pytest.mark.parametrize(("respond_by", "kept"), [(5, "rich"), (None, "poor")])
def test_a_tentative_load_gives_way_to_a_better_one_and_an_accepted_one_never(
    policy, exact, respond_by, kept
):
    loads = [
        trip("poor", 10, 20, latest=12, revenue=15, respond_by=respond_by),
        trip("rich", -10, -90, latest=14, revenue=80, received=1),
    ]
    state = on_a_line([van("A", 0, capacity=1)], loads, EMPTY_KM, policy=policy, exact=exact)
    assert [key for key, taker in served_by(state).items() if taker] == [kept]


@pytest.mark.parametrize("policy", ["resequence", "reoptimize", "opportunity"])
def test_the_exact_model_plays_a_shift_within_the_rules(policy):
    small = ("demand.count=10", "fleet.count=2", "demand.per_hour=1", "demand.response=[0, 50]")
    scenario = bundled("truckloads", policy, "dispatch.exact=true", *small)
    state = simulate(scenario)
    audit(scenario, state)
    assert state.figures.served > 0


@pytest.mark.parametrize("seed", range(5))
def test_the_search_finds_the_proven_optimum_of_a_small_fleet(seed):
    scenario = bundled("truckloads", "reoptimize", "demand.count=7", "fleet.count=3", seed=seed)

    def cost_of(solve):
        planner = Planner(scenario, open_travel(scenario))
        for request in scenario.requests:
            planner.put(replace(request, received=0.0))
        for vehicle, route in solve(planner, list(planner.requests)).items():
            planner.assign(vehicle, route)
        lost = sum(planner.requests[key].revenue for key in planner.unplaced(planner.requests))
        return lost + sum(planner.schedule(vehicle).cost for vehicle in planner.vehicles)

    def searched(planner, keys):
        search = Search(planner, keys, seed=seed)
        search.fill()
        search.anneal(1000, hot=0.5, cold=0.05)
        return search.changes()

    def solved(planner, keys):
        exact = best_routes(planner, keys, seconds=20, repeatable=True)
        assert exact.proven
        return exact.changes

    assert cost_of(searched) == pytest.approx(cost_of(solved), rel=1e-3)
