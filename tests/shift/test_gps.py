import random

import numpy as np
import pytest
from msgspec.structs import replace
from pytest import approx

from engine.formats.scenario import read_scenario
from engine.model import DispatchSettings, InputError, Status, StopKind, Vehicle
from engine.shift import commands as c
from engine.shift import events, starts
from engine.shift.commands.phones import GpsFix, Locate, TakeTap
from engine.shift.events import Button, Decider, Mode, Tap
from engine.shift.gps.freshness import is_stale, whereabouts
from resources import DEMO
from tests.shift.bench import Desk, line, van
from tests.shift.earth import east_of, errand, spot, town

PICKUP, DROPOFF = StopKind.PICKUP, StopKind.DROPOFF
EVERY = 1 / 12
CORRECTIONS = (events.LegRetimed, events.VehicleRelocated)


def live(scenario):
    return Desk(starts.live(scenario, Mode.AUTO, now=1e9))


@pytest.fixture
def desk():
    return live(town(errand("r", 10, 20)))


def report(desk, when, east, north=0.0, accuracy=5.0, vehicle="A"):
    place = spot(east, north)
    return desk.run(when).do(Locate((GpsFix(vehicle, when, place.lat, place.lon, accuracy),)))


def drive(desk, minutes, east_at, north=0.0):
    start = desk.now
    for step in range(1, round(minutes / EVERY) + 1):
        report(desk, start + step * EVERY, east_at(start + step * EVERY), north)
    return desk


def van_of(desk):
    return desk.state.vehicles["A"]


def pickup_time(desk):
    return van_of(desk).plan[0].begin


def test_a_vehicle_that_keeps_to_its_plan_is_not_planned_again(desk):
    plans = len(desk.told(events.RoutePlanned))
    drive(desk, 8, lambda t: 0.95 * t)
    assert len(desk.told(events.RoutePlanned)) == plans
    assert (east_of(van_of(desk).seen), van_of(desk).seen.heading) == (approx(7.6, abs=0.01), 90)


def test_a_slow_vehicle_moves_the_estimates_seldom_and_is_never_overdue(desk):
    drive(desk, 10, lambda t: t / 2)
    assert pickup_time(desk) == approx(15, abs=1.01)
    assert len(desk.told(events.LegRetimed)) <= 5
    drive(desk, 10, lambda t: t / 2)
    (arrival,) = desk.told(events.StopMarked)
    assert (arrival.by, arrival.at, desk["r"].status) == (
        Decider.GPS,
        approx(19.9, abs=0.1),
        Status.ACCEPTED,
    )
    assert not desk.told(events.VehicleOverdue)


def test_a_slow_vehicle_is_diverted_from_where_it_is(desk):
    drive(desk, 8, lambda t: t / 4).do(c.Submit((errand("near", 3, 4),)))
    assert desk.route("A").startswith("+near")
    assert pickup_time(desk) == approx(9, abs=1.01)


@pytest.mark.parametrize(
    ("when", "east", "north", "accuracy"),
    [
        (1.5, 1.5, 0, 5),  # Late
        (2, 1.9, 0, 5),  # Repeated
        (2.05, 1.2, 0, 900),  # From a cell tower
        (2.05, 1.93, 0, 100),  # Behind, but by less than its error
        (2.08, 1.85, 0, 5),  # A sudden step back
        (2.05, 9.99, 0, 5),  # At the stop, by a leap
        (2.05, 2, 40, 5),  # Wild
        (600, 2.1, 0, 5),  # From a wrong clock
    ],
)
def test_a_bad_fix_moves_nothing_and_blocks_no_good_one(desk, when, east, north, accuracy):
    before, place = van_of(drive(desk, 2, lambda t: t)), spot(east, north)
    desk.run(2.1).do(Locate((GpsFix("A", when, place.lat, place.lon, accuracy),)))
    assert (van_of(desk).plan, east_of(van_of(desk).seen)) == (before.plan, east_of(before.seen))
    assert east_of(van_of(report(desk, 2.2, 2.2)).seen) == approx(2.2, abs=0.01)


def test_one_far_fix_after_a_silence_needs_a_second(desk):
    report(report(desk, 0.1, 0, vehicle="B"), 0.2, -30, vehicle="B")
    report(desk, 30, -50, vehicle="B")
    assert east_of(desk.state.vehicles["B"].seen) == approx(-30, abs=0.01)
    report(desk, 30.1, -50, vehicle="B")
    assert east_of(desk.state.vehicles["B"].place) == approx(-50, abs=0.01)


def test_a_vehicle_that_really_is_elsewhere_is_planned_from_there(desk):
    drive(desk, 1, lambda t: t)
    drive(desk, 1, lambda t: 10, north=25)
    assert pickup_time(desk) == approx(2 + 25, abs=1)
    assert desk.replayed().vehicles == desk.state.vehicles


