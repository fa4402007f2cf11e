"""Uncertain ready times, and holding an assignment open."""

from statistics import fmean

import pytest

from engine.model import Costs, DispatchSettings, InputError, Request, Status, Task
from engine.shift import commands, events, starts
from engine.shift.events import Mode
from engine.shift.ledger import Ledger
from engine.shift.meals.kitchens import true_ready_time
from engine.shift.views.journal import entry_of
from engine.shift.views.units import Units
from engine.shift.views.wording import Wording
from engine.studies.report import report_of, tables_of
from engine.studies.simulate import simulate
from tests.meals.town import evening
from tests.shift.bench import Desk, at, line, trip, van


def short_evening(**dispatch):
    return evening(1, orders=40, couriers=5, minutes=90, **dispatch)


def live(scenario):
    ledger = Ledger.opening(scenario, Mode.AUTO, practice=False)
    return Desk(starts.practice(scenario, Mode.AUTO)._replace(ledger=ledger))


def pickup_time(desk, vehicle="A"):
    return desk.state.vehicles[vehicle].plan[0].begin


def test_kitchens_are_late_about_half_of_the_time_and_never_early():
    slips = [true_ready_time(trip(f"r{n}", 0, 1), 100, 5, seed=0) - 100 for n in range(4000)]
    assert min(slips) == 0
    assert fmean(slip > 0 for slip in slips) == pytest.approx(0.5, abs=0.03)
    assert fmean(slips) == pytest.approx(0.399 * 5, rel=0.07)  # Of a normal cut off at its mean.


@pytest.mark.parametrize("policy", ["insert", "auto", "batch"])
@pytest.mark.parametrize("bundles", [False, True])
def test_no_food_is_taken_before_it_is_ready_or_known_before_its_time(policy, bundles):
    scenario = short_evening(policy=policy, bundles=bundles, ready_spread=6, hold=20)
    desk = Desk(scenario, seed=4).run()
    truths = {r.id: true_ready_time(r, r.ready, 6, seed=4) for r in scenario.requests}
    stated = {request.id: request.ready for request in scenario.requests}
    assert sum(truths[key] > stated[key] for key in truths) > 10
    for key, truth in truths.items():
        assert desk[key].status is Status.SERVED
        assert desk[key].picked_up >= truth
    for news in desk.told(events.ReadyTimeChanged):
        assert news.at >= stated[news.request] - 1e-3
        assert not news.certain or news.at == news.ready == truths[news.request]
    assert desk.replayed().requests == desk.state.requests


def test_a_resumed_shift_meets_the_same_kitchens():
    scenario = short_evening(policy="insert", ready_spread=6)
    whole, first = Desk(scenario).run(), Desk(scenario).run(45)
    upcoming = list(first.dispatcher.upcoming.values())
    second = Desk(starts.resumed(first.replayed(), upcoming)).run()
    for key, record in whole.state.requests.items():
        assert second[key].picked_up >= true_ready_time(
            record.request, record.stated_ready or record.request.ready, 6, seed=0
        )
        assert second[key].stated_ready == record.stated_ready


def test_with_the_settings_off_or_at_a_live_desk_no_kitchen_is_simulated():
    assert not Desk(short_evening(policy="insert")).run().told(events.ReadyTimeChanged)
    desk = live(short_evening(policy="insert", ready_spread=6)).run(60)
    assert desk.state.requests
    assert not desk.told(events.ReadyTimeChanged)


def test_the_dispatcher_says_that_food_is_later_and_then_that_it_is_ready():
    order = trip("a", 0, 5, earliest=10, due=30)
    desk = live(line([van("A", 0)], [order])).run(2).do(commands.SetReady("a", 25))
    assert (pickup_time(desk), desk["a"].request.due, desk["a"].stated_ready) == (25, 30, 10)
    desk.do(commands.Submit((order,)))
    assert pickup_time(desk) == 25, "sending the order again does not undo the news"
    desk.run(6).do(commands.SetReady("a"))
    assert pickup_time(desk) == 6
    words = Wording(desk.state.scenario, None, Units.KILOMETRES)
    said = [entry_of(news, desk.state, words).text for news in desk.told(events.ReadyTimeChanged)]
    assert said == ["a will be ready at 00:25", "a is ready"]


def test_food_that_is_later_than_its_hard_limit_is_still_fetched():
    desk = Desk(line([van("A", 0)], [trip("a", 1, 5, earliest=10, latest=12)]))
    desk.do(commands.SetReady("a", 20)).run()
    assert (desk["a"].status, desk["a"].picked_up) == (Status.SERVED, 20)


@pytest.mark.parametrize("key", ["aboard", "visit", "unknown"])
def test_only_a_request_that_waits_for_its_pickup_has_a_ready_time(key):
    requests = [trip("aboard", 0, 9), Request("visit", Task(at(20), 50))]
    desk = Desk(line([van("A", 0)], requests)).run(1)
    with pytest.raises(InputError, match=key):
        desk.do(commands.SetReady(key, 30))
    assert not desk.told(events.ReadyTimeChanged)


def test_the_report_has_meals_only_where_there_were_any():
    def rows(**dispatch):
        table = tables_of(report_of(simulate(short_evening(policy="insert", **dispatch)))).figures
        return {row[0]: row[1:] for row in table.rows}

    assert "Meals" not in rows()
    scenario = short_evening()
    late = sum(true_ready_time(r, r.ready, 6, seed=0) > r.ready for r in scenario.requests)
    assert rows(ready_spread=6)["Ready later than stated"][0].value == late


@pytest.mark.parametrize(("hold", "taker"), [(0, "A"), (2, "A"), (3, "B")])
def test_a_held_assignment_moves_when_its_vehicle_is_kept_waiting(hold, taker):
    orders = [trip("first", 0, 5, earliest=4), trip("second", 5, 6, earliest=9, due=12)]
    dispatch = DispatchSettings("append", hold=hold)
    scenario = line(
        [van("A", 0), van("B", 8)], orders, costs=Costs(late_minute=1), dispatch=dispatch
    )
    desk = Desk(scenario).run(2)
    assert desk.route("A") == "+first -first +second -second"
    desk.do(commands.SetReady("first", 25))
    assert desk["second"].vehicle == taker


def test_an_assignment_closes_once_its_pickup_is_the_next_stop():
    dispatch = DispatchSettings("insert", hold=60)
    desk = Desk(line([van("A", 0)], [trip("a", 20, 21)], dispatch=dispatch)).run(1)
    desk.do(commands.AddVehicle(van("B", 20)))
    assert desk["a"].vehicle == "A"
