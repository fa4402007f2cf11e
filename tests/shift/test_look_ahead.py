from concurrent.futures import Future

import numpy as np
import pytest
from msgspec.structs import replace

from engine.model.history import Forecast
from engine.policies.foresight.futures import PastDemand
from engine.policies.foresight.weighing import Outcome, weigh
from engine.shift import commands, events
from engine.shift.desk.adviser import Adviser
from engine.shift.desk.trials import quote_pending
from engine.shift.events import Mode
from engine.shift.foresight.rehearsal import Rehearsal
from engine.shift.queries import QuoteDraft
from engine.studies.learning.demand import past_demand
from tests.routing.random_cases import random_scenario
from tests.shift.bench import Desk, line, trip, van
from tests.shift.histories import rich_history, with_history

#: It leaves 10, and takes the only van away for an hour.
LONG_HAUL = trip("a", 0, 30, revenue=40.0, due=35.0)


def town(*requests, history=None, look_ahead="act"):
    scenario = line([van("A", 0, capacity=1)], requests or [LONG_HAUL])
    return with_history(scenario, history or rich_history(), look_ahead=look_ahead)


class Workers:
    """They work only when they are told to."""

    def __init__(self):
        self.jobs = []

    def submit(self, work):
        self.jobs.append((Future(), work))
        return self.jobs[-1][0]

    def work(self):
        while self.jobs:
            future, work = self.jobs.pop()
            future.set_result(work())


def test_a_forecast_is_the_mean_difference_over_the_same_futures():
    class Simulator:
        def play(self, future):
            return [
                Outcome(10.0 * len(future), 0),
                Outcome(16.0 * len(future), 1, 34 + len(future)),
            ]

    futures = [(), (LONG_HAUL,), (LONG_HAUL, LONG_HAUL)]
    assert weigh(LONG_HAUL, futures, Simulator()) == [Forecast(3, 6.0, 1.0, on_time=2)]


def test_futures_have_the_rate_and_the_terms_of_the_same_time_of_day():
    demand, chance = PastDemand(rich_history(days=2), 500.0, 0.0, 12.0), np.random.default_rng(0)
    drawn = [request for _ in range(200) for request in demand.draw(chance, 1.0, 99)]
    assert len(drawn) / 200 == pytest.approx(5, abs=0.5)
    assert all(502 <= r.received < 512 and r.first.latest == r.received + 2 for r in drawn)
    assert PastDemand(rich_history(), 500.0, 600.0, 60.0).draw(chance, 1.0, 99) == ()


def test_a_rehearsal_by_hand():
    planner = Desk(town(), Mode.MANUAL).dispatcher.fleet.planner
    rehearsal = Rehearsal(planner, ["A"], "a", [("A", planner.cheapest("a").route)])
    future = (
        trip("x", 0, 2, received=5.0, latest=7.0, revenue=100.0),
        trip("y", 30, 31, received=40.0),
    )
    expected = [Outcome(2 + 29, 0), Outcome(100 + 1, 1, 30)]
    assert rehearsal.play(future) == expected == rehearsal.play(future)


@pytest.mark.parametrize("kind", ["plane", "matrix"])
def test_looking_ahead_leaves_a_day_with_every_rule_as_it_would_have_been(kind):
    day = random_scenario(5, requests=25, vehicles=4, kind=kind, span=150)
    day = replace(day, requests=tuple(replace(r, revenue=1e6) for r in day.requests))
    demand, _ = past_demand([replace(day, requests=day.requests[::3])], (), False)
    history = replace(rich_history(), demand=tuple(replace(r, revenue=50.0) for r in demand))
    plain = Desk(with_history(day, history, policy="insert")).run()
    acted = Desk(with_history(day, history, policy="insert", look_ahead="act")).run()
    assert any(event.forecast.later_cost for event in acted.told(events.LookedAhead))
    assert [e for e in acted.log[1:] if not isinstance(e, events.LookedAhead)] == plain.log[1:]


def test_auto_turns_down_what_would_keep_it_from_better_work():
    desk = Desk(town())
    assert desk["a"].reason.startswith("Better work is likely to come") and not desk.route("A")
    (told,) = desk.told(events.LookedAhead)
    assert told.forecast.later_cost > 500 and told.forecast.futures == told.forecast.on_time == 20


@pytest.mark.parametrize(
    "scenario",
    [
        town(look_ahead="advise"),
        town(replace(LONG_HAUL, revenue=None)),
        town(replace(LONG_HAUL, received=600.0)),
        replace(town(), history=None),
    ],
    ids=["advice only", "must be served", "a quiet hour", "no history"],
)
def test_auto_takes_it_otherwise(scenario):
    assert Desk(scenario).run()["a"].status == "served"


def test_the_forecast_knows_nothing_of_the_requests_to_come():
    jackpot = trip("b", 0, 1, received=3.0, latest=4.0, revenue=1e6)
    alone, followed = Desk(town()), Desk(town(LONG_HAUL, jackpot))
    assert alone.told(events.LookedAhead) == followed.told(events.LookedAhead) != []


def test_at_the_desk_auto_decides_once_a_worker_has_looked():
    desk = Desk(town(), executor=(workers := Workers()))
    decisions = desk.dispatcher.decisions
    assert not decisions.collect_forecasts() and desk["a"].status == "pending"
    workers.work()
    assert decisions.collect_forecasts()
    assert desk["a"].reason == Desk(town())["a"].reason


def test_a_request_that_is_decided_meanwhile_stays_so():
    desk = Desk(town(), executor=(workers := Workers()))
    desk.dispatcher.decisions.collect_forecasts()
    desk.do(commands.Accept("a"))
    workers.work()
    assert not desk.dispatcher.decisions.collect_forecasts()
    assert desk.run()["a"].status == "served"


def test_a_quote_does_not_wait_for_its_advice_and_the_advice_is_logged():
    desk = Desk(town(look_ahead="advise"), Mode.MANUAL)
    adviser = Adviser(desk.dispatcher, workers := Workers())
    quote = quote_pending(desk.dispatcher, "a", True)
    assert adviser.advised(quote, LONG_HAUL).is_weighing and not workers.jobs
    adviser.refresh()
    workers.work()
    assert adviser.refresh()
    forecast = adviser.advised(quote, LONG_HAUL).offers[0].forecast
    assert desk.do(commands.Accept("a")).told(events.LookedAhead)[0].forecast == forecast


def test_advice_on_a_call_is_dropped_when_the_trip_changes():
    adviser = Adviser(Desk(town(), Mode.MANUAL).dispatcher, workers := Workers())

    def forecast_for(end):
        return adviser.answer(QuoteDraft(trip("call", 0, end), True)).quote.offers[0].forecast

    assert forecast_for(30) is None
    adviser.refresh()
    workers.work()
    adviser.refresh()
    assert forecast_for(30).later_cost > 0 and forecast_for(31) is None
