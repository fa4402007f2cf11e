"""Transfers on a line, small enough to check by hand."""

import pickle
import sqlite3
from contextlib import closing

import pytest
from msgspec.structs import replace

from engine.formats.exports.itinerary import itinerary
from engine.formats.scenario import read_scenario
from engine.link.phones.stops import plan_of
from engine.model import DispatchSettings, InputError, Status, StopKind
from engine.routing.quote import Via
from engine.shift import commands as c
from engine.shift import events, queries, starts
from engine.shift.carrying_over import tomorrow
from engine.shift.desk import trials
from engine.shift.events import Mode
from engine.shift.replay import names
from engine.shift.snapshot import Snapshot
from engine.shift.views.alternatives import alternative_card
from engine.shift.views.punctuality import planned_times
from engine.shift.views.story import story_of
from engine.shift.views.units import Units
from engine.shift.views.wording import Wording
from engine.storage import open_replay
from engine.storage.anonymous import write_anonymous_copy
from engine.storage.log import ShiftLog
from engine.studies.report import report_of, tables_of
from engine.studies.simulate import simulate
from engine.studies.solve import solve
from resources import SCENARIOS
from tests.shift.bench import Desk, at, trip, van
from tests.transfers.relay_days import check_handovers, results_of, worked_example

FIRST, SECOND = "a (leg 1)", "a (leg 2)"


def begins(desk, kind, leg):
    halts = [halt for past in desk.state.past.values() for halt in past]
    plans = [stop for vehicle in desk.state.vehicles.values() for stop in vehicle.plan]
    return max(s.begin for s in halts + plans if (s.kind, s.request) == (kind, leg))


def words_of(desk):
    return Wording(desk.state.scenario, None, Units.KILOMETRES)


@pytest.mark.parametrize("play", [simulate, lambda scenario: solve(scenario, seconds=0.05)])
def test_a_load_from_10_to_90_is_possible_only_by_transfer(play, tmp_path):
    scenario = worked_example()
    state = play(scenario)
    stops, outcomes, summary = results_of(state, tmp_path)
    assert [(s["vehicle"], s["kind"], s["x"]) for s in stops if s["request"] == "a"] == [
        ("West", "pickup", 10),
        ("West", "unload", 50),
        ("East", "load", 50),
        ("East", "dropoff", 90),
    ]
    assert outcomes == [{"id": "a", "status": "served", "reason": "", "vehicle": "East"}]
    driven = [sum(halt.km for halt in halts) for halts in state.past.values()]
    assert driven == pytest.approx([100, 100])
    assert (summary["requests"], summary["served"], summary["cost"]) == (1, 1, 200)
    alone = play(replace(scenario, dispatch=DispatchSettings("insert", transfers=False)))
    assert alone.requests["a"].status is Status.REJECTED


def test_an_offer_has_both_legs_and_the_fee_and_changes_nothing():
    desk = Desk(worked_example(handling=10, fee=4), Mode.MANUAL)
    quote = trials.quote_pending(desk.dispatcher, "a", in_full=True)
    (offer,) = quote.ranked
    assert (offer.via, offer.added_cost) == (Via("transfer", "Mid"), pytest.approx(204))
    assert offer.legs[0].dropoff_at + 10 <= offer.legs[1].pickup_at
    card = alternative_card(offer, 1, desk["a"].request, words_of(desk))
    assert card.title.text == "West → Mid → East · best"
    assert list(desk.dispatcher.fleet.planner.requests) == ["a"] and not desk.state.legs
    desk.do(c.Accept("a", via=offer.via))
    assert planned_times(desk.state)["a"] == (10, offer.legs[1].dropoff_at)
    assert desk.run().state.figures.cost == pytest.approx(204)


@pytest.mark.parametrize(("revenue", "status"), [(300, "accepted"), (150, "pending")])
def test_assisted_takes_a_transfer_only_at_a_profit(revenue, status):
    desk = Desk(worked_example([trip("a", 10, 90, revenue=revenue)]), Mode.ASSISTED)
    assert desk["a"].status == status


@pytest.mark.parametrize(
    ("terms", "refusal"),
    [
        ({"max_ride": 500}, "It cannot change vehicle at a hub, for a limit on its ride"),
        ({"load": 3}, "No hub can store so large a load"),
        ({"by": 80}, "No two vehicles can relay it by a hub with room"),
    ],
)
def test_a_quote_says_why_no_hub_helps(terms, refusal):
    desk = Desk(worked_example([trip("a", 10, 90, **terms)], storage=2), Mode.MANUAL)
    quote = trials.quote_pending(desk.dispatcher, "a", in_full=True)
    assert (quote.ranked, quote.other_refusals) == ((), (refusal,))


@pytest.mark.parametrize(("storage", "served"), [(None, 3), (2, 2), (1, 1)])
def test_a_hub_takes_no_more_than_it_can_store(storage, served):
    loads = [trip(key, 10, 90, by=105) for key in "abc"]
    assert simulate(worked_example(loads, storage=storage, handling=10)).figures.served == served


