from datetime import datetime, time

import pytest

from engine.model import Calendar
from engine.shift import events
from engine.shift.advice import Action
from engine.shift.events import Decider
from engine.shift.views.incidents import Incidents
from engine.shift.views.overruling import deed
from engine.shift.views.possible import position_at
from engine.shift.views.units import minute_of
from tests.shift.test_views import PLANNED, shift

BROKE = events.VehicleBrokeDown(1, "Van", "", Decider.DISPATCHER)


def test_a_breakdown_lasts_until_the_repair_and_is_forgotten_by_a_replay_wound_back():
    incidents = Incidents().catch_up(shift(BROKE, events.VehicleRepaired(4, "Van")))
    assert list(incidents.breakdowns("Van")) == [(1, 4)]
    assert list(incidents.catch_up(shift(BROKE)).breakdowns("Van")) == [(1, float("inf"))]
    assert list(incidents.catch_up(shift()).breakdowns("Van")) == []


@pytest.mark.parametrize(("minute", "position"), [(3, 0), (10, 1), (30, 2)])
def test_a_time_on_a_lane_counts_the_customers_stops_before_it(minute, position):
    van = shift(*PLANNED).vehicles["Van"]
    assert position_at(van, "B", minute) == position
    assert position_at(van, "A", minute) is None


def test_an_undo_names_a_few_requests_and_counts_many():
    assert deed(Action("Move", ("A",))) == "moving A"
    assert deed(Action("RejectAll", ("A", "B", "C"))) == "rejecting 3 requests"


@pytest.mark.parametrize(
    ("shown", "minute"), [(time(23, 30), 90), (time(0, 15), 135), (time(22, 59), 60)]
)
def test_a_time_of_day_is_the_next_such_moment_or_else_now(shown, minute):
    assert minute_of(shown, Calendar(datetime(2026, 3, 2, 22)), now=60) == minute


def test_a_delay_lasts_from_when_the_vehicle_would_have_gone_on():
    delay = events.VehicleDelayed(1, "Van", 9, 5, "", Decider.DISPATCHER)
    assert list(Incidents().catch_up(shift(delay)).delays("Van")) == [(4, 9)]
