"""Carriers in a shift: offers, commands, the modes, and what is kept of it."""

import csv
import json
import random
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from msgspec.structs import replace

from engine.formats.results import write_results
from engine.model import Band, Carrier, FleetdeskError, InputError, RoutingError, Status, Zone
from engine.model.place import Place
from engine.routing.quote import Via, choice_of
from engine.shift import commands
from engine.shift.actions import proposals
from engine.shift.advice import AlertKind
from engine.shift.bills import bills_of
from engine.shift.commands import Accept, HandOver, Redo, TakeBack, Undo
from engine.shift.desk.fixes import best_fix
from engine.shift.desk.trials import quote_pending
from engine.shift.events import Mode
from engine.shift.handling import Adopt
from engine.shift.views.units import Units
from engine.storage import open_replay
from engine.storage.anonymous import write_anonymous_copy
from engine.studies.report import report_of, statement_of, tables_of, text_of
from tests.carriers.cases import BULK, SWIFT, three_orders
from tests.routing.random_cases import random_scenario
from tests.shift.bench import Desk, line, trip, van
from tests.storage.shifts import write

WEST = Zone("West", ((tuple(Place(x=x, y=y) for x, y in ((-9, -1), (9, -1), (9, 1), (-9, 1))),),))


def ranking(desk, key):
    ranked = quote_pending(desk.dispatcher, key, True).ranked
    return [(getattr(choice_of(o), "name", choice_of(o)), round(o.added_cost, 6)) for o in ranked]


def texts(table):
    return [[text_of(cell, Units.KILOMETRES) for cell in row] for row in table.rows]


def propose(desk, with_pending=False):
    state, travel = desk.state.copy(), desk.dispatcher.fleet.travel
    return proposals.search(state, desk.now, travel, 60, with_pending, lambda share: None)


def test_a_carrier_is_ranked_by_what_it_adds_to_its_bill():
    desk = Desk(three_orders(latest=100), Mode.MANUAL)
    assert ranking(desk, "c") == [("Vc", 45), ("Bulk", 50)]
    desk.do(Accept("a", via=Via("carrier", "Bulk")), HandOver("b", "Bulk"))
    assert ranking(desk, "c") == [("Bulk", 30), ("Vc", 45)]


@pytest.mark.parametrize(
    ("terms", "request_", "words"),
    [
        ({"zone": "West"}, trip("a", 1, 20), "works only in West"),
        ({"capacity": 2}, trip("a", 1, 2, load=3), "has room for only 2"),
        ({}, trip("a", 1, 2, skills=("cold",)), "does not handle cold"),
        ({}, trip("a", 1, 2, named_loads=(("pallets", 1),)), "does not handle pallets"),
    ],
)
def test_a_carrier_that_refuses_says_why(terms, request_, words):
    carriers = (replace(SWIFT, **terms),)
    desk = Desk(line([van("V", 0)], [request_], carriers=carriers, zones=(WEST,)), Mode.MANUAL)
    quote = quote_pending(desk.dispatcher, "a", True)
    assert (quote.alternatives, quote.other_refusals) == ((), (f"Swift {words}",))
    with pytest.raises(RoutingError, match=words):
        desk.do(HandOver("a", "Swift"))
    assert desk["a"].status is Status.PENDING


def test_a_zone_that_a_carrier_works_in_cannot_be_removed():
    carriers = (replace(SWIFT, zone="West"),)
    desk = Desk(line([], [trip("a", 1, 5)], carriers=carriers, zones=(WEST,)), Mode.MANUAL)
    assert ranking(desk, "a") == [("Swift", 12)]
    with pytest.raises(InputError, match="no zone West"):
        desk.do(commands.SetZones((), {}))


def test_switched_off_carriers_leave_no_trace():
    scenario = three_orders("auto")
    off = Desk(replace(scenario, dispatch=replace(scenario.dispatch, carriers=False))).run()
    assert off.log[1:] == Desk(replace(scenario, carriers=())).run().log[1:]
    assert off.state.figures.cost == pytest.approx(135)


def test_handing_over_accepted_work_frees_its_vehicle_and_can_be_undone():
    desk = Desk(three_orders(revenue=60), Mode.ASSISTED).run(2).do(HandOver("a", "Bulk"))
    figures = desk.state.figures
    assert (desk.route("Va"), figures.carrier_cost, figures.revenue) == ("", 50, 60)
    desk.do(Undo())
    assert (desk.route("Va"), desk["a"].status, desk["a"].reason) == ("+a -a", "accepted", "")
    assert (figures.carrier_cost, figures.revenue, figures.subcontracted) == (0, 0, 0)
    desk.do(Redo()).run(10)
    assert desk["a"].status is Status.SUBCONTRACTED
    with pytest.raises(InputError, match="under way"):
        desk.do(HandOver("b", "Bulk"))


