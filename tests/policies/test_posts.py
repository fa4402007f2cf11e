import numpy as np
import pytest

from engine.policies.medians import Medians
from tests.policies.shifts import on_a_line, played, served_by, trip, van


@pytest.mark.parametrize("count", range(1, 6))
def test_the_medians_of_a_line_are_evenly_spread(count):
    points = np.linspace(0, 1, 201)
    rows, radius = Medians(abs(points - points[:, np.newaxis])).best(count)
    best = [(2 * post + 1) / (2 * count) for post in range(count)]
    assert sorted(points[rows]) == pytest.approx(best, abs=0.04)
    assert radius == pytest.approx(1 / (4 * count), rel=0.03)


def test_a_large_fleet_gets_a_post_for_each_vehicle():
    points = np.linspace(0, 1, 100)
    assert len(Medians(abs(points - points[:, np.newaxis])).best(150).rows) == 150


def test_posts_halve_the_wait_on_a_quiet_corridor_and_are_shown():
    staying, posted = (
        played("corridor", "nearest", "demand.per_hour=0.6", f"dispatch.standby={standby}")
        for standby in ("false", "true")
    )
    assert posted.figures.mean_wait < 0.5 * staying.figures.mean_wait
    assert (len(staying.posts), len(posted.posts)) == (0, 5)


def test_nearest_sends_the_closest_idle_vehicle_and_then_queues_in_order():
    requests = [trip("1", 90, 50), trip("2", 95, 96), trip("3", 97, 0), trip("4", 50, 51)]
    state = on_a_line([van("A", 0), van("B", 100)], requests, policy="nearest")
    assert served_by(state) == {"1": "B", "2": "A", "3": "B", "4": "A"}


@pytest.mark.parametrize(
    ("priority", "factor", "taker"), [(1, 2, "kept"), (2, 2, "other"), (2, 1.2, "kept")]
)
def test_the_reserve_is_for_priority_one_unless_it_is_far_cheaper(priority, factor, taker):
    request = trip("R", 10, 10, priority=priority)
    fleet = [van("other", -5), van("kept", 0)]
    state = on_a_line(fleet, [request], policy="reserve", reserve=0.5, reserve_factor=factor)
    assert served_by(state) == {"R": taker}


@pytest.mark.parametrize(("max_delay", "arrival"), [((), 16), ((6, 0), 16), ((5, 60), 10)])
def test_reserve_delays_a_drop_off_no_more_than_its_class_allows(max_delay, arrival):
    requests = [trip("first", 0, 10, priority=1), trip("second", -3, 0, priority=2)]
    state = on_a_line([van("A", 0)], requests, policy="reserve", max_delay=max_delay)
    assert state.requests["first"].dropped_off == pytest.approx(arrival)


def test_posts_for_the_reserve_cut_lateness_in_a_large_fleet():
    plain = played("priority", "insert", "fleet.count=60")
    posted = played("priority", "reserve", "fleet.count=60", "dispatch.standby=true")
    assert posted.figures.cost < 0.95 * plain.figures.cost
    assert len(posted.posts) == 12