def test_a_late_first_leg_moves_the_handover():
    desk = Desk(worked_example(handling=10)).run(20)
    assert desk["a"].handover.at < 120
    desk.do(c.Delay("West", 70))
    assert desk["a"].handover.at == begins(desk, "pickup", SECOND) == pytest.approx(135)
    assert [event.cause for event in desk.told(events.HandoverMoved)] == ["late"]
    assert desk.run()["a"].dropped_off == pytest.approx(175)


def test_a_vehicle_waits_to_unload_while_a_late_one_keeps_the_hub_full(tmp_path):
    scenario = worked_example([trip("a", 10, 90), trip("b", 10, 90, earliest=130)], storage=1)
    later = [replace(v, id=f"{v.id} 2", shift_start=100.0) for v in scenario.vehicles]
    pinned = c.Pin(SECOND)
    desk = Desk(replace(scenario, vehicles=(*scenario.vehicles, *later))).run(55).do(pinned)
    planned = begins(desk, "dropoff", "b (leg 1)")
    desk.do(c.Delay("East", 150)).run()
    assert planned < begins(desk, "pickup", SECOND) < begins(desk, "dropoff", "b (leg 1)")
    assert desk.state.figures.served == 2
    check_handovers(scenario, *results_of(desk.state, tmp_path), {"a": 1, "b": 1})


def test_a_hub_that_stays_full_is_passed_by():
    scenario = worked_example([trip("a", 10, 90), trip("b", 10, 90, earliest=130)], storage=1)
    later = [replace(v, id=f"{v.id} 2", shift_start=100.0) for v in scenario.vehicles]
    desk = Desk(replace(scenario, vehicles=(*scenario.vehicles, *later))).run(55)
    desk.do(c.Unassign("a")).run()
    assert [(e.request, e.forced) for e in desk.told(events.TransferDropped)] == [("b", True)]
    assert (desk["b"].status, desk["b"].vehicle) == (Status.SERVED, "West 2")


def test_handovers_that_put_each_other_off_come_to_rest():
    """Each duty is limited, so a later loading puts off the vehicle's start and its unloading."""
    loads = [trip("a", 10, 90, earliest=60), trip("b", 90, 10, earliest=60)]
    desk = Desk(worked_example(loads, handling=15))
    assert list(desk.state.passing) == ["a", "b"]
    west, east = desk.state.scenario.vehicles
    desk.do(*(c.Pin(leg) for leg in desk.state.legs))
    desk.do(*(c.EditVehicle(replace(each, max_duration=105.0)) for each in (west, east))).run()
    assert any(event.forced for event in desk.told(events.TransferDropped))
    assert len(desk.told(events.HandoverMoved)) <= 8 and not desk.state.passing
    assert all(
        record.status != "served" or record.dropped_off < 600
        for record in desk.state.requests.values()
    )


def test_a_breakdown_frees_the_second_vehicle_until_the_first_leg_has_another():
    desk = Desk(worked_example()).run(20).do(c.BreakDown("West"))
    assert (desk.route("East"), list(desk.state.unassigned)) == ("", [FIRST])
    with pytest.raises(InputError, match="needs a vehicle first"):
        desk.do(c.Move(SECOND, "East"))
    desk.run(100).do(c.AddVehicle(van("Spare", 0, end=at(0), max_duration=100.0))).run()
    assert begins(desk, "dropoff", FIRST) == pytest.approx(150)
    assert (desk["a"].status, desk["a"].picked_up, desk["a"].vehicle) == ("served", 10, "East")


@pytest.mark.parametrize("key", ["a", FIRST])
@pytest.mark.parametrize(("command", "status"), [(c.Cancel, "cancelled"), (c.NoShow, "no-show")])
def test_what_ends_a_request_ends_both_legs_and_counts_once(command, status, key):
    desk = Desk(worked_example()).run(5).do(command(key))
    figures = desk.state.figures
    assert (desk.route("West"), desk.route("East"), desk["a"].status) == ("", "", status)
    assert (figures.requests, figures.cancelled + figures.no_shows) == (1, 1)


def test_once_picked_up_it_can_be_taken_back_but_not_cancelled():
    desk = Desk(worked_example()).run(20)
    with pytest.raises(InputError, match="on board"):
        desk.do(c.Cancel("a"))
    assert desk["a"].is_split
    desk.do(c.FailDelivery("a")).run()
    assert (desk["a"].status, desk["a"].vehicle) == (Status.FAILED, "West")
    assert not desk.state.vehicles["East"].used


