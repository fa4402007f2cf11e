"""Random commands at random moments: no request is lost or served twice, and the log tells all."""

import random
from collections import Counter
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

import pytest
from msgspec.structs import replace

from engine.formats.scenario import read_scenario
from engine.model import Costs, FleetdeskError, Status, StopKind
from engine.shift import commands as c
from engine.shift import handling, queries, starts
from engine.shift.actions import proposals
from engine.shift.alerts import ranked
from engine.shift.desk import fixes, trials
from engine.shift.events import Mishaps, Mode
from engine.shift.state import ShiftState
from engine.shift.views.journal import entry_of
from engine.shift.views.units import Units
from engine.shift.views.wording import Wording
from engine.storage.rows import as_lines, decode_events, rows_of
from engine.travel import open_travel
from tests.routing.random_cases import random_scenario
from tests.shift.bench import Desk

POLICIES = ["insert", "auto", "insert", "nearest", "append", "reoptimize", "resequence", "blend"]


class Meddler:
    def __init__(self, desk, scenario, seed):
        self.desk, self.scenario, self.dice = desk, scenario, random.Random(seed)

    def request(self):
        records = self.desk.state.requests
        keys = [key for key, record in records.items() if record.status.is_open]
        anything = [request.id for request in self.scenario.requests]
        return self.dice.choice(keys if keys and self.dice.random() < 0.9 else anything)

    def vehicle(self):
        return self.dice.choice(list(self.desk.state.vehicles))

    def terms(self, key=None):
        key = key or f"new{self.dice.getrandbits(30)}"
        return replace(self.dice.choice(self.scenario.requests), id=key, received=0.0)

    def move(self):
        positions = tuple(self.dice.choice([None, None, 0, 1, 2, 3]) for _ in range(2))
        force, pin = self.dice.random() < 0.6, self.dice.random() < 0.7
        return c.Move(self.request(), self.vehicle(), positions, force, pin)

    def mark(self):
        vehicle, dice = self.vehicle(), self.dice
        stops = [stop for stop in self.desk.state.vehicles[vehicle].plan if stop.request]
        if not stops:
            return c.MarkDone(vehicle, self.request(), StopKind.PICKUP)
        stop, when = dice.choice([*stops, *stops[:1] * 5]), self.desk.now + dice.uniform(-9, 2)
        kind = dice.choice([c.MarkArrived, c.MarkDone, c.MarkDone])
        return kind(vehicle, stop.request, stop.kind, dice.choice([None, when]))

    def fix(self):
        dispatcher = self.desk.dispatcher
        alerts = ranked(self.desk.state, self.desk.now)
        found = [fixes.best_fix(dispatcher, alert.request, alert.kind) for alert in alerts[:3]]
        return next((fix.command for fix in found if fix), c.Undo())

    def proposal(self):
        desk, travel = self.desk, self.desk.dispatcher.fleet.travel
        found = proposals.search(desk.state.copy(), desk.now, travel, 1e-9, True, lambda share: 0)
        desk.run(desk.now + self.dice.choice([0, 4]))
        return handling.Adopt(found)

    def command(self):
        dice, now, scenario = self.dice, self.desk.now, self.scenario
        other = dice.choice(scenario.vehicles)
        settings = replace(
            scenario.dispatch, policy=dice.choice(POLICIES), divert=dice.random() < 0.7
        )
        makers = [
            *[self.move, c.Undo] * 4,
            *[self.mark] * (0 if self.desk.state.practice else 25),
            *[c.Redo, self.fix] * 2,
            self.proposal,
            lambda: c.Submit((replace(self.terms(), received=now + dice.choice([0, 9])),)),
            lambda: c.Submit((self.terms(self.request()),)),
            lambda: c.Book((self.terms(), self.terms()), dice.choice([None, self.vehicle()])),
            lambda: c.Accept(self.request(), dice.choice([None, self.vehicle()])),
            lambda: c.Reject(self.request()),
            lambda: c.AcceptAll(tuple(self.desk.state.pending)),
            lambda: c.RejectAll((self.request(), self.request())),
            lambda: c.Edit(self.terms(self.request())),
            lambda: dice.choice([c.Cancel, c.NoShow])(self.request()),
            lambda: dice.choice([c.Unassign, c.Assign])(self.request()),
            lambda: dice.choice([c.Pin, c.Unpin])(self.request()),
            lambda: dice.choice([c.PinRoute, c.UnpinRoute])(self.vehicle()),
            lambda: c.FailDelivery(self.request(), dice.choice([None, now + 20])),
            lambda: dice.choice([c.Delay, c.TakeBreak])(self.vehicle(), dice.uniform(1, 40)),
            lambda: dice.choice([c.BreakDown, c.Repair])(self.vehicle()),
            lambda: c.LeaveEarly(self.vehicle(), dice.choice([None, now + 25])),
            lambda: c.AddVehicle(replace(other, id=f"spare{dice.randrange(3)}")),
            lambda: c.EditVehicle(replace(other, id=self.vehicle())),
            lambda: c.SetMode(dice.choice(list(Mode))),
            lambda: dice.choice([c.SetDispatch(settings), c.SetCosts(Costs(late_minute=3.0))]),
            lambda: c.SetTraffic(dice.choice([0.3, 1.0, 2.0])),
        ]
        if scenario.travel.kind == "roads":
            places = [record.place for record in self.desk.state.vehicles.values()]
            places += [request.first.place for request in scenario.requests]
            makers += [lambda: c.CloseStreets(tuple(dice.sample(places, dice.randrange(3))))] * 3
        return dice.choice(makers)()

    def ask(self):
        dispatcher, routes = self.desk.dispatcher, dict(self.desk.dispatcher.fleet.planner.routes)
        draft = queries.QuoteDraft(self.terms(self.dice.choice([None, self.request()])))
        with suppress(FleetdeskError):
            trials.answer(dispatcher, self.dice.choice([draft, queries.PreviewMove(self.move())]))
        for key in list(self.desk.state.pending)[:2]:
            trials.quote_pending(dispatcher, key, in_full=True)
        assert dispatcher.fleet.planner.routes == routes


