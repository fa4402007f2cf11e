import itertools
import random

import pytest

from engine.model import DispatchSettings, Status
from engine.policies.batch.bundling import bundles_of, target_size
from engine.policies.batch.matching import Trip, match_by_urgency
from engine.shift import commands, events
from engine.shift.events import Mode
from engine.travel import open_travel
from tests.shift.bench import Desk, line, trip, van


def desk_of(vehicles, orders, **dispatch):
    return Desk(line(vehicles, orders, dispatch=DispatchSettings("batch", **dispatch)))


def option(bundle, vehicle, worth, delay=0.0, is_late=False):
    return Trip(bundle, vehicle, (), 0.0, delay, is_late, worth)


def test_the_target_size_is_orders_for_each_courier_rounded_up():
    assert [target_size(*pair) for pair in [(7, 3), (6, 3), (1, 9), (0, 2)]] == [3, 2, 1, 1]


def test_a_bundle_is_from_one_site_and_goes_one_way():
    ends = {"far": (0, 9), "west": (0, -5), "near": (0, 4), "elsewhere": (1, 9)}
    orders = [trip(key, *places) for key, places in ends.items()]
    bundles = bundles_of(orders, 2, open_travel(line([])))
    names = sorted([order.id for order in bundle] for bundle in bundles)
    assert names == [["elsewhere"], ["near", "far"], ["west"]]


def test_the_matching_is_the_best_of_all():
    dice = random.Random(0)
    for _ in range(30):
        worth = {pair: dice.uniform(-1, 1) for pair in itertools.product(range(3), "ABCD")}
        options = [[option(b, v, worth[b, v]) for v in "ABCD"] for b in range(3)]
        ways = itertools.permutations("ABCD", 3)
        best = max(sum(worth[pair] for pair in enumerate(way)) for way in ways)
        assert sum(each.worth for each in match_by_urgency(options)) == pytest.approx(
            best, abs=1e-6
        )


def test_late_bundles_choose_first_and_then_those_that_must_wait():
    easy, waiting = [option(0, "A", 9)], [option(1, "A", 5, delay=2)]
    late = [option(2, "A", 1, delay=2, is_late=True)]
    assert match_by_urgency([easy, waiting, late]) == late
    assert match_by_urgency([easy, waiting]) == waiting


def test_orders_wait_for_the_round_and_leave_as_one_bundle():
    orders = [trip("a", 1, 9, received=1), trip("b", 1, 6, received=3)]
    desk = desk_of([van("A", 0)], orders).run(4.9)
    assert (list(desk.state.pending), desk.route("A")) == (["a", "b"], "")
    desk.run(5)
    assert (list(desk.state.pending), desk.route("A")) == ([], "+a +b -b -a")
    assert desk.told(events.RoundHeld) == [events.RoundHeld(5, 2, 2, 1, 0)]


def test_a_far_courier_is_only_sent_to_the_site_and_the_bundle_can_grow():
    orders = [trip("a", 12, 20), trip("b", 12, 22, received=7)]
    desk = desk_of([van("A", 0)], orders, divert=False).run(1)
    assert desk["a"].status is Status.PENDING
    assert desk.state.vehicles["A"].leg.arrive == 12
    desk.run(10)
    assert desk.route("A") == "+a +b -a -b"
    assert desk["a"].status is desk["b"].status is Status.ACCEPTED


def test_a_courier_that_is_busy_past_the_next_round_is_given_nothing_yet():
    orders = [trip("a", 0, 13), trip("b", 13, 14, received=4)]
    desk = desk_of([van("A", 0)], orders).run(5)
    assert desk["b"].vehicle is None
    assert desk.run(10)["b"].status is Status.ACCEPTED


def test_a_bundle_that_nobody_has_room_for_is_split():
    desk = desk_of([van("A", 0, capacity=1)], [trip("a", 0, 3), trip("b", 0, 4)])
    assert len(desk.state.pending) == 1
    assert desk.run().state.figures.served == 2


def test_a_job_that_is_given_back_returns_to_the_pool():
    desk = desk_of([van("A", 0)], [trip("a", 4, 9)]).run(1)
    desk.do(commands.Unassign("a"), commands.Assign("a"))
    assert desk["a"].vehicle is None
    assert desk.run(5)["a"].vehicle == "A"
    assert desk.run()["a"].status is Status.SERVED


def test_an_order_near_its_hard_limit_does_not_wait_for_a_round():
    desk = desk_of([van("A", 0)], [trip("a", 1, 2, latest=3, received=1)]).run()
    assert desk["a"].picked_up == 2


def test_a_change_of_policy_decides_the_pool_at_once():
    desk = desk_of([van("A", 0)], [trip("a", 1, 2, received=1)]).run(2)
    desk.do(commands.SetDispatch(DispatchSettings("insert")))
    assert desk["a"].status is Status.ACCEPTED


def test_no_round_is_held_in_manual():
    desk = desk_of([van("A", 0)], [trip("a", 1, 2, received=1)]).run(2)
    desk.do(commands.SetMode(Mode.MANUAL)).run(12)
    assert (desk["a"].status, desk["a"].vehicle) == (Status.PENDING, None)