def test_each_decision_is_undone_and_redone_with_both_legs():
    def picture():
        record = desk["a"]
        routes = desk.route("West"), desk.route("East")
        return record.status, record.request, record.handover, routes, list(desk.state.unassigned)

    desk = Desk(worked_example(), Mode.MANUAL)
    edit = c.Edit(trip("a", 10, 80))
    steps = c.Accept("a"), c.Unassign(FIRST), edit, c.Assign(FIRST), c.Unassign("a"), c.Assign("a")
    pictures = [picture()]
    for command in (*steps, c.Cancel("a")):
        desk.do(command)
        pictures.append(picture())
    assert pictures[1][3] == (f"+{FIRST} -{FIRST}", f"+{SECOND} -{SECOND}") == pictures[6][3]
    for expected in pictures[-2::-1]:
        assert desk.do(c.Undo()) and picture() == expected
    for expected in pictures[1:]:
        assert desk.do(c.Redo()) and picture() == expected
    assert desk.state.figures.cancelled == 1


def test_an_edit_reaches_the_leg_that_it_is_about():
    desk = Desk(worked_example()).run(55)
    edited = trip("a", 10, 70, notes="Ring twice")
    draft = trials.answer(desk.dispatcher, queries.QuoteDraft(edited))
    desk.do(c.Edit(edited)).run()
    assert desk["a"].dropped_off == pytest.approx(draft.quote.ranked[0].legs[-1].dropoff_at)
    assert (desk[SECOND].request.last.place, desk[SECOND].request.notes) == (at(70), "Ring twice")


def test_drivers_see_each_other_and_cannot_collect_what_is_not_there():
    desk = Desk(starts.live(worked_example(), Mode.AUTO, now=1e9))

    def page(vehicle):
        stops = plan_of(Snapshot(desk.state, desk.now), vehicle, words_of(desk))["stops"]
        return [(stop["action"], stop["handover"].split(" at ")[0]) for stop in stops[:2]]

    assert page("West")[1] == ("Leave at the hub", "East takes it on from Mid")
    assert page("East")[0] == ("Collect at the hub", "West brings it to Mid")
    desk.run(10).do(c.MarkDone("West", "a", StopKind.PICKUP)).run(100)
    assert desk["a"].handover.at > 100
    with pytest.raises(InputError, match="a has not been left at Mid yet"):
        desk.do(c.MarkDone("East", SECOND, StopKind.PICKUP))
    desk.do(c.MarkDone("West", FIRST, StopKind.DROPOFF))
    assert page("East")[0] == ("Collect at the hub", "West left it")
    assert tomorrow(desk.state).requests[0].pickup.place.spot == at(50).spot
    desk.do(c.MarkDone("East", "a", StopKind.PICKUP)).run(140)
    desk.do(c.MarkDone("East", "a", StopKind.DROPOFF, receiver="Porter"))
    assert (desk["a"].status, desk["a"].receiver) == (Status.SERVED, "Porter")


def test_the_report_and_the_story_tell_of_one_request():
    desk = Desk(worked_example(fee=4)).run(20).do(c.Delay("West", 70)).run()
    state = pickle.loads(pickle.dumps(desk.state))
    report = report_of(state)
    figures = {row[0]: row[-1].value for row in tables_of(report).figures.rows if len(row) > 1}
    assert [figures[name] for name in ("Received", "Changed vehicle at a hub")] == [1, 1]
    assert (figures["of which hub fees"], "of which other" in figures) == (4, False)
    assert report.trips[0].ride == pytest.approx(155, abs=0.1)
    told = [event for event in desk.log if names(event, "a")]
    story = " ".join(str(chapter.entry) for chapter in story_of("a", told, state, words_of(desk)))
    assert "changes vehicle at Mid" in story and "handover moves to 02:05" in story


def test_the_log_lists_one_request_and_replays_its_legs(tmp_path):
    path = tmp_path / "day.shift"
    with ShiftLog.create(path, batched=True) as log:
        state = simulate(
            worked_example([trip("a", 10, 90), trip("b", 90, 10, received=500)]), sink=log
        )
    with closing(sqlite3.connect(path)) as connection:
        rows = connection.execute("SELECT id, status, vehicle, picked_up FROM requests").fetchall()
    assert rows == [("a", "served", "East", 10), ("b", "rejected", None, None)]
    write_anonymous_copy(path, tmp_path / "copy.shift")
    assert open_replay(path).final.legs == state.legs
    copied = open_replay(tmp_path / "copy.shift").final
    assert (copied.figures, len(copied.legs)) == (state.figures, 2)


def test_run_sheets_have_a_leg_each():
    state = Desk(worked_example()).state
    stops = {
        v: [(at.kind, at.contact[0]) for at in itinerary(state, v) if at.request]
        for v in state.vehicles
    }
    assert stops == {
        "West": [("pickup", ""), ("dropoff", "Mid")],
        "East": [("pickup", ""), ("dropoff", "")],
    }


def test_the_demo_needs_its_hub():
    demo = read_scenario(SCENARIOS / "relay")
    alone = replace(demo, dispatch=replace(demo.dispatch, transfers=False))
    assert simulate(demo).figures.served > simulate(alone).figures.served
