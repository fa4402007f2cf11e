import pytest
from msgspec.structs import replace

from engine.model import RoutingError
from engine.model.history import Band, Drift, Promise, Window
from engine.shift import commands, events, starts
from engine.shift.advice import AlertKind
from engine.shift.alerts import ranked
from engine.shift.desk.fixes import best_fix
from engine.shift.desk.trials import quote_pending
from engine.shift.events import Mode
from engine.shift.promises import arrivals, drift_in
from engine.shift.views.foresight import footnote
from engine.studies.learning.demand import past_demand
from tests.shift.bench import Desk, busy_day, line, trip, van
from tests.shift.histories import steady_history, with_history
from tests.shift.test_random_commands import meddle, random_day

#: It lies behind the van, and cannot wait until the first request is served.
DETOUR = trip("b", -4, -5, received=0.5, latest=10)


def promising(*requests, vans=None, history=None, policy="insert"):
    scenario = line(vans or [van("A", 0)], [trip("a", 10, 20), *requests], policy)
    return with_history(scenario, history or steady_history(), promises=True)


def test_drift_is_looked_up_by_time_of_day_and_interpolated_by_lead():
    morning = Band(600, (Drift(10, 0, 2, 4), Drift(30, 2, 10, 20)))
    bands = (morning, Band(1440, (Drift(10, 0, 1, 1),)))
    assert drift_in(bands, 500, 20) == Drift(20, 1, 6, 12)
    assert [drift_in(bands, *at).mean for at in ((500, 0), (500, 99), (600, 20))] == [2, 10, 1]


@pytest.mark.parametrize("policy", ["insert", "auto"])
def test_the_window_that_is_offered_is_the_one_that_is_given(policy):
    desk = Desk(promising(policy=policy), Mode.MANUAL)
    (offer,) = quote_pending(desk.dispatcher, "a", True).offers
    assert offer.promise == Promise(Window(10, 10, 12, 15), Window(20, 20, 22, 25))
    assert desk.do(commands.Accept("a"))["a"].promise == offer.promise
    assert desk.replayed().requests["a"].promise == offer.promise


def test_a_window_stays_within_the_limits_of_its_stop():
    request = trip("a", 10, 20, earliest=10, by=22)
    scenario = with_history(line([van("A", 0)], [request]), steady_history(-3), promises=True)
    assert Desk(scenario)["a"].promise == Promise(Window(10, 10, 12, 15), Window(20, 17, 22, 22))


def test_a_drop_off_is_not_promised_for_before_the_load_is_ready():
    request = trip("a", 10, 12, earliest=60, service=3)
    scenario = with_history(line([van("A", 0)], [request]), steady_history(-20), promises=True)
    assert Desk(scenario)["a"].promise.dropoff.start == 63


@pytest.mark.parametrize(("room", "status"), [(5.0, "rejected"), (12.0, "served")])
def test_later_work_may_use_up_a_window_but_not_pass_it(room, status):
    desk = Desk(promising(DETOUR, history=steady_history(high=room))).run()
    assert (desk["b"].status, desk["a"].picked_up) == (status, 21 if status == "served" else 10)


def test_a_promise_is_still_held_when_switched_off_or_resumed():
    desk = Desk(promising(DETOUR))
    desk.do(commands.SetDispatch(replace(desk.state.scenario.dispatch, promises=False)))
    resumed = Desk(starts.resumed(desk.replayed(), [DETOUR]))
    assert desk.run()["b"].status == resumed.run()["b"].status == "rejected"


def test_without_history_the_bare_plan_is_shown_and_nothing_is_held():
    scenario = replace(promising(DETOUR), history=None)
    quote = quote_pending(Desk(scenario, Mode.MANUAL).dispatcher, "a", True)
    assert quote.offers[0].promise is None
    assert "No history" in footnote(quote, scenario).title.text
    assert Desk(scenario).run()["b"].status == "served"


def test_a_history_changes_nothing_while_it_is_off():
    plain = Desk(busy_day()).run()
    assert Desk(replace(busy_day(), history=steady_history())).run().log[1:] == plain.log[1:]


@pytest.mark.parametrize("policy", ["insert", "auto", "reoptimize"])
def test_no_arrival_of_a_busy_day_is_after_its_window(policy):
    desk = Desk(with_history(busy_day(), steady_history(), promises=True, policy=policy)).run()
    met = [pair for record in desk.state.requests.values() for pair in arrivals(record)]
    assert len(met) > 30 and any(at > window.planned + 0.1 for window, at in met)
    assert all(at <= window.end + 1e-5 for window, at in met)


@pytest.mark.parametrize(
    ("delay", "alerts"),
    [(2, []), (4.5, [(AlertKind.PROMISE_AT_RISK, 0.5)]), (9, [(AlertKind.PROMISE_BROKEN, 4)])],
)
def test_a_delay_that_threatens_a_promise_raises_an_alert(delay, alerts):
    desk = Desk(promising()).do(commands.Delay("A", delay))
    assert [(a.kind, a.minutes) for a in ranked(desk.state, desk.now)] == alerts


def test_a_delay_moves_a_request_to_a_vehicle_that_keeps_its_promise():
    desk = Desk(promising(vans=[van("A", 0), van("B", -1)]))
    desk.do(commands.Delay("A", 4.5))
    assert best_fix(desk.dispatcher, "a", AlertKind.PROMISE_AT_RISK).command.vehicle == "B"
    assert desk.do(commands.Delay("A", 9))["a"].vehicle == "B"


def test_a_move_that_would_break_a_promise_has_to_be_forced():
    desk = Desk(promising(vans=[van("A", 0), van("B", -20)]))
    with pytest.raises(RoutingError, match="picked up 15 min too late"):
        desk.do(commands.Move("a", "B"))


def test_a_new_place_gets_a_new_promise_and_a_new_note_does_not():
    desk = Desk(promising())
    desk.do(commands.Edit(trip("a", 10, 20, notes="Ring twice")))
    assert len(desk.told(events.TimesPromised)) == 1
    assert desk.do(commands.Edit(trip("a", 10, 60)))["a"].promise.dropoff.end == 65


def test_a_promise_is_void_while_its_acceptance_is_undone():
    desk = Desk(promising(trip("b", -4, -5, latest=10)), Mode.MANUAL)
    desk.do(commands.Accept("a"), commands.Undo(), commands.Accept("b"), commands.Accept("a"))
    assert desk["a"].promise.pickup.planned == 20


@pytest.mark.parametrize("seed", range(4))
def test_no_command_loses_a_request_with_promises_and_look_ahead_on(seed):
    day = random_day(seed)
    history = steady_history(demand=past_demand([day], (), False)[0], days=3.0)
    meddle(with_history(day, history, promises=True, look_ahead="act"), seed, turns=40)
