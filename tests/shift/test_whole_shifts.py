import pytest
from msgspec.structs import replace

from engine.model import Status
from engine.policies.catalogue import DESCRIPTIONS
from engine.studies.simulate import simulate
from engine.studies.solve import solve
from tests.routing.random_cases import random_scenario
from tests.shift.audit import audit


def with_dispatch(scenario, **changes):
    return replace(scenario, dispatch=replace(scenario.dispatch, **changes))


@pytest.mark.parametrize("policy", DESCRIPTIONS)
def test_every_policy_keeps_every_rule_in_any_mix(policy):
    for seed in range(300 if policy in ("auto", "insert") else 40):
        print("seed", seed)
        scenario = random_scenario(seed, requests=14, vehicles=3, span=150)
        scenario = with_dispatch(scenario, policy=policy, standby=seed % 3 == 0 or None)
        state = simulate(scenario, seed=seed)
        audit(scenario, state)
        assert state.closed


def test_a_request_with_no_revenue_is_rejected_only_if_it_does_not_fit():
    for seed in range(150):
        scenario = random_scenario(seed, requests=25, vehicles=2, without=["revenue"])
        state = simulate(with_dispatch(scenario, policy="insert"))
        reasons = [r.reason for r in state.requests.values() if r.status is Status.REJECTED]
        assert not any("policy" in reason for reason in reasons), seed


def test_solve_keeps_every_rule_in_any_mix():
    for seed in range(120):
        print("seed", seed)
        scenario = random_scenario(seed, requests=14, vehicles=3, span=150)
        audit(scenario, solve(scenario, seconds=0.01, seed=seed), live=False)


def test_a_seed_fixes_the_shift():
    scenario = random_scenario(5, requests=40, vehicles=4, kind="plane")
    assert simulate(scenario, seed=3).past == simulate(scenario, seed=3).past


@pytest.mark.parametrize("run", [simulate, solve])
def test_an_empty_fleet_rejects_everything_and_says_why(run):
    state = run(random_scenario(1, vehicles=0))
    assert {record.reason for record in state.requests.values()} == {"The fleet has no vehicles"}
