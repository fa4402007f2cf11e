from bisect import bisect
from pathlib import Path

import pytest
from msgspec.structs import replace

from engine.formats.scenario import read_scenario
from engine.model import (
    Break,
    Costs,
    DispatchSettings,
    Place,
    RoutingError,
    RushHour,
    Status,
    StopKind,
    TravelSettings,
    Zone,
)
from engine.shift import commands as c
from engine.shift import events, starts
from engine.shift.advice import AlertKind
from engine.shift.alerts import ranked
from engine.shift.desk.fixes import best_fix
from engine.shift.events import Mishaps
from engine.studies.simulate import simulate
from engine.studies.what_if import play
from tests.shift.bench import Desk, at, busy_day, line, trip, van

FLEET = [van("A", 0), van("B", 20)]


def test_a_no_show_at_the_door_frees_the_vehicle():
    desk = Desk(line(FLEET, [trip("r", 2, 9, service=3.0)])).run(3).do(c.NoShow("r")).run()
    assert (desk["r"].status, desk.state.figures.km, desk.state.closed) == ("no-show", 2, True)


def test_a_cancellation_is_late_once_the_vehicle_is_on_its_way():
    desk = Desk(line(FLEET, [trip("r", 8, 9)])).run(3).do(c.Cancel("r")).run()
    assert (desk.told(events.RequestCancelled)[0].late, desk.state.figures.km) == (True, 3)


@pytest.mark.parametrize(
    ("retry_at", "status", "minute"), [(40.0, Status.SERVED, 40), (None, Status.FAILED, 16)]
)
def test_a_failed_delivery_is_tried_again_or_taken_back(retry_at, status, minute):
    desk = Desk(line(FLEET, [trip("r", 0, 9, by=10.0)])).run(8)
    desk.do(c.FailDelivery("r", retry_at)).run()
    assert (desk["r"].status, desk["r"].dropped_off) == (status, minute)


def test_a_delay_hands_on_what_it_would_make_too_late_and_keeps_the_rest_late():
    work = [trip("aboard", 0, 5, by=6.0), trip("next", 6, 7, latest=20.0)]
    desk = Desk(line(FLEET, work)).run(1).do(c.Delay("A", 30.0))
    assert desk["next"].vehicle == "B"
    assert [(a.request, a.kind, a.minutes) for a in ranked(desk.state, 1)] == [
        ("aboard", "late", 29)
    ]
    assert desk.run()["aboard"].dropped_off == 35


def test_the_fix_for_a_late_request_makes_it_on_time():
    desk = Desk(line(FLEET, [trip("r", 6, 7, due=25.0)])).run(1).do(c.Delay("A", 30.0))
    fix = best_fix(desk.dispatcher, "r", AlertKind.LATE)
    assert fix.words == "Move to B: on time"
    assert not ranked(desk.do(fix.command).state, 1)


def test_a_load_is_collected_where_its_vehicle_broke_down():
    desk = Desk(line(FLEET, [trip("r", 0, 10, by=12.0)])).run(4).do(c.BreakDown("A")).run()
    assert [halt.place for halt in desk.state.past["B"]] == [at(20), at(4), at(10)]
    assert (desk["r"].picked_up, desk["r"].dropped_off, desk.state.figures.served) == (0, 26, 1)


@pytest.mark.parametrize("relief", [c.Repair("A"), c.AddVehicle(van("C", 0))])
def test_what_fits_nowhere_is_alerted_and_placed_as_soon_as_it_can_be(relief):
    desk = Desk(line(FLEET[:1], [trip("r", 0, 10)])).run(4).do(c.BreakDown("A")).run(50)
    assert [alert.kind for alert in ranked(desk.state, 50)] == [AlertKind.UNASSIGNED]
    assert "A has broken down" in desk.do(c.Submit((trip("s", 0, 1),)))["s"].reason
    assert desk.do(relief).run()["r"].status is Status.SERVED


def test_a_driver_who_leaves_delivers_what_is_on_board_and_no_more():
    work = [trip("aboard", 0, 5), trip("pinned", 6, 7, vehicle="A")]
    desk = Desk(line(FLEET, work)).run(1).do(c.LeaveEarly("A")).run()
    assert (desk["aboard"].vehicle, desk["pinned"].vehicle) == ("A", "B")


