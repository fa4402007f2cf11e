"""The search's split between the fleet and carriers, against hand sums and brute force."""

import math
import random
from functools import cache
from itertools import islice, permutations, product

import pytest
from msgspec.structs import replace

from engine.model import Band, Carrier, Status
from engine.routing.carriers.weighing import Weighing, lots_of
from engine.shift.bills import bills_of
from engine.shift.commands import HandOver
from engine.shift.events import Mode
from engine.shift.subcontracting import market_of
from engine.studies.solve import solve
from tests.carriers.cases import BULK, three_orders
from tests.routing.random_cases import random_scenario
from tests.shift.bench import Desk, line, trip, van

#: A proof ends the search long before.
AMPLE_SECONDS = 60


@pytest.mark.parametrize(("handed", "cost"), [("", 135), ("a", 140), ("ab", 145), ("abc", 130)])
def test_the_worked_example_costs_more_before_it_costs_less(handed, cost):
    desk = Desk(three_orders(), Mode.ASSISTED).do(*(HandOver(key, "Bulk") for key in handed))
    assert desk.run().state.figures.cost == pytest.approx(cost)


@pytest.mark.parametrize("seconds", [0.01, AMPLE_SECONDS])
@pytest.mark.parametrize("revenue", [None, 48])
def test_solve_hands_over_the_whole_group(seconds, revenue):
    state = solve(three_orders(revenue=revenue), seconds=seconds)
    assert {record.status for record in state.requests.values()} == {Status.SUBCONTRACTED}
    assert state.figures.cost == pytest.approx(130)


def test_solve_keeps_a_group_for_which_the_carrier_has_no_room():
    scenario = replace(three_orders(), carriers=(replace(BULK, capacity=14),))
    assert solve(scenario, seconds=AMPLE_SECONDS).figures.cost == pytest.approx(135)


def test_solve_needs_no_vehicles():
    assert solve(replace(three_orders(), vehicles=()), seconds=1).figures.cost == pytest.approx(130)


def small_case(seed):
    dice = random.Random(seed)

    def maybe(value):
        return dice.choice([None, value])

    def carrier(name):
        ends = sorted(dice.sample(range(2, 14), dice.randrange(3)))
        tariff = tuple(Band(dice.uniform(0, 14), end) for end in (*ends, None))
        fares = dice.choice([0, 6]), dice.choice([0, 0.5])
        return Carrier(name, *fares, tariff, capacity=maybe(dice.randrange(3, 14)))

    requests = [
        trip(
            f"r{number}",
            *(dice.uniform(0, 40) for _ in "ab"),
            latest=maybe(dice.uniform(5, 70)),
            load=dice.randrange(2, 11) / 2,
            revenue=maybe(dice.uniform(15, 60)),
            exclusive=True,
        )
        for number in range(6)
    ]
    vans = [van(name, dice.uniform(0, 40), fixed_cost=dice.choice([0, 30])) for name in "UV"]
    return line(vans, requests, carriers=(carrier("A"), carrier("B")))


def charge(tariff, load):
    """Half a unit at a time, to owe nothing to the code under test."""
    units = (half / 2 for half in range(round(2 * load)))
    return sum(next(b.rate for b in tariff if at < (b.up_to or math.inf)) / 2 for at in units)


@cache
def brute_force(seed):
    """The fewest unserved without a revenue, and the least cost with so few."""
    scenario = small_case(seed)

    def drive(vehicle, order):
        x, km = vehicle.start.x, 0.0
        for request in order:
            km += abs(request.first.place.x - x)
            if km > (request.first.latest or math.inf):
                return math.inf
            x = request.last.place.x
            km += abs(x - request.first.place.x)
        return km + vehicle.fixed_cost

    @cache
    def cost(taker, requests):
        if taker is None or not requests:
            return sum(request.revenue or 0 for request in requests)
        if not isinstance(taker, Carrier):
            return min(drive(taker, order) for order in permutations(requests))
        load = sum(request.load for request in requests)
        km = sum(abs(request.first.place.x - request.last.place.x) for request in requests)
        fares = taker.per_job * len(requests) + taker.per_km * km
        return fares + charge(taker.tariff, load) if load <= (taker.capacity or 99) else math.inf

    takers, scores = (None, *scenario.vehicles, *scenario.carriers), []
    for choice in product(range(len(takers)), repeat=len(scenario.requests)):
        groups = [() for _ in takers]
        for request, at in zip(scenario.requests, choice, strict=True):
            groups[at] += (request,)
        if (total := sum(map(cost, takers, groups))) < math.inf:
            scores.append((sum(request.revenue is None for request in groups[0]), total))
    return min(scores)


@pytest.mark.parametrize("seed", range(15))
def test_solve_proves_what_brute_force_finds(seed):
    proofs = []
    state = solve(small_case(seed), seconds=AMPLE_SECONDS, on_proof=lambda: proofs.append(True))
    lost = (r for r in state.requests.values() if r.status is Status.REJECTED)
    unserved = sum(record.request.revenue is None for record in lost)
    assert (unserved, state.figures.cost) == pytest.approx(brute_force(seed), abs=1e-3)
    assert proofs


def test_the_search_alone_comes_close_to_brute_force():
    gaps = []
    for seed in range(15):
        desk = Desk(small_case(seed), Mode.MANUAL)
        planner, market = desk.dispatcher.fleet.planner, market_of(desk.state)
        weighing = Weighing(planner, market, lots_of(planner, market, desk.state.pending), seed)
        list(islice(weighing.rounds(150), 60))
        unserved, cost = brute_force(seed)
        assert weighing.best.allocation.unserved == unserved
        gaps.append(weighing.best.cost / cost - 1)
    assert min(gaps) > -1e-9
    assert sum(gaps) / len(gaps) < 0.01


@pytest.mark.parametrize("seed", range(3))
def test_a_larger_plan_with_every_rule_keeps_within_each_carriers_room(seed):
    carriers = (
        Carrier("A", 2, 0.2, (Band(3, 6), Band(1))),
        Carrier("B", 1, capacity=5, skills=("lift",)),
    )
    state = solve(replace(random_scenario(seed, 25, 4), carriers=carriers), seconds=1)
    bills = bills_of(state)
    assert 0 < bills[1].load <= 5
    assert sum(bill.owed for bill in bills) == pytest.approx(state.figures.carrier_cost)
    assert not any(item.request.vehicle for bill in bills for item in bill.items)
    assert not any(record.status.is_open for record in state.requests.values())
