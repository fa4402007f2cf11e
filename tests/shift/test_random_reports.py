"""Any mixture of taps, positions and decisions leaves a shift that is whole."""

import random
from contextlib import suppress

import pytest
from msgspec.structs import replace

from engine.model import Break, DispatchSettings, FleetdeskError, StopKind, Vehicle
from engine.shift import commands as c
from engine.shift import events, starts
from engine.shift.alerts import ranked
from engine.shift.commands.phones import GpsFix, Locate, TakeTap
from engine.shift.events import Button, Mode, Tap
from engine.shift.fleet import route_of
from tests.shift.bench import Desk
from tests.shift.earth import errand, spot, town


def random_tap(desk, chance, vehicle, number):
    plan, known = desk.state.vehicles[vehicle].plan, list(desk.state.requests)
    kind, key = chance.choice([StopKind.PICKUP, StopKind.DROPOFF]), chance.choice(known)
    if route_of(plan) and chance.random() < 0.8:
        kind, key = chance.choice(route_of(plan)[:2])
    button = chance.choices(list(Button), (3, 6, 1, 1))[0]
    when, attempt = desk.now - chance.expovariate(1 / 3), desk[key].failed_deliveries
    return TakeTap(vehicle, Tap(str(number), button, when, key, kind, attempt))


def random_decision(desk, chance, vehicle):
    key = chance.choice(list(desk.state.requests))
    fixes = [alert.fix.command for alert in ranked(desk.state, desk.now) if alert.fix]
    troubles = [c.Delay(vehicle, 3), c.TakeBreak(vehicle, 2), c.BreakDown(vehicle), c.Cancel(key)]
    others = [c.Move(key, vehicle), c.Repair(vehicle), c.SetTraffic(chance.uniform(0.5, 1.5))]
    return chance.choice([*fixes[:3], *troubles, *others, *others, c.Undo()])


@pytest.mark.parametrize("seed", range(4))
def test_no_report_is_refused_or_breaks_the_shift(seed):
    chance = random.Random(seed)
    ends = [(chance.uniform(-4, 4), chance.uniform(-4, 4)) for _ in range(40)]
    work = [errand(f"r{n}", *pair, received=2.0 * n) for n, pair in enumerate(ends)]
    fleet = (
        Vehicle("A", spot(0), capacity=2),
        Vehicle("B", spot(1), spot(1), shift_end=70.0),
        Vehicle("C", spot(2), rest=Break(5.0, 20.0, 40.0)),
    )
    dispatch = DispatchSettings("insert", divert=seed % 2 == 0, standby=seed % 4 < 2)
    desk = Desk(
        starts.live(replace(town(*work), vehicles=fleet, dispatch=dispatch), Mode.AUTO, 1e9)
    )
    where = dict.fromkeys("ABC", 0j)
    for number in range(500):
        vehicle, dice = chance.choice("ABC"), chance.random()
        desk.run(desk.now + chance.uniform(0, 0.4))
        if dice < 0.7:
            where[vehicle] += complex(chance.gauss(0, 0.4), chance.gauss(0, 0.2))
            place = spot(where[vehicle].real, where[vehicle].imag + 50 * (dice < 0.03))
            when = desk.now + 0.2 - chance.expovariate(2)
            desk.do(Locate((GpsFix(vehicle, when, place.lat, place.lon),)))
        elif dice < 0.92:
            desk.do(random_tap(desk, chance, vehicle, number))
        else:
            with suppress(FleetdeskError):
                desk.do(random_decision(desk, chance, vehicle))
        routes = {key: route_of(record.plan) for key, record in desk.state.vehicles.items()}
        assert routes == desk.dispatcher.fleet.planner.routes
    replayed = desk.replayed()
    assert (replayed.vehicles, replayed.requests) == (desk.state.vehicles, desk.state.requests)
    assert desk.state.figures.served and desk.told(events.LegRetimed)
    for halts in desk.state.past.values():
        times = [time for halt in halts for time in (halt.leave, halt.arrive, halt.begin)]
        assert times == sorted(times) and min(halt.km for halt in halts) >= 0
