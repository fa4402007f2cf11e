import pytest

from engine.model import Break, Costs, Request, RushHour, Task
from engine.routing.kernels.rules import Rule
from tests.routing.line import at, day, planner_of, trip, van

A = trip("a", 1, 5)


def schedule(vehicle, requests, words, **settings):
    return planner_of(day([vehicle], requests, **settings), A=words).schedule("A")


def begins(timed):
    assert timed.breach is None
    return [stop.begin for stop in timed.plan]


def test_each_rate_prices_its_quantity_and_the_factors_scale_only_the_driving():
    costs = Costs(km_empty=2, km_loaded=3, driving_minute=10, customer_minute=100, late_minute=1000)
    vehicle = van(speed_factor=2, cost_factor=0.5, fixed_cost=7, end=at(0))
    timed = schedule(vehicle, [trip("a", 2, 6, {"service": 1}, due=3)], "+a -a", costs=costs)
    assert begins(timed) == [1, 4, 7]
    assert timed.km == 12
    assert timed.cost == 7 + 0.5 * (2 * 8 + 3 * 4 + 10 * 6) + 100 * 4 + 1000 * 1


def test_an_unused_vehicle_stays_put_and_costs_nothing():
    timed = schedule(van(end=at(9), fixed_cost=50), [], "")
    assert (timed.plan, timed.cost) == ((), 0)


def test_a_ride_limit_is_met_by_picking_up_later():
    a = trip("a", 1, 5, dropoff={"earliest": 50}, max_ride=10)
    b = trip("b", 0, 6, pickup={"latest": 0})
    assert begins(schedule(van(), [a, b], "+b +a -a -b")) == [0, 40, 50, 51]


def test_a_duty_limit_is_met_by_leaving_later():
    work = [A, trip("b", 5, 6, {"earliest": 100})]
    timed = schedule(van(max_duration=20, end=at(0)), work, "+a -a +b -b")
    assert begins(timed) == [88, 92, 100, 101, 107]
    assert timed.plan[0].leave == 87


@pytest.mark.parametrize(("latest", "pickup"), [(None, 46), (30, 30)])
def test_a_vehicle_waits_empty_as_long_as_the_pickup_allows(latest, pickup):
    a = trip("a", 1, 5, {"latest": latest}, {"earliest": 50})
    assert begins(schedule(van(), [a], "+a -a")) == [pickup, 50]


def test_a_break_is_taken_between_jobs_if_the_duty_spans_its_latest_time():
    vehicle = van(rest=Break(15, earliest=30, latest=40))
    work = [trip("a", 1, 5, {"latest": 1}), trip("b", 5, 9, {"earliest": 35})]
    timed = schedule(vehicle, work, "+a -a +b -b")
    assert begins(timed) == [1, 5, 35, 39]
    work[1] = trip("b", 5, 19, {"earliest": 35})
    timed = schedule(vehicle, work, "+a -a +b -b")
    assert begins(timed) == [1, 5, 30, 45, 59]
    assert timed.plan[2].kind == "break"


def test_a_break_with_goods_on_board_needs_the_setting():
    work = [trip("a", 0, 60, {"latest": 0}), trip("b", 35, 60)]
    case = van(rest=Break(15, earliest=30, latest=40)), work
    assert schedule(*case, "+a +b -a -b").breach.rule is Rule.BREAK
    assert begins(schedule(*case, "+a +b -a -b", break_loaded=True)) == [0, 35, 50, 75, 75]


@pytest.mark.parametrize(("shared", "arrival"), [(False, 12), (True, 9)])
def test_stops_at_one_place_can_share_their_service(shared, arrival):
    work = [trip("a", 0, 4, {"service": 3}), trip("b", 0, 4, {"service": 5})]
    assert begins(schedule(van(), work, "+a +b -a -b", shared_service=shared))[-1] == arrival


def test_a_visit_takes_time_but_no_room():
    visit = Request("v", Task(at(3), service=10), load=9)
    assert begins(schedule(van(capacity=1), [A, visit], "+a +v -a")) == [1, 3, 15]


def test_a_trip_of_no_length_can_meet_windows_of_no_width():
    sharp = {"earliest": 7, "latest": 7}
    assert begins(schedule(van(), [trip("a", 7, 7, sharp, sharp, max_ride=0)], "+a -a")) == [7, 7]


def test_a_rush_hour_slows_only_the_part_of_a_leg_that_is_in_it():
    timed = schedule(van(), [trip("a", 0, 20)], "+a -a", rush_hours=[RushHour(10, 20, 0.5)])
    assert begins(timed) == [0, 25]


@pytest.mark.parametrize(
    ("vehicle", "b", "rule"),
    [
        (van(), trip("b", 2, 4, {"latest": 1.9}), Rule.PICKUP_WINDOW),
        (van(), trip("b", 2, 4, dropoff={"latest": 3.9}), Rule.DROPOFF_WINDOW),
        (van(), trip("b", 2, 4, max_ride=1.9), Rule.RIDE_TIME),
        (van(), trip("b", 2, 4, exclusive=True), Rule.EXCLUSIVE),
        (van(), trip("b", 2, 4, skills=("cold",)), Rule.SKILL),
        (van(), trip("b", 2, 4, vehicle="B"), Rule.PINNED),
        (van(), trip("b", 2, 4, {"order": 2}, {"order": 1}, vehicle="A"), Rule.ORDER),
        (van(), trip("b", 2, 4, named_loads=(("chairs", 1),)), Rule.CAPACITY),
        (van(capacity=1.9), trip("b", 2, 4), Rule.CAPACITY),
        (van(shift_end=9.9, end=at(0)), trip("b", 2, 4), Rule.SHIFT_END),
        (van(max_duration=4.9), trip("b", 2, 4), Rule.DUTY),
    ],
)
def test_a_route_that_just_misses_a_rule_names_it(vehicle, b, rule):
    assert schedule(vehicle, [A, b], "+a +b -b -a").breach.rule is rule