def facts(state):
    return {name: value for name, value in vars(state).items() if name not in ("journal", "now")}


def check_books(desk):
    """Each request is in just the place that its status says."""
    state, planner = desk.state, desk.dispatcher.fleet.planner
    planned = {key: [] for key in state.requests}
    for vehicle, record in state.vehicles.items():
        stops = [(stop.kind, stop.request) for stop in record.plan if stop.request]
        assert list(planner.routes[vehicle]) == stops
        assert record.broken_at is None or not (record.plan or record.aboard or record.leg)
        for kind, key in stops:
            planned[key].append((vehicle, kind))
    for key, record in state.requests.items():
        is_waiting = record.status.is_open and record.dropped_off is None
        kinds = ["pickup"] * bool(record.request.pickup) + ["dropoff"] * bool(
            record.request.dropoff
        )
        kinds = kinds[1:] if record.status is Status.ON_BOARD else kinds
        has_vehicle = is_waiting and record.vehicle is not None
        assert planned[key] == [(record.vehicle, kind) for kind in kinds if has_vehicle], key
        assert (key in planner.requests) == is_waiting, key
        assert (key in state.pending) == (key in planner.undecided) == (record.status == "pending")
        assert (key in state.unassigned) == (record.status == "accepted" and not record.vehicle)
        carriers = [vehicle for vehicle, r in state.vehicles.items() if key in r.aboard]
        assert carriers == [record.vehicle] * (is_waiting and record.status is Status.ON_BOARD)
        assert not has_vehicle or record.request.vehicle in (None, record.vehicle), key
        assert not (record.held and record.vehicle)
    assert not planner.drafts