@pytest.mark.parametrize(("minutes", "breaks"), [(30.0, 1), (5.0, 2)])
def test_a_break_now_stops_the_vehicle_and_counts_only_if_long_enough(minutes, breaks):
    fleet = [van("A", 0, rest=Break(30.0, 100.0, 120.0))]
    desk = Desk(line(fleet, [trip("r", 0, 10, by=60.0), trip("s", 10, 11, earliest=200.0)])).run(4)
    desk.do(c.TakeBreak("A", minutes)).run()
    rests = [halt for halt in desk.state.past["A"] if halt.kind is StopKind.BREAK]
    assert (rests[0].place, rests[0].begin, len(rests)) == (at(4), 4, breaks)
    assert desk["r"].dropped_off == 10 + minutes


def test_a_seed_fixes_the_mishaps_and_all_work_still_ends():
    scenario = busy_day()
    chances = Mishaps(1, 0.3, 6.0, 0.03, 0.1, 0.1, 0.2)
    first, second = (play(starts.practice(scenario, mishaps=chances)) for _ in range(2))
    assert first.past == second.past
    kinds = {
        "VehicleDelayed",
        "VehicleBrokeDown",
        "RequestCancelled",
        "PickupFailed",
        "DeliveryFailed",
    }
    assert kinds <= {type(event).__name__ for event in first.journal}
    assert first.closed


@pytest.mark.parametrize(("leave", "arrive"), [(465, 510), (480, 540), (510, 555)])
def test_speed_changes_during_a_leg_as_the_rush_hour_begins_and_ends(leave, arrive):
    travel = TravelSettings("plane", rush_hours=(RushHour(480, 540, 0.5),))
    state = simulate(line(FLEET[:1], [trip("r", 0, 30, received=float(leave))], travel=travel))
    assert state.requests["r"].dropped_off == pytest.approx(arrive)


@pytest.mark.parametrize("divert", [True, False])
def test_slower_traffic_slows_the_rest_of_a_leg(divert):
    scenario = line(FLEET, [trip("r", 0, 10, by=11.0)], dispatch=DispatchSettings(divert=divert))
    assert Desk(scenario).run(4).do(c.SetTraffic(0.5)).run()["r"].dropped_off == 16


def test_new_costs_count_from_now_on():
    desk = Desk(line(FLEET, [trip("r", 2, 5)])).run(2).do(c.SetCosts(Costs(km_loaded=10.0)))
    assert desk.run().state.figures.cost == 2 + 30


def test_a_new_policy_decides_from_now_on_and_keeps_what_was_accepted():
    desk = Desk(line(FLEET, [trip("a", 0, 9)])).run(1)
    desk.do(c.SetDispatch(DispatchSettings("nearest")), c.Submit((trip("b", 2, 3),))).run()
    assert (desk["a"].vehicle, desk["b"].vehicle) == ("A", "B")


def test_new_zones_move_what_can_be_moved_and_let_the_rest_be_finished():
    corners = tuple(Place(x=x, y=y) for x, y in [(50, -1), (60, -1), (60, 1), (50, 1)])
    desk = Desk(line(FLEET, [trip("aboard", 0, 5), trip("next", 6, 7)])).run(1)
    desk.do(c.SetZones((Zone("East", ((corners,),)),), {"A": ("East",)})).run()
    assert (desk["aboard"].vehicle, desk["next"].vehicle) == ("A", "B")


@pytest.mark.parametrize("divert", [True, False])
def test_closing_the_street_under_a_vehicle_strands_nobody(divert):
    demo = read_scenario(Path(__file__).parents[2] / "resources/scenarios/helsinki")
    dispatch = replace(demo.dispatch, divert=divert)
    desk = Desk(replace(demo, requests=demo.requests[:12], dispatch=dispatch))
    closed = 0
    while not desk.state.closed:
        desk.run(desk.now + 3)
        for record in list(desk.state.vehicles.values())[:4]:
            place = record.place if record.leg is None else under(record.leg, desk.now)
            try:
                closed += bool(desk.do(c.CloseStreets((place,))))
            except RoutingError as refusal:
                assert "would have no way to" in str(refusal)
                assert place not in desk.state.closed_streets
        if closed > 8:
            desk.run()
    assert closed > 8
    assert desk.state.figures.served + desk.state.figures.rejected == 12


def under(leg, now):
    point = min(bisect(leg.path.minutes, now - leg.leave), len(leg.path.lat) - 1)
    return Place(lat=leg.path.lat[point], lon=leg.path.lon[point])
