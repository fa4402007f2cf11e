from datetime import date, datetime

import pytest

from engine.model import Break, Place, Request, RushHour, Scenario, Task, TravelSettings, Vehicle
from gui.setup import days

HERE = Place(lat=50.77, lon=6.08)


def fleet(opens=480, closes=1080, requests=()):
    travel = TravelSettings("straight", 24, rush_hours=(RushHour(450, 540, 0.5),))
    van = Vehicle("Van", HERE, None, opens, closes, rest=Break(30, 720, 780))
    start = datetime(2026, 3, 2)
    return Scenario("", travel, (van,), requests, start=start, timezone="Europe/Berlin")


@pytest.mark.parametrize(("day", "opens"), [(date(2026, 3, 29), 420), (date(2026, 10, 25), 540)])
def test_hours_stay_on_the_clock_on_a_day_when_the_clocks_change(day, opens):
    moved = days.on_day(fleet(), day)
    (van,), (rush,) = moved.vehicles, moved.travel.rush_hours
    times = (van.shift_start, van.rest.latest, van.shift_end, rush.start)
    assert van.shift_start == opens
    assert [*map(moved.calendar.clock, times)] == ["08:00", "13:00", "18:00", "07:30"]


@pytest.mark.parametrize(
    ("closes", "hour", "day"), [(1080, 5, 10), (1080, 17, 10), (1080, 19, 11), (1800, 1, 9)]
)
def test_the_working_day_is_the_one_whose_hours_are_not_yet_over(closes, hour, day):
    assert days.working_day(fleet(closes=closes), datetime(2026, 6, 10, hour)) == date(2026, 6, day)


def test_a_live_day_takes_the_requests_dated_for_it_or_else_all_at_their_times_of_day():
    requests = (Request("Mon", Task(HERE, 600)), Request("Tue", Task(HERE, 1440 + 660)))
    scenario = fleet(requests=requests)
    (tuesday,) = days.live_day(scenario, date(2026, 3, 3), True).requests
    assert (tuesday.id, tuesday.ready) == ("Tue", 660)
    assert days.live_day(scenario, date(2026, 7, 1), True).requests == requests
    assert days.live_day(scenario, date(2026, 3, 3), False).requests == ()


def test_a_practice_day_begins_when_the_fleet_does_with_work_near_its_base():
    day = days.practice_day(fleet(), date(2026, 6, 10), 1, lambda *_: None)
    assert day.start == datetime(2026, 6, 10, 8)
    assert len(day.requests) > 5
    assert all(r.received < 600 and abs(r.first.place.lat - 50.77) < 0.06 for r in day.requests)
