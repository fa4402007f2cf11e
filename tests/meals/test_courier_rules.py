"""Bundles, overtime and the buffer, in the evaluator and in its compiled twin."""

import pytest
from msgspec.structs import replace

from engine.model import Costs, DispatchSettings, Status, StopKind, TravelSettings
from engine.policies.catalogue import DESCRIPTIONS
from engine.routing import quoting
from engine.routing.planner import Planner
from engine.shift import commands, starts
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Mishaps, Mode
from engine.shift.ledger import Ledger
from engine.studies.simulate import simulate
from engine.studies.solve import solve
from engine.travel import open_travel
from tests.routing.random_cases import random_scenario
from tests.routing.test_insertion import assert_verdicts_equal_brute_force
from tests.shift.bench import Desk, at, line, trip, van

SEEDS = 10


def planner_of(scenario):
    planner = Planner(scenario, open_travel(scenario))
    for request in scenario.requests:
        planner.put(request)
    return planner


def stops(state, vehicle):
    halts = [halt for halt in state.past[vehicle] if halt.request]
    return [(halt.kind[0] + halt.request, halt.begin, halt.finish) for halt in halts]


def with_meal_rules(scenario, seed):
    """Most pickups are moved to two kitchens, so that there is something to bundle."""
    kitchens = [request.first.place for request in scenario.requests[:2]]
    requests = tuple(
        request.with_task(True, place=kitchens[number % 2])
        if number % 5 and not request.is_visit
        else request
        for number, request in enumerate(scenario.requests)
    )
    rules = {"bundles": seed % 4 > 0, "overtime": seed % 3 * 15.0, "buffer": seed % 2 * 6.0}
    rounds = seed % 5 == 0 and scenario.travel.kind != "matrix"
    return replace(
        scenario,
        requests=requests,
        travel=replace(scenario.travel, whole_minutes=rounds),
        dispatch=replace(scenario.dispatch, policy="insert", **rules),
    )


def test_compiled_insertion_equals_brute_force_under_the_rules_for_meals():
    for seed in range(120):
        print("seed", seed)
        scenario = with_meal_rules(random_scenario(seed, requests=16, vehicles=2), seed)
        known, probes = scenario.requests[:12], scenario.requests[12:]
        dispatcher = Dispatcher(Ledger.opening(scenario, Mode.AUTO), open_travel(scenario), known)
        for minute, probe in zip((25.3, 47.1, 68.7, 90.2), probes, strict=True):
            dispatcher.run_until(minute)
            planner = dispatcher.fleet.planner
            planner.put(probe)
            assert_verdicts_equal_brute_force(planner, probe.id)
            planner.remove(probe.id)


def test_a_buffer_of_5_plans_an_arrival_at_38_for_40_as_3_late():
    def scenario(buffer):
        costs = Costs(km_empty=0, km_loaded=0, late_minute=1)
        dispatch = DispatchSettings("insert", buffer=buffer)
        return line([van("A", 0)], [trip("a", 0, 38, due=40)], costs=costs, dispatch=dispatch)

    assert planner_of(scenario(0)).cheapest("a").cost == 0
    planner = planner_of(scenario(5))
    assert planner.cheapest("a").cost == 3
    (offer,) = quoting.quote(planner, "a").offers
    assert (offer.added_cost, offer.late) == (3, 0)
    figures = simulate(scenario(5)).figures
    assert (figures.served, figures.late_minutes, figures.cost) == (1, 0, 0)


def test_a_bundle_is_loaded_in_one_service_once_all_of_it_is_ready():
    orders = [trip("a", 5, 20, earliest=8, service=4), trip("b", 5, 21, earliest=11, service=4)]
    state = simulate(line([van("A", 0)], orders, dispatch=DispatchSettings("insert", bundles=True)))
    first, second, *dropoffs = stops(state, "A")
    assert (first[1:], second[1:]) == ((11, 11), (11, 15))
    assert dropoffs == [("da", 30, 34), ("db", 35, 39)]


@pytest.mark.parametrize("run", [simulate, lambda scenario: solve(scenario, seconds=0.05)])
def test_orders_from_two_places_are_never_on_board_together(run):
    def order_of_stops(bundles):
        orders = [trip("a", 1, 20), trip("b", 2, 21)]
        scenario = line([van("A", 0)], orders, dispatch=DispatchSettings(bundles=bundles))
        return "".join(name[0] for name, _, _ in stops(run(scenario), "A"))

    assert (order_of_stops(False), order_of_stops(True)) == ("ppdd", "pdpd")