def test_taking_one_back_loses_the_discount_that_it_earned_for_others():
    desk = Desk(three_orders(), Mode.MANUAL).do(*(HandOver(key, "Bulk") for key in "abc"))
    desk.do(TakeBack("a"))
    assert desk.state.figures.cost == 100
    assert [item.amount for item in bills_of(desk.state)[0].items] == [50, 50]
    assert desk.do(Undo()).state.figures.cost == 130
    desk.do(Redo(), commands.Assign("a")).run()
    assert (desk["a"].status, desk.state.figures.cost) == (Status.SERVED, 145)


def test_an_undo_cannot_overfill_a_carrier():
    requests = [trip("a", 90, 91, latest=5), trip("b", 90, 91, latest=5, received=1)]
    desk = Desk(line([van("V", 0)], requests, carriers=(replace(SWIFT, capacity=1),)))
    desk.do(TakeBack("a")).run(1)
    with pytest.raises(InputError, match="Swift has no room left"):
        desk.do(Undo())


def test_auto_hands_over_what_is_cheaper_or_does_not_fit_if_that_pays():
    requests = [
        trip("far", 50, 52),
        trip("late", 50, 52, latest=5),
        trip("poor", 50, 52, latest=5, revenue=9),
        trip("pinned", 50, 52, vehicle="V"),
        trip("near", 1, 3),
    ]
    desk = Desk(line([van("V", 0)], requests, carriers=(SWIFT,))).run()
    assert [(desk[r.id].status, desk[r.id].reason[:28]) for r in requests] == [
        ("subcontracted", "Handed to Swift. That costs "),
        ("subcontracted", "Handed to Swift. No vehicle "),
        ("rejected", "No vehicle can reach the pic"),
        ("served", ""),
        ("served", ""),
    ]


def test_assisted_asks_where_a_carrier_is_cheaper_and_acts_when_the_countdown_ends():
    requests = [trip("near", 1, 3), trip("far", 50, 52)]
    desk = Desk(line([van("V", 0)], requests, carriers=(SWIFT,)), Mode.ASSISTED)
    assert [desk[key].status for key in ("near", "far")] == ["accepted", "pending"]
    assert desk.run(5)["far"].status is Status.SUBCONTRACTED


@pytest.mark.parametrize("policy", ["insert", "auto"])
def test_a_vehicle_is_brought_in_once_carriers_have_cost_as_much(policy):
    """Each request costs 8 more with the carrier, and the van costs 30 to bring in."""
    requests = [
        trip(f"r{n}", n % 2, 1 - n % 2, received=10 * n, revenue=20) for n in range(0, 12, 2)
    ]
    desk = Desk(line([van("V", 0, fixed_cost=30)], requests, policy, carriers=(SWIFT,))).run()
    assert [desk[r.id].status for r in requests] == 3 * ["subcontracted"] + 3 * ["served"]


@pytest.mark.parametrize(("gap", "status"), [(0, "subcontracted"), (1, "served")])
def test_in_a_stream_of_requests_a_carrier_must_be_clearly_cheaper(gap, status):
    """The last costs 11 on the van, which later work may share, and 10 with the carrier."""
    requests = [trip(f"r{n}", 0, 0, received=gap * n) for n in range(6)]
    requests.append(trip("last", 9, 11, received=gap * 6))
    desk = Desk(line([van("V", 0)], requests, carriers=(SWIFT,))).run()
    assert desk["last"].status == status


def test_only_in_auto_does_a_review_hand_over_a_group():
    assert Desk(three_orders("auto")).run().state.figures.cost == pytest.approx(130)
    assert Desk(three_orders("auto"), Mode.ASSISTED).run().state.figures.cost == pytest.approx(135)


@pytest.mark.parametrize(("meanwhile", "handed"), [((), 3), ((commands.Pin("b"),), 0)])
def test_a_review_in_the_background_hands_over_all_or_none(meanwhile, handed):
    with ThreadPoolExecutor(1) as executor:
        desk = Desk(three_orders("auto", earliest=60), executor=executor).do(*meanwhile)
    desk.dispatcher.carrier_reviews.collect()
    assert desk.state.figures.subcontracted == handed


@pytest.mark.parametrize("mode", [Mode.ASSISTED, Mode.MANUAL])
def test_optimise_now_proposes_the_group_and_one_undo_takes_it_back(mode):
    desk = Desk(three_orders(earliest=60), mode)
    before = [(record.status, record.vehicle) for record in desk.state.requests.values()]
    proposal = propose(desk, with_pending=True)
    assert (proposal.after.cost, proposal.after.unplaced) == (pytest.approx(130), 0)
    assert desk.do(Adopt(proposal)).state.figures.cost == pytest.approx(130)
    desk.do(Undo())
    assert [(record.status, record.vehicle) for record in desk.state.requests.values()] == before


