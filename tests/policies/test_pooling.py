import pytest

from engine.model import Costs
from engine.studies.simulate import simulate
from tests.policies.shifts import bundled, on_a_line, played, served_by, trip, van
from tests.routing.random_cases import random_scenario
from tests.shift.audit import audit
from tests.shift.test_whole_shifts import with_dispatch

SMALL = ("fleet.count=20", "demand.per_hour=200", "demand.minutes=180")
QUIET = ("demand.per_hour=0.05", "demand.count=400", "demand.minutes=900000")
MEAN_TRIP_KM = 4.527


def mean_trip(state):
    records = state.requests.values()
    return sum(record.dropped_off - record.known_at for record in records) / len(records)


@pytest.mark.parametrize(("vehicles", "times"), [(1, 2.0), (1000, 1.0)])
def test_at_low_demand_one_vehicle_drives_twice_the_trip_and_a_huge_fleet_once(vehicles, times):
    figures = played("pooling", "blend", f"fleet.count={vehicles}", *QUIET).figures
    assert figures.km / figures.served == pytest.approx(times * MEAN_TRIP_KM, rel=0.07)


@pytest.mark.parametrize("policy", ["blend", "earliest-finish"])
def test_a_trip_takes_no_more_driving_than_the_fleet_has_time_for(policy):
    state = played("pooling", policy, *SMALL)
    minutes_a_trip = 20 * state.now / state.figures.served
    assert state.figures.km / state.figures.served <= (minutes_a_trip - 2 * 0.5) * 36 / 60


def test_blend_gets_riders_there_sooner_than_earliest_finish():
    blend, earliest = (played("pooling", p, *SMALL) for p in ("blend", "earliest-finish"))
    assert mean_trip(blend) < 0.9 * mean_trip(earliest)


def test_the_weight_trades_riders_time_for_driving():
    riders, driving = (played("pooling", "blend", *SMALL, f"dispatch.weight={w}") for w in (0, 0.9))
    assert mean_trip(riders) < mean_trip(driving)
    assert riders.figures.km > driving.figures.km


def test_all_orders_do_about_as_well_as_insertion_and_taxis_far_worse():
    usual = mean_trip(played("pooling", "blend", *SMALL))
    every, taxi = (
        mean_trip(played("pooling", "blend", *SMALL, f"dispatch.routes={routes}"))
        for routes in ("all", "taxi")
    )
    assert every == pytest.approx(usual, rel=0.06)
    assert taxi > 2 * usual


@pytest.mark.parametrize(("routes", "taker"), [("insertion", None), ("all", "A")])
def test_only_all_routes_may_change_the_order_of_existing_stops(routes, taker):
    requests = [
        trip("west", -2, -2, latest=30),
        trip("east", 10, 10, latest=14.5),
        trip("urgent", 11, 11, latest=11),
    ]
    state = on_a_line([van("A", 0)], requests, Costs(), policy="blend", routes=routes)
    assert served_by(state)["urgent"] == taker


def test_a_taxi_never_has_two_riders():
    state = simulate(bundled("pooling", "blend", *SMALL, "dispatch.routes=taxi", "demand.count=80"))
    for halts in state.past.values():
        riders = [halt.request for halt in halts if halt.request]
        assert riders[::2] == riders[1::2]


@pytest.mark.parametrize("policy", ["blend", "earliest-finish"])
@pytest.mark.parametrize("routes", ["taxi", "all"])
def test_each_kind_of_routes_keeps_every_rule_in_any_mix(policy, routes):
    for seed in range(30):
        scenario = with_dispatch(random_scenario(seed, requests=14), policy=policy, routes=routes)
        audit(scenario, simulate(scenario))
