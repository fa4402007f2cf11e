import pytest
from msgspec.structs import replace

from engine.model import Costs
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Mode
from engine.shift.ledger import Ledger
from engine.studies.simulate import simulate
from engine.travel import open_travel
from tests.policies.shifts import bundled, on_a_line, played, served_by, trip, van
from tests.routing.random_cases import random_scenario
from tests.shift.audit import audit

SHORT = "demand.count=150"
CASES = {
    "truckloads": lambda: bundled("truckloads", "auto", SHORT, "demand.response=[0, 50]"),
    "posts": lambda: bundled("priority", "auto", SHORT),
    "mixed": lambda: random_scenario(8, requests=60, vehicles=5, span=300),
}


def events_before(scenario, minute):
    ledger = Ledger.opening(scenario, Mode.AUTO)
    Dispatcher(ledger, open_travel(scenario), scenario.requests).run_until(minute)
    return ledger.unsaved


@pytest.mark.parametrize("case", CASES)
def test_cutting_off_the_later_requests_leaves_the_earlier_shift_unchanged(case):
    scenario = CASES[case]()
    times = sorted(request.received for request in scenario.requests)
    cut = times[2 * len(times) // 3]
    earlier = tuple(request for request in scenario.requests if request.received <= cut)
    whole = events_before(scenario, cut)
    assert len(whole) > len(earlier) < len(times)
    assert events_before(replace(scenario, requests=earlier), cut) == whole


def test_a_long_busy_shift_keeps_every_rule_in_any_mix():
    for seed in range(40):
        print("seed", seed)
        scenario = random_scenario(seed, requests=50, vehicles=5, span=400)
        audit(scenario, simulate(scenario, seed=seed))


@pytest.mark.parametrize(("policy", "takers"), [("insert", ["A", None]), ("auto", ["B", "A"])])
def test_an_accepted_request_is_moved_to_make_room_for_another(policy, takers):
    requests = [trip("first", 8, 9, latest=15), trip("second", -10, -11, latest=12)]
    state = on_a_line([van("A", 0), van("B", 20)], requests, policy=policy)
    assert list(served_by(state).values()) == takers


def test_a_request_with_no_revenue_is_served_however_dear():
    assert served_by(on_a_line([van("A", 0)], [trip("R", 9000, 9001)])) == {"R": "A"}


@pytest.mark.parametrize(("min_gain", "taker"), [(0.01, "B"), (0.5, "A")])
def test_a_move_that_only_saves_cost_must_save_the_least_gain(min_gain, taker):
    fleet = [van("A", 0, skills=("cold",)), van("B", 21)]
    requests = [trip("first", 10, 10), trip("second", -20, -20, skills=("cold",), received=1)]
    assert served_by(on_a_line(fleet, requests, min_gain=min_gain))["first"] == taker


def test_trucks_are_patient_where_lateness_is_cheap_and_not_where_it_is_dear():
    cheap, dear = (
        played("truckloads", "auto", SHORT, f"demand.late_cost_per_km={rate}").figures.mean_wait
        for rate in (0.002, 0.2)
    )
    eager = played("truckloads", "opportunity", SHORT).figures.mean_wait
    assert cheap > 1.15 * eager
    assert dear < eager


@pytest.mark.parametrize(
    ("customer_minute", "latest", "standby", "has_posts"),
    [
        (0.0, None, None, False),
        (0.05, None, None, False),
        (2.0, None, None, True),
        (0.0, 10, None, True),
        (2.0, None, False, False),
        (0.0, None, True, True),
    ],
)
def test_posts_are_used_only_where_waits_or_misses_cost_more_than_the_drive(
    customer_minute, latest, standby, has_posts
):
    requests = [
        trip(f"R{n}", n % 3, 40, latest and 100 * n + latest, received=100 * n) for n in range(30)
    ]
    costs = Costs(customer_minute=customer_minute)
    state = on_a_line([van("A", 0), van("B", 0)], requests, costs, standby=standby)
    last = state.requests["R29"]
    assert bool(state.posts) == has_posts
    assert (last.picked_up - last.known_at < 3) == has_posts


def test_a_large_sheet_is_not_priced_request_by_request_as_it_is_admitted(monkeypatch):
    scenario = bundled("truckloads", "auto", "demand.count=300")
    dispatcher = Dispatcher(Ledger.opening(scenario, Mode.MANUAL), open_travel(scenario))
    priced = []
    monkeypatch.setattr(dispatcher.fleet.planner, "cheapest", priced.append)
    for request in scenario.requests:
        dispatcher.decisions.admit(request)
    assert 0 < len(priced) < 50


@pytest.mark.parametrize(("count", "served"), [(2, 0), (10, 8)])
def test_a_van_comes_out_once_the_profit_lost_would_have_paid_for_it(count, served):
    """Each request would make 28, so the third reaches the fixed cost."""
    requests = [trip(f"R{n}", 1, 2, received=10 * n, revenue=30) for n in range(count)]
    state = on_a_line([van("A", 0, fixed_cost=60), van("B", 0, fixed_cost=60)], requests)
    assert (state.figures.served, state.figures.vehicles_used) == (served, min(served, 1))