def check_outcome(desk):
    state, figures = desk.state, desk.state.figures
    halts = [halt for past in state.past.values() for halt in past]
    dropped = Counter(halt.request for halt in halts if halt.kind is StopKind.DROPOFF)
    assert max(dropped.values(), default=1) == 1
    for past in state.past.values():
        assert all(a.finish - 1e-6 <= b.leave <= b.arrive <= b.begin for a, b in pairwise(past))
    statuses = Counter(record.status.value for record in state.requests.values())
    counted = [
        figures.served,
        figures.rejected,
        figures.cancelled,
        figures.no_shows,
        figures.failed,
    ]
    assert [
        statuses[s] for s in ("served", "rejected", "cancelled", "no-show", "failed")
    ] == counted
    assert all(a.at <= b.at for a, b in pairwise(desk.log))
    rows, _ = rows_of(desk.log, 0, 0)
    assert facts(ShiftState.of(decode_events(as_lines([row[1] for row in rows])))) == facts(state)


def meddle(scenario, seed, turns, travel=None):
    dice, travel = random.Random(seed), travel or open_travel(scenario)
    mode, is_live = dice.choice(list(Mode)), seed % 4 == 0
    mishaps = Mishaps(seed, 0.3, 6.0, 0.05, 0.1, 0.1, 0.2) if seed % 4 == 1 else None
    start = starts.practice(scenario, mode, mishaps)
    if is_live:
        start = starts.live(replace(scenario, start=None), mode, now=1e9)
    desk = Desk(start, travel=travel, keeps_offers=True)
    meddler, obeyed = Meddler(desk, scenario, seed), set()
    for _ in range(turns):
        desk.run(desk.now + dice.choice([0, 0, 1, 3, 8]))
        check_books(desk)
        meddler.ask()
        command = meddler.command()
        print(desk.now, command)
        before, upcoming = facts(desk.state.copy()), desk.dispatcher.upcoming.copy()
        try:
            desk.do(command)
            obeyed.add(type(command))
        except FleetdeskError:
            assert (facts(desk.state), desk.dispatcher.upcoming) == (before, upcoming)
        check_books(desk)
    upcoming = list(desk.dispatcher.upcoming.values())
    resumed = Desk(starts.resumed(desk.replayed(), upcoming), travel=travel)
    assert (resumed.state.requests, resumed.state.vehicles) == (
        desk.state.requests,
        desk.state.vehicles,
    )
    count = dice.randrange(len(desk.log))
    branch = Desk(starts.branched(desk.log, count, scenario.requests), travel=travel)
    for each in (desk, resumed, branch):
        check_books(each)
        each.run(float("inf") if each.state.practice else each.now + 600)
        check_books(each)
        assert {request.id for request in scenario.requests} <= set(each.state.requests)
        assert not each.state.practice or not any(r.plan for r in each.state.vehicles.values())
    check_outcome(desk)
    check_outcome(branch)
    words = Wording(desk.state.scenario, travel, Units.KILOMETRES)
    assert all(entry_of(event, desk.state, words).who for event in desk.state.journal)
    return obeyed


def random_day(seed):
    scenario = random_scenario(seed, requests=16, vehicles=3, span=120)
    policy = POLICIES[seed // 4 % len(POLICIES)]
    return replace(scenario, dispatch=replace(scenario.dispatch, policy=policy))


def test_no_command_loses_a_request_or_serves_it_twice():
    obeyed = set()
    for seed in range(52):
        print("seed", seed)
        obeyed |= meddle(random_day(seed), seed, turns=50)
    assert len(obeyed) >= 30


@pytest.mark.parametrize("seed", range(2))
def test_nor_does_any_on_the_streets_of_the_demo(seed):
    demo = read_scenario(Path(__file__).parents[2] / "resources/scenarios/helsinki")
    dispatch = replace(demo.dispatch, policy="insert")
    meddle(replace(demo, requests=demo.requests[:25], dispatch=dispatch), seed, turns=30)