def test_a_phone_on_another_continent_is_never_believed(desk):
    drive(desk, 2, lambda t: 0, north=-3000)
    assert (van_of(desk).seen, pickup_time(desk)) == (None, approx(10, abs=0.01))


def test_a_detour_is_counted_and_does_not_cost_a_late_tap_its_time(desk):
    drive(desk, 4, lambda t: -t)
    assert pickup_time(desk) == approx(18, abs=2.1)
    desk.run(30).do(TakeTap("A", Tap("1", Button.DONE, 18.0, "r", PICKUP)))
    assert (desk["r"].picked_up, desk.state.figures.km) == (18, approx(18, abs=2.1))


def test_a_backlog_gives_the_time_of_an_arrival(desk):
    track = [(t / 2, spot(min(t / 2, 10))) for t in range(1, 40)]
    fixes = [GpsFix("A", when, place.lat, place.lon) for when, place in track]
    desk.run(40).do(Locate(tuple(reversed(fixes))))
    assert desk.state.past["A"][-1].arrive == 10


def test_an_old_fix_does_not_put_a_vehicle_back_before_a_stop_that_is_done(desk):
    desk.run(11).do(c.MarkDone("A", "r", PICKUP))
    plan = van_of(desk).plan
    report(desk, 9, 8)
    assert (van_of(desk).plan, whereabouts(desk.state, van_of(desk))) == (plan, None)


def test_a_delay_that_the_dispatcher_entered_stands(desk):
    drive(desk.do(c.Delay("A", 20)), 2, lambda t: t)
    assert pickup_time(desk) == approx(30, abs=0.01)


def test_a_slow_vehicle_on_its_way_home_drives_on():
    scenario = town(errand("r", 0, 10))
    desk = live(replace(scenario, vehicles=(Vehicle("A", spot(0), spot(0), shift_end=21.0),)))
    desk.do(c.MarkDone("A", "r", PICKUP)).run(10).do(c.MarkDone("A", "r", DROPOFF)).run(11)
    drive(desk, 6, lambda t: 10 - (t - 11) / 2)
    assert (east_of(van_of(desk).leg.to), van_of(desk).leg.arrive) == (0, approx(24, abs=1.01))


def test_a_parked_vehicle_is_logged_seldom_and_goes_stale_when_silent(desk):
    chance = random.Random(1)
    for step in range(1, 61):
        report(desk, step * EVERY, -30 + chance.uniform(-0.005, 0.005), vehicle="B")
    parked = desk.state.vehicles["B"]
    assert len(desk.told(events.VehiclesSighted)) <= 11 and not desk.told(CORRECTIONS)
    assert [is_stale(parked, 7), is_stale(parked, 9), is_stale(van_of(desk), 9)] == [0, 1, 0]


def test_a_plane_has_no_use_for_positions():
    with pytest.raises(InputError, match="latitudes"):
        report(live(line([van("A", 0)])), 1, 0)


def test_on_streets_a_slow_and_noisy_drive_arrives_where_and_when_it_does():
    demo = read_scenario(DEMO)
    work = [replace(r, received=0.0, due=None, revenue=None) for r in demo.requests[:6]]
    work = [r.with_task(True, earliest=0.0, latest=None) for r in work]
    driver = Vehicle("A", demo.vehicles[0].start)
    terms = {"start": None, "dispatch": DispatchSettings("insert")}
    desk, chance = (
        live(replace(demo, vehicles=(driver,), requests=tuple(work), **terms)),
        random.Random(2),
    )
    planned_km, stops = sum(stop.km for stop in van_of(desk).plan), len(van_of(desk).plan)
    for _ in range(stops):
        stop, leg, left = van_of(desk).plan[0], van_of(desk).leg, desk.now
        times = left + 1.8 * np.array(leg.path.minutes) if leg else [left]
        for when in np.arange(left, times[-1] + 3 * EVERY, EVERY).tolist() if leg else ():
            error = 0.02 if chance.random() < 0.03 else chance.gauss(0, 0.00006)
            lat, lon = (
                float(np.interp(when, times, axis)) for axis in (leg.path.lat, leg.path.lon)
            )
            desk.run(when).do(Locate((GpsFix("A", when, lat + error, lon + error, 10.0),)))
        assert van_of(desk).leg is None
        assert not leg or desk.state.past["A"][-1].arrive == approx(times[-1], abs=1.0)
        desk.do(c.MarkDone("A", stop.request, stop.kind))
    assert (desk.state.figures.served, desk.state.figures.km) == (stops / 2, approx(planned_km))
    assert desk.told(events.LegRetimed) and not desk.told(events.VehicleRelocated)
