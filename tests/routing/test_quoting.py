import re

import pytest
from msgspec.structs import replace

from engine.model import Break, Request, Status, Task
from engine.routing.quote import Effect
from engine.routing.quoting import quote, why_not
from engine.studies.simulate import simulate
from engine.studies.solve import solve
from tests.routing.line import at, day, planner_of, route, trip, van
from tests.routing.random_cases import random_scenario

#: The only vehicle carries it from minute 0 to minute 10.
URGENT = trip("a", 0, 10, {"latest": 0}, {"latest": 10})


def test_offers_come_cheapest_first_with_their_times_and_whom_they_delay():
    fleet = [van("B", km=20), van("A"), van("C", capacity=0.5)]
    work = [trip("a", 0, 10, due=11), trip("b", 2, 6, {"service": 3}, due=8)]
    planner = planner_of(day(fleet, work), A="+a -a")
    answer = quote(planner, "b")
    terms = [(o.vehicle, o.added_km, o.pickup_at, o.dropoff_at, o.late) for o in answer.offers]
    assert terms == [("A", 0, 2, 9, 1), ("B", 22, 18, 25, 17)]
    assert answer.offers[0].effects == (Effect("a", delay=3, late=2),)
    assert [(r.vehicle, r.words) for r in answer.refusals] == [("C", "takes only 0.5, not 1")]
    assert planner.routes == {"A": route("+a -a"), "B": (), "C": ()}


@pytest.mark.parametrize(
    ("vehicle", "b", "words", "remedy"),
    [
        (van(), trip("b", 30, 31, {"latest": 20}), "cannot get there before 00:30",
         "fits if the pickup may be 10 minutes later"),
        (van(), trip("b", 10, 20, dropoff={"latest": 19.5}), "cannot reach the drop-off by 00:19",
         "fits if the drop-off may be 1 minute later"),
        (van(), trip("b", -2, 10, {"latest": 5}), "would make a late",
         "fits if the pickup may be 17 minutes later"),
        (van(capacity=1), trip("b", 2, 4, {"earliest": 1, "latest": 5}), "is full until 00:10",
         "fits if the pickup may be 13 minutes later"),
        (van(), trip("b", 10, 20, max_ride=7), "would make a ride too long",
         "fits if the ride may be 3 minutes longer"),
        (van(capacity=2), trip("b", 10, 20, load=3), "takes only 2, not 3",
         "fits if the load is at most 2"),
        (van(), trip("b", 10, 20, named_loads=(("chairs", 1),)), "takes no chairs",
         "fits without the chairs"),
        (van(), trip("b", 10, 20, skills=("cold",)), "lacks the skill cold",
         "fits without the skill cold"),
        (van(shift_end=15), trip("b", 10, 20), "finishes its shift at 00:15",
         "fits if A may work 5 minutes longer"),
        (van(max_duration=12), trip("b", 10, 20), "would be on duty for more than 12 min",
         "fits if A may work 8 minutes longer"),
        (van(rest=Break(30, 10, 12)), trip("b", 10, 20, {"latest": 15}),
         "must begin its break by 00:12", "fits if the pickup may be 25 minutes later"),
        (van(), Request("b", None, Task(at(200), latest=15)), "cannot get there before 03:20",
         "fits if the visit may be 3 h 05 min later"),
    ],
)  # fmt: skip
def test_a_refusal_has_its_particulars_and_the_smallest_remedy(vehicle, b, words, remedy):
    planner = planner_of(day([vehicle], [URGENT, b]), A="+a -a")
    answer = quote(planner, "b")
    assert (answer.refusals[0].words, answer.remedy) == (words, remedy)
    assert (planner.vehicles, list(planner.requests)) == ({"A": vehicle}, ["a", "b"])
    assert planner.cheapest("b") is None


