import pytest
from msgspec.structs import replace

from engine.formats.scenario import read_scenario, write_scenario
from engine.model import (
    Costs,
    FleetdeskError,
    InputError,
    Place,
    Rates,
    RoutingError,
    Status,
    Tariff,
    Task,
)
from engine.shift import commands as c
from engine.shift import events, queries
from engine.shift.desk import trials
from engine.shift.events import Decider, Mode
from engine.studies.simulate import simulate
from engine.studies.solve import solve
from tests.shift.bench import Desk, line, trip, van

FLEET = [van("A", 0), van("B", 20)]
TARIFF = Tariff(5.0, 2.0, 0.5, accounts={"Acme": Rates(minimum=40.0)})


def test_assisted_accepts_only_what_is_on_time_and_pays_until_the_countdown_ends():
    work = [trip("clear", 0, 5), trip("late", 20, 30, due=5.0), trip("loss", 40, 90, revenue=1.0)]
    desk = Desk(line(FLEET, work), Mode.ASSISTED)
    assert list(desk.state.pending) == ["late", "loss"]
    desk.run(5)
    assert desk["late"].status is Status.ON_BOARD
    assert (desk["loss"].status, desk["loss"].decided_by) == (Status.REJECTED, Decider.POLICY)


def test_manual_keeps_an_overdue_request_but_expires_one_with_a_time_to_respond():
    work = [trip("kept", 0, 5), trip("expired", 0, 5, respond_by=8.0)]
    desk = Desk(line(FLEET, work), Mode.MANUAL).run(60)
    assert (desk["kept"].status, desk["kept"].overdue) == (Status.PENDING, True)
    assert (desk["expired"].status, desk["expired"].decided_by) == ("rejected", Decider.CLOCK)
    assert desk.do(c.SetMode(Mode.AUTO))["kept"].vehicle == "A"


def test_auto_pencils_a_request_in_until_its_time_to_respond_and_still_quotes_others():
    desk = Desk(line(FLEET, [trip("r", 8, 9, earliest=30.0, respond_by=10.0)]))
    assert (desk["r"].status, desk["r"].vehicle) == (Status.PENDING, "A")
    offers = trials.quote_pending(desk.dispatcher, "r", in_full=True).offers
    assert [(offer.vehicle, offer.added_cost) for offer in offers] == [("A", 9), ("B", 13)]
    assert desk.run(10)["r"].status is Status.ACCEPTED


def test_a_draft_is_quoted_and_priced_without_a_trace():
    desk = Desk(line(FLEET, tariff=TARIFF))
    draft = trials.answer(desk.dispatcher, queries.QuoteDraft(trip("r", 18, 28)))
    assert (draft.quote.offers[0].vehicle, draft.revenue) == ("B", 5 + 20 + 5)
    assert len(desk.log) == 1
    assert not desk.dispatcher.fleet.planner.requests


def test_a_booking_keeps_the_offers_and_the_promise_for_its_story():
    desk = Desk(line(FLEET), Mode.MANUAL, keeps_offers=True).do(c.Book((trip("r", 4, 6),), "B"))
    (accepted,) = desk.told(events.RequestAccepted)
    assert (accepted.vehicle, accepted.promised) == ("B", (16, 18))
    assert accepted.offers == (events.Option("A", 6, 4, 6), events.Option("B", 18, 16, 18))


def test_a_trip_is_not_booked_without_its_return():
    desk = Desk(line(FLEET), Mode.MANUAL)
    with pytest.raises(RoutingError, match="back cannot be accepted"):
        desk.do(c.Book((trip("out", 4, 6), trip("back", 99, 4, latest=1.0))))
    assert (desk.state.requests, len(desk.log), desk.route("A")) == ({}, 1, "")


def test_of_several_those_that_fit_are_accepted_and_the_rest_can_be_rejected():
    work = [trip("a", 1, 2), trip("far", 99, 4, latest=9.0), trip("b", 21, 22)]
    desk = Desk(line(FLEET, work), Mode.MANUAL).do(c.AcceptAll(("a", "far", "b")))
    assert list(desk.state.pending) == ["far"]
    desk.do(c.RejectAll(("a", "far"), "Too far"))
    assert (desk["a"].status, desk["far"].reason) == (Status.ACCEPTED, "Too far")


@pytest.mark.parametrize("run", [simulate, lambda scenario: solve(scenario, seconds=0.01)])
def test_the_tariff_prices_what_has_no_revenue_by_account(run):
    work = [trip("a", 0, 10), trip("b", 0, 10, account="Acme"), trip("c", 0, 10, revenue=77.0)]
    state = run(line(FLEET, work, tariff=TARIFF))
    assert [record.request.revenue for record in state.requests.values()] == [30, 40, 77]


def test_the_tariff_is_saved_with_its_scenario_and_a_misspelt_rate_is_named(tmp_path):
    write_scenario(line(FLEET, tariff=TARIFF), tmp_path)
    assert read_scenario(tmp_path).tariff == TARIFF
    with pytest.raises(InputError, match=r"did you mean tariff\.accounts\.Acme\.per_km"):
        read_scenario(tmp_path, overrides=["tariff.accounts.Acme.per_kn=1"])


def test_a_price_from_the_tariff_follows_an_edit():
    desk = Desk(line(FLEET, [trip("r", 5, 15)], tariff=TARIFF))
    desk.do(c.Edit(trip("r", 5, 25, revenue=desk["r"].request.revenue)))
    assert desk["r"].request.revenue == 55


def test_a_request_sent_again_changes_only_what_differs_and_keeps_its_pin():
    desk = Desk(line(FLEET, [trip("r", 5, 15)])).do(c.Move("r", "B"))
    told = len(desk.log)
    assert len(desk.do(c.Submit((trip("r", 5, 15),))).log) == told
    desk.do(c.Submit((trip("r", 5, 16),))).run()
    assert (desk["r"].vehicle, desk["r"].dropped_off) == ("B", 26)


def test_a_shift_that_has_closed_opens_again_for_later_work():
    desk = Desk(line(FLEET, [trip("a", 0, 5)])).run()
    assert desk.dispatcher.is_over
    assert not desk.do(c.Submit((trip("b", 5, 6, received=30.0),))).dispatcher.is_over
    assert (desk.run()["b"].dropped_off, desk.state.closed) == (31, True)


@pytest.mark.parametrize(
    "command",
    [
        c.Submit((trip("r", 0, 1, due=float("nan")),)),
        c.Submit((trip("r", 0, 1, load=-1.0),)),
        c.Submit((trip("r", 0, 1, vehicle="Z"),)),
        c.Submit((trip(" ", 0, 1),)),
        c.Submit((replace(trip("r", 0, 1), pickup=Task(Place(row=3))),)),
        c.SetCosts(Costs(km_empty=-1.0)),
        c.AddVehicle(van("A", 1)),
        c.AddVehicle(van("C", 1, speed_factor=0.0)),
        c.Delay("A", float("inf")),
        c.TakeBreak("A", 0.0),
        c.Cancel("unknown"),
        c.Undo(),
    ],
)
def test_nonsense_is_refused_and_leaves_no_event(command):
    desk = Desk(line(FLEET))
    with pytest.raises(FleetdeskError):
        desk.do(command)
    assert len(desk.log) == 1
