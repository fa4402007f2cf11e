from functools import partial

import pytest

from engine.routing.alighting import alight_before_waiting
from engine.studies.simulate import simulate
from engine.studies.solve import solve
from tests.routing.line import day, planner_of, route, trip, van

A = trip("a", 0, 10, {"latest": 0})
B = trip("b", 10, 20, {"earliest": 200})


@pytest.mark.parametrize("run", [simulate, partial(solve, seconds=0.02)])
def test_a_rider_gets_out_on_arrival_and_not_when_the_next_one_gets_in(run):
    state = run(day([van()], [A, B]))
    assert (state.requests["a"].dropped_off, state.requests["b"].dropped_off) == (10, 210)


@pytest.mark.parametrize(
    ("others", "before", "after"),
    [
        ([B, trip("c", 0, 10)], "+a +c +b -a -c -b", "+a +c -a -c +b -b"),
        ([trip("b", 0, 10, dropoff={"earliest": 200})], "+a +b -b -a", "+a +b -a -b"),
        ([trip("b", 10, 10, {"earliest": 200})], "+a +b -b -a", "+a -a +b -b"),
        ([trip("b", 10, 20)], "+a +b -a -b", "+a +b -a -b"),
        ([trip("b", 9, 20, {"earliest": 200})], "+a +b -a -b", "+a +b -a -b"),
    ],
)
def test_only_drop_offs_at_the_place_of_a_wait_are_brought_forward(others, before, after):
    planner = planner_of(day([van()], [A, *others]), A=before)
    schedule = alight_before_waiting(planner, "A", planner.schedule("A"))
    assert planner.routes["A"] == route(after)
    assert schedule == planner.schedule("A")


def test_a_pinned_order_stands():
    a = trip("a", 0, 10, {"latest": 0}, {"order": 2}, vehicle="A")
    b = trip("b", 10, 20, {"earliest": 200, "order": 1}, vehicle="A")
    assert simulate(day([van()], [a, b])).requests["a"].dropped_off == 200
