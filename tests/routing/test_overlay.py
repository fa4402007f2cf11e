import pytest

from engine.routing.overlay import draft_if_worthwhile, independent_changes
from engine.routing.situation import Situation
from tests.routing.line import at, day, planner_of, route, trip, van

WORK = [trip("a", 1, 2), trip("b", 9, 8), trip("c", 21, 22), trip("d", 23, 24), trip("e", 8, 7)]
SWAP = {"A": route("+a -a"), "B": route("+b -b")}


def crossed(work=WORK, **routes):
    """A and B each drive to the other's doorstep, for 10 km where 2 would do."""
    fleet = [van("A", 0), van("B", 10), van("C", 20)]
    return planner_of(day(fleet, work), **{"A": "+b -b", "B": "+a -a", **routes})


def test_routes_that_trade_requests_change_together_and_others_by_themselves():
    planner, sorted_out = crossed(C="+d -d +c -c"), {"C": route("+c -c +d -d")}
    assert list(independent_changes(planner, SWAP | sorted_out)) == [SWAP, sorted_out]


def test_stops_served_meanwhile_are_left_out():
    planner = crossed(C="+d -d -c")
    found = {"C": route("+c -c +d -d")}
    assert list(independent_changes(planner, found)) == [{"C": route("-c +d -d")}]


def test_a_load_on_board_is_not_given_to_another_vehicle():
    planner = crossed(A="-b")
    planner.locate("A", Situation(at(9), 9, aboard={"b": 9}))
    assert list(independent_changes(planner, SWAP)) == []


def test_a_vehicle_that_may_not_be_diverted_keeps_its_next_stop():
    planner = crossed()
    planner.locate("A", Situation(at(9), 9, moving=True, locked=True))
    assert list(independent_changes(planner, SWAP)) == []


def test_a_request_added_meanwhile_is_never_lost():
    planner = crossed(B="+e -e +a -a")
    assert list(independent_changes(planner, SWAP)) == []
    [change] = independent_changes(planner, SWAP, overtaken=True)
    assert set(change["B"]) == set(route("+b -b +e -e"))
    assert planner.schedule("B", change["B"]).km == 3


@pytest.mark.parametrize(("min_gain", "saving"), [(0.79, 16), (0.81, 0)])
def test_a_change_must_save_its_share_of_the_cost_at_stake(min_gain, saving):
    planner = crossed(C="+c -c")
    assert draft_if_worthwhile(planner, SWAP, min_gain) == saving
    assert planner.routes["A"] == route("+a -a" if saving else "+b -b")


def test_a_change_that_breaks_a_rule_saves_nothing():
    planner = crossed([trip("a", 1, 2, vehicle="B"), trip("b", 9, 8)])
    assert draft_if_worthwhile(planner, SWAP, 0.0) == 0
    assert not planner.drafts
