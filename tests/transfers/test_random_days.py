"""Whatever is done or goes wrong, the two legs of a transfer stay one request."""

import random
from types import SimpleNamespace

from msgspec.structs import replace

from engine.model import FleetdeskError, StopKind
from engine.routing.quote import Via
from engine.shift import commands as c
from engine.shift import events, starts
from engine.shift.events import Mishaps, Mode
from engine.shift.views.journal import entry_of
from engine.shift.views.units import Units
from engine.shift.views.wording import Wording
from engine.studies.simulate import simulate
from engine.studies.solve import solve
from tests.shift.bench import Desk
from tests.shift.test_random_commands import Meddler, check_books, check_outcome, facts
from tests.transfers.relay_days import check_handovers, check_results, random_day, results_of


class HubMeddler(Meddler):
    def request(self):
        state = self.desk.state
        keys = [*state.passing, *(key for key, leg in state.legs.items() if leg.status.is_open)]
        return self.dice.choice(keys) if keys and self.dice.random() < 0.7 else super().request()

    def terms(self, key=None):
        """A load that grows while it lies at a hub is beyond any dispatcher."""
        known = self.desk.state.requests.get(key)
        terms = super().terms(key)
        return replace(terms, load=known.request.load) if known else terms

    def command(self):
        pending, dice = list(self.desk.state.pending), self.dice
        if pending and dice.random() < 0.5:
            return c.Accept(dice.choice(pending), via=Via("transfer", dice.choice(["H1", "H2"])))
        if dice.random() < 0.2:
            return dice.choice([c.Undo(), c.Redo(), c.Delay(self.vehicle(), dice.uniform(5, 60))])
        return super().command()


def check_plans(desk):
    """Each leg is kept like any request, and no plan has a load collected before it is there."""
    state = desk.state
    plain = {key: record for key, record in state.requests.items() if not record.is_split}
    in_plans = SimpleNamespace(**vars(state) | {"requests": plain | state.legs})
    in_plans.unassigned = dict(state.unassigned)
    begins = {(s.request, s.kind): s for v in state.vehicles.values() for s in v.plan}
    for key in state.passing:
        assert key not in desk.dispatcher.fleet.planner.requests
        handover = state.requests[key].handover
        first, second = (state.legs[leg] for leg in handover.legs)
        if first.vehicle is None:
            assert second.vehicle is None and second.request.id not in state.unassigned
            in_plans.unassigned[second.request.id] = None
        unloading = begins.get((first.request.id, StopKind.DROPOFF))
        loading = begins.get((second.request.id, StopKind.PICKUP))
        assert not (unloading and loading) or unloading.finish < loading.begin
    check_books(SimpleNamespace(state=in_plans, dispatcher=desk.dispatcher))
    for leg in state.legs.values():
        assert not leg.status.is_open or state.requests[leg.whole].is_split


def meddle(seed, folder):
    dice, scenario, is_live = random.Random(seed), random_day(seed), seed % 4 == 0
    mishaps = Mishaps(seed, 0.3, 15.0, 0.05, 0.1, 0.1, 0.2) if seed % 4 == 1 else None
    start = starts.practice(scenario, dice.choice(list(Mode)), mishaps)
    desk = Desk(starts.live(scenario, Mode.AUTO, now=1e9) if is_live else start, keeps_offers=True)
    meddler = HubMeddler(desk, scenario, seed)
    for _ in range(45):
        desk.run(desk.now + dice.choice([0, 0, 2, 6, 15]))
        check_plans(desk)
        meddler.ask()
        command = meddler.command()
        print(desk.now, command)
        before = facts(desk.state.copy()), dict(desk.state.legs)
        try:
            desk.do(command)
        except FleetdeskError:
            assert (facts(desk.state), desk.state.legs) == before
        check_plans(desk)
    resumed = Desk(starts.resumed(desk.replayed(), list(desk.dispatcher.upcoming.values())))
    assert desk.replayed().legs == desk.state.legs
    branch = Desk(starts.branched(desk.log, dice.randrange(len(desk.log)), scenario.requests))
    for each in (desk, resumed, branch):
        check_plans(each)
        each.run(float("inf") if each.state.practice else each.now + 120)
        check_plans(each)
        if not is_live:  # What a driver reports is so, whatever the limits.
            loads = {key: record.request.load for key, record in each.state.requests.items()}
            check_handovers(scenario, *results_of(each.state, folder), loads)
    check_outcome(desk)
    assert all(leg.handover.at < 3000 for leg in desk.state.legs.values())
    words = Wording(desk.state.scenario, None, Units.KILOMETRES)
    assert all(entry_of(event, desk.state, words).who for event in desk.state.journal)
    return desk


def test_no_command_or_mishap_parts_the_legs(tmp_path):
    causes = set()
    for seed in range(14):
        print("seed", seed)
        desk = meddle(seed, tmp_path)
        causes |= {event.cause for event in desk.told(events.HandoverMoved)}
    assert {"late", "vehicle", "collected", "undo"} <= causes


def test_undisturbed_days_keep_every_rule_and_move_no_handover(tmp_path):
    transfers = 0
    for seed in range(9):
        scenario = random_day(seed, count=20)
        state = solve(scenario, seconds=0.05) if seed % 3 == 0 else simulate(scenario, seed=seed)
        results = results_of(state, tmp_path)
        check_results(scenario, *results)
        assert not any(isinstance(event, events.HandoverMoved) for event in state.journal)
        transfers += results[2]["transfers"]
    assert transfers >= 24