def test_a_refusal_names_the_bundle():
    orders = [trip("a", 0, 30, by=31), trip("b", 10, 20, latest=15, received=1)]
    state = simulate(line([van("A", 0)], orders, dispatch=DispatchSettings("insert", bundles=True)))
    assert "orders from another place" in state.requests["b"].reason


def test_a_live_driver_who_mixes_two_bundles_is_believed():
    orders = [trip("a", 1, 20), trip("b", 2, 21)]
    scenario = line([van("A", 0)], orders, dispatch=DispatchSettings("insert", bundles=True))
    ledger = Ledger.opening(scenario, Mode.AUTO, practice=False)
    desk = Desk(starts.practice(scenario, Mode.AUTO)._replace(ledger=ledger)).run(1)
    for kind, key in [("pickup", "a"), ("pickup", "b"), ("dropoff", "b"), ("dropoff", "a")]:
        desk.run(desk.now + 1).do(commands.MarkDone("A", key, StopKind(kind)))
    assert desk.state.figures.served == 2


@pytest.mark.parametrize(
    ("overtime", "ready", "status"),
    [
        (0, 10, Status.REJECTED),
        (15, 10, Status.SERVED),
        (15, 10.5, Status.REJECTED),
        (14, 10, Status.REJECTED),
    ],
)
def test_overtime_lets_work_be_finished_but_not_begun(overtime, ready, status):
    fleet, orders = [van("A", 0, shift_end=10)], [trip("a", 0, 15, earliest=ready)]
    state = simulate(line(fleet, orders, dispatch=DispatchSettings("insert", overtime=overtime)))
    assert state.requests["a"].status is status


def test_whole_minutes_round_each_leg_up_but_not_its_length():
    travel = open_travel(line([], travel=TravelSettings("plane", 19.2, whole_minutes=True)))
    places = [at(0), at(0.96), at(0.961)]
    assert [travel.leg(at(0), place) for place in places] == [(0, 0), (3, 0.96), (4, 0.961)]
    assert travel.table(places[:1], places).minutes.tolist() == [[0, 3, 4]]


def assert_bundles_and_hours_were_kept(scenario, state):
    requests, overtime = {r.id: r for r in scenario.requests}, scenario.dispatch.overtime
    for vehicle in scenario.vehicles:
        aboard, site, end = set(), None, vehicle.shift_end or float("inf")
        for halt in (halt for halt in state.past[vehicle.id] if halt.request):
            begins_work = halt.request not in aboard
            assert halt.begin <= end + (0 if begins_work else overtime) + 1e-4
            if begins_work and not requests[halt.request].is_visit:
                assert not (aboard and scenario.dispatch.bundles) or site == halt.place.spot
                aboard.add(halt.request)
                site = halt.place.spot
            else:
                aboard.discard(halt.request)
                site = None


@pytest.mark.parametrize("policy", DESCRIPTIONS)
def test_every_policy_keeps_the_rules_for_meals(policy):
    for seed in range(SEEDS):
        print("seed", seed)
        scenario = with_meal_rules(random_scenario(seed, requests=14, vehicles=3), seed)
        scenario = replace(scenario, dispatch=replace(scenario.dispatch, policy=policy, hold=20))
        state = simulate(scenario, seed=seed)
        assert state.closed
        assert_bundles_and_hours_were_kept(scenario, state)


@pytest.mark.parametrize("policy", ["auto", "batch"])
def test_a_shift_with_late_kitchens_and_mishaps_ends_and_replays(policy):
    for seed in range(SEEDS):
        print("seed", seed)
        scenario = with_meal_rules(random_scenario(seed, requests=20, vehicles=4), seed)
        dispatch = replace(scenario.dispatch, policy=policy, hold=20, ready_spread=8)
        mishaps = Mishaps(seed, breakdown=0.03, cancellation=0.1, no_show=0.1, failed_delivery=0.1)
        start = starts.practice(replace(scenario, dispatch=dispatch), Mode.AUTO, mishaps)
        desk = Desk(start).run(5000)
        assert not desk.state.pending
        assert not any(record.aboard for record in desk.state.vehicles.values())
        assert desk.replayed().requests == desk.state.requests
