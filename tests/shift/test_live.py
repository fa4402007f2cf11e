import sqlite3
from datetime import UTC, datetime

import pytest

from engine.model import InputError, Status, StopKind
from engine.shift import commands as c
from engine.shift import events, starts
from engine.shift.advice import AlertKind
from engine.shift.alerts import ranked
from engine.shift.carrying_over import tomorrow
from engine.shift.desk.clock import WallClock
from engine.shift.events import Mode
from engine.studies.simulate import simulate
from tests.shift.bench import Desk, at, line, trip, van
from tests.storage.shifts import write

PICKUP, DROPOFF = StopKind.PICKUP, StopKind.DROPOFF


def live(*work):
    return Desk(starts.live(line([van("A", 0), van("B", 50)], work), Mode.AUTO, now=1e9))


def test_stops_are_done_when_they_are_marked_with_the_driver_s_own_times():
    desk = live(trip("r", 5, 15)).run(9).do(c.MarkArrived("A", "r", PICKUP, when=6.0))
    assert desk["r"].status is Status.ACCEPTED
    desk.do(c.MarkDone("A", "r", PICKUP, when=8.0)).run(30)
    done = c.MarkDone("A", "r", DROPOFF, when=21.0, receiver="Reception")
    told = len(desk.do(done).log)
    record = desk["r"]
    assert (record.picked_up, record.dropped_off, record.receiver) == (6, 21, "Reception")
    assert len(desk.do(done).log) == told


def test_an_overdue_stop_pushes_the_estimates_back_with_few_events():
    desk = live(trip("r", 5, 15)).run(600)
    pickup, dropoff = desk.state.vehicles["A"].plan
    assert 600 < pickup.begin == dropoff.begin - 10
    assert len(desk.told(events.VehicleOverdue)) < 25
    assert ranked(desk.state, 600)[0].kind is AlertKind.UNMARKED


def test_a_driver_may_do_the_stops_in_another_order():
    desk = live(trip("a", 1, 9), trip("b", 3, 8)).run(3).do(c.MarkDone("A", "b", PICKUP))
    assert (desk["b"].status, desk.route("A")) == (Status.ON_BOARD, "+a -b -a")


def test_a_mark_for_a_stop_that_has_moved_says_where_it_went():
    desk = live(trip("r", 5, 15)).do(c.Move("r", "B"))
    with pytest.raises(InputError, match="r has gone from A to B"):
        desk.do(c.MarkDone("A", "r", PICKUP))


def test_nothing_is_decided_in_the_time_that_the_computer_slept():
    desk = live(trip("a", 5, 15), trip("b", 50, 55, received=20.0))
    desk.dispatcher.wake(300.0)
    assert desk.run(300)["b"].promised == (300, 305)
    assert len(desk.told(events.VehicleOverdue)) == 1


def test_midnight_summer_time_and_a_clock_put_back_do_no_harm():
    scenario = line([], start=datetime(2026, 3, 28, 23), timezone="Europe/Helsinki")
    state = starts.live(scenario).ledger.state
    morning = datetime(2026, 3, 29, 2, tzinfo=UTC).timestamp()
    clock = WallClock(state.epoch, lambda: morning)
    assert (clock.advance(0), scenario.calendar.clock(300)) == (300, "05:00")
    assert clock.advance(310) == 310


def test_work_can_be_taken_before_a_live_shift_starts():
    start = datetime(2026, 3, 2, 6)
    scenario = line([van("A", 0)], [trip("a", 5, 6)], start=start, timezone="UTC")
    desk = Desk(starts.live(scenario, Mode.AUTO, start.replace(tzinfo=UTC).timestamp() - 1800))
    desk.do(c.Submit((trip("b", 7, 8),)))
    assert (desk.now, desk["a"].promised, desk["b"].promised) == (-30, (5, 6), (7, 8))


def test_tomorrow_has_today_s_fleet_and_unfinished_work():
    work = [
        trip("aboard", 0, 9),
        trip("missed", 5, 6, latest=30.0),
        trip("on", 1, 2, earliest=1500.0),
    ]
    desk = live(*work).do(c.MarkDone("A", "aboard", PICKUP), c.AddVehicle(van("C", 3)))
    desk.do(c.LeaveEarly("B"), c.EndShift())
    with pytest.raises(InputError, match="ended"):
        desk.do(c.Cancel("missed"))
    scenario = tomorrow(desk.state)
    aboard, missed, booked = scenario.requests
    assert (aboard.vehicle, aboard.pickup.place) == ("A", at(0))
    assert (missed.pickup.latest, booked.pickup.earliest) == (None, 60)
    assert [vehicle.shift_end for vehicle in scenario.vehicles] == [None] * 3
    assert simulate(scenario).figures.served == 3


@pytest.mark.parametrize("mistaken", [PICKUP, DROPOFF])
def test_a_stop_marked_by_mistake_is_reopened_and_counts_once(mistaken, tmp_path):
    desk = live(trip("r", 5, 15, revenue=40, due=18, late_cost=1), trip("next", 20, 21))
    for kind, minute in ((PICKUP, 10), (DROPOFF, 30)):
        if kind is mistaken:
            was = desk.run(minute - 5)["r"], desk.route("A")
            desk.do(c.MarkDone("A", "r", kind)).run(minute - 4).do(c.Reopen("A", "r", kind))
            assert (desk["r"], desk.route("A")) == was
            assert (desk.state.figures.served, desk.state.figures.revenue) == (0, 0)
            connection = sqlite3.connect(write(tmp_path / "day.shift", [desk.log]))
            assert set(connection.execute("SELECT status FROM requests")) == {("open",)}
            connection.close()
        desk.run(minute).do(c.MarkDone("A", "r", kind))
    figures = desk.replayed().figures
    assert (desk["r"].picked_up, desk["r"].dropped_off) == (10, 30)
    assert (figures.served, figures.revenue, figures.km, figures.cost) == (1, 40, 15, 15 + 12)
    assert [halt.kind for halt in desk.state.past["A"]] == ["start", "pickup", "dropoff"]
    with pytest.raises(InputError, match="Only the last stop"):
        desk.do(c.Reopen("A", "r", PICKUP))