def test_a_proposal_whose_group_has_broken_up_is_refused():
    desk = Desk(three_orders(earliest=60), Mode.ASSISTED)
    proposal = propose(desk)
    with pytest.raises(RoutingError, match="moved on"):
        desk.do(commands.Cancel("a"), Adopt(proposal))
    assert (desk.route("Vb"), desk.state.figures.subcontracted) == ("+b -b", 0)


@pytest.mark.parametrize("mode", [Mode.ASSISTED, Mode.AUTO])
def test_work_left_without_a_vehicle_is_offered_to_a_carrier(mode):
    desk = Desk(line([van("V", 0)], [trip("a", 1, 3)], carriers=(SWIFT,), currency="€"), mode)
    desk.do(commands.BreakDown("V")).run(3)
    if mode is Mode.ASSISTED:
        fix = best_fix(desk.dispatcher, "a", AlertKind.UNASSIGNED)
        assert fix.words == "Hand to Swift for €10"
        desk.do(fix.command)
    assert desk["a"].status is Status.SUBCONTRACTED


def test_results_and_report_say_what_each_carrier_is_owed(tmp_path):
    desk = Desk(replace(three_orders(revenue=60), carriers=(BULK, SWIFT)), Mode.MANUAL)
    state = desk.do(HandOver("b", "Bulk"), HandOver("a", "Swift"), HandOver("c", "Bulk")).state
    write_results(state, tmp_path)

    def rows(name):
        return list(csv.reader((tmp_path / name).read_text().splitlines()))[1:]

    assert rows("requests.csv")[0] == ["a", "subcontracted", "Handed to Swift", ""]
    assert rows("carriers.csv") == [
        ["Bulk", "2", "10", "100.000000"],
        ["Swift", "1", "5", "48.000000"],
    ]
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert [summary[key] for key in ("subcontracted", "carrier_cost", "cost")] == [3, 148, 148]
    tables = tables_of(report_of(state))
    assert texts(tables.owed)[0] == ["Bulk", "2", "10", "€120.00", "€0.00", "€100.00", "€100.00"]
    assert [(row[2], row[-1]) for row in texts(tables.handed)][-1] == ("a", "€48.00")
    assert ["of which carriers", "€148.00"] in texts(tables.figures)
    assert not tables.reasons.rows
    assert statement_of({"day": state}).accounts[0].total.value == 180


def test_the_log_its_view_and_its_anonymous_copy_agree(tmp_path):
    desk = Desk(three_orders(), Mode.MANUAL).do(*(HandOver(key, "Bulk") for key in "abc"))
    desk.do(TakeBack("a"), TakeBack("b"), Undo())
    path, copy = tmp_path / "day.shift", tmp_path / "copy.shift"
    write(path, [desk.log])
    write_anonymous_copy(path, copy)
    assert open_replay(path).final.requests == desk.state.requests
    assert open_replay(copy).final.figures.cost == 100
    assert "Bulk" not in repr(open_replay(copy).final.journal)
    connection = sqlite3.connect(path)
    statuses = dict(connection.execute("SELECT id, status FROM requests"))
    connection.close()
    assert statuses == {"a": "open", "b": "subcontracted", "c": "subcontracted"}


@pytest.mark.parametrize("seed", range(8))
def test_the_bills_stay_true_under_random_commands(seed):
    dice, scenario = random.Random(seed), random_scenario(seed, 30, 3)
    carriers = (Carrier("A", 3, 0.5, (Band(6, 5), Band(2))), Carrier("B", 7, capacity=6))
    desk = Desk(replace(scenario, carriers=carriers), dice.choice(list(Mode)))
    for _ in range(120):
        key = dice.choice([*desk.state.requests][-6:] or ["none"])
        plain = (TakeBack, Accept, commands.Cancel, commands.Assign, commands.Unassign)
        choices = [HandOver(key, "A"), HandOver(key, "B"), Undo(), Undo(), Redo()]
        choices += [commands.SetMode(dice.choice(list(Mode))), *(each(key) for each in plain)]
        with suppress(FleetdeskError):
            desk.do(dice.choice(choices))
        desk.run(desk.now + dice.choice([0, 0, 3]))
        bills, state = bills_of(desk.state), desk.state
        assert sum(bill.owed for bill in bills) == pytest.approx(state.figures.carrier_cost)
        assert bills[1].load <= 6
        handed = {item.request.id for bill in bills for item in bill.items}
        assert handed == {k for k, r in state.requests.items() if r.status == "subcontracted"}
        assert handed.isdisjoint(desk.dispatcher.fleet.planner.requests)
    assert handed
    assert desk.run().replayed().figures == desk.state.figures