@pytest.mark.parametrize(
    ("fleet", "a", "reason"),
    [
        (
            [van()],
            trip("a", 1, 5, max_ride=3),
            "No vehicle can keep the limits on ride time. "
            "It fits if the ride may be 1 minute longer",
        ),
        (
            [van("A", capacity=1), van("B"), van("C"), van("D")],
            trip("a", 1, 5, load=2, vehicle="A"),
            "It does not fit A, to which it is pinned: A takes only 1, not 2. "
            "It fits if it is not pinned to A",
        ),
        (
            [van("A", shift_end=2), van("B", shift_end=4), van("C", shift_end=3)],
            trip("a", 1, 5),
            "No vehicle can finish it within its shift. It fits if B may work 1 minute longer",
        ),
        (
            [van("A", skills=("cold",), capacity=0), van("B"), van("C"), van("D")],
            trip("a", 1, 5, skills=("cold",)),
            "No vehicle fits: A takes only 0, not 1; 3 vehicles lack a skill. "
            "It fits without the skill cold",
        ),
        ([van()], trip("a", 1, 5, revenue=3), "Serving it would cost 5.00, and it earns 3.00"),
    ],
)
def test_a_reason_says_each_thing_once(fleet, a, reason):
    assert why_not(planner_of(day(fleet, [a])), "a") == reason


@pytest.mark.parametrize(
    ("settings", "cause", "remedy"),
    [
        ({"policy": "append"}, "after its other work", "among the stops of A"),
        ({"policy": "nearest"}, "after its other work", "among the stops of A"),
        ({"policy": "blend", "routes": "taxi"}, "alone", "as a shared ride in A"),
    ],
)
def test_a_policy_that_looks_only_in_some_places_says_so(settings, cause, remedy):
    state = simulate(day([van()], [URGENT, trip("b", 2, 4, {"latest": 5})], **settings))
    reason = state.requests["b"].reason
    assert reason.startswith(f"No vehicle can take it {cause}: ")
    assert reason.endswith(f". It fits {remedy}")


def test_a_cost_in_a_reason_is_that_of_the_place_that_the_policy_tried():
    state = simulate(day([van()], [URGENT, trip("b", 2, 4, revenue=6)], policy="append"))
    assert state.requests["b"].reason == "Serving it would cost 10.00, and it earns 6.00"


def test_solve_leaves_out_nothing_that_fits_and_pays_however_short_its_search():
    for seed in range(80):
        state = solve(random_scenario(seed, requests=25, vehicles=2), seconds=0)
        rejected = [r.reason for r in state.requests.values() if r.status is Status.REJECTED]
        assert not any("policy" in reason for reason in rejected), seed


def eased(request, remedy, minutes):
    if "ride" in remedy:
        return replace(request, max_ride=request.max_ride + minutes)
    for is_pickup, name, task in (
        (True, "pickup", request.pickup),
        (False, "drop-off", request.dropoff),
    ):
        if task is not None and (name in remedy or "visit" in remedy):
            if "later" in remedy:
                request = request.with_task(is_pickup, latest=task.latest + minutes)
            else:
                request = request.with_task(is_pickup, earliest=task.earliest - minutes)
    return request


def fits_by_brute_force(planner, request, vehicles):
    judge = planner.evaluator.judging(planner.requests | {request.id: request})
    for vehicle in vehicles:
        positions = range(len(planner.routes[vehicle.id]) + 1)
        for first in positions:
            for last in [first] if request.is_visit else positions[first:]:
                stops = planner.route_with(request.id, vehicle.id, first, last)
                if not judge.schedule(vehicle, planner.situation(vehicle.id), stops).breach:
                    return True
    return False


def helps(planner, request, remedy, minutes):
    if " may work " not in remedy:
        eased_request = eased(request, remedy, minutes)
        return fits_by_brute_force(planner, eased_request, planner.vehicles.values())
    vehicle = planner.vehicles[remedy.split()[2]]
    hours = {"shift_end": vehicle.shift_end, "max_duration": vehicle.max_duration}
    longer = {name: value + minutes for name, value in hours.items() if value is not None}
    return fits_by_brute_force(planner, request, [replace(vehicle, **longer)])


def test_the_minutes_of_a_remedy_are_enough_and_one_fewer_is_not():
    tried = 0
    for seed in range(300):
        scenario = random_scenario(seed, requests=10, vehicles=2)
        planner = planner_of(scenario)
        for request in scenario.requests:
            if best := planner.cheapest(request.id):
                planner.assign(best.vehicle, best.route)
                continue
            remedy = quote(planner, request.id).remedy
            if found := re.search(r"(?:(\d+) h )?(\d+) min", remedy):
                minutes = 60 * int(found[1] or 0) + int(found[2])
                assert helps(planner, request, remedy, minutes), (seed, request.id)
                assert not helps(planner, request, remedy, minutes - 1), (seed, request.id)
                tried += 1
    assert tried > 100
