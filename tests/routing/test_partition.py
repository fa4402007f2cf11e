"""Choosing the best plan from a pool of routes."""

import math
import random
from itertools import combinations

import pytest

from engine.routing.exact import partition, relaxation
from engine.routing.exact.partition import Column, best_partition


@pytest.mark.parametrize("linear_share", [0.7, 0.0])
def test_a_partition_equals_brute_force_though_columns_are_set_aside(monkeypatch, linear_share):
    monkeypatch.setattr(relaxation, "LINEAR_SHARE", linear_share)
    monkeypatch.setattr(partition, "_FIRST_TRY", 2)
    for seed in range(40):
        chance = random.Random(seed)
        columns = [
            Column(n % 2, chance.sample(range(6), chance.randint(1, 3)), chance.uniform(-1, 9))
            for n in range(16)
        ]
        prizes = {job: chance.choice([math.inf, 2.0, 500.0]) for job in range(6)}
        costs = []
        for chosen in (c for size in range(4) for c in combinations(columns, size)):
            jobs, kinds = [job for c in chosen for job in c.jobs], [c.kind for c in chosen]
            if len(jobs) == len(set(jobs)) and kinds.count(0) <= 2 and kinds.count(1) <= 1:
                forgone = sum(prize for job, prize in prizes.items() if job not in jobs)
                costs.append(forgone + sum(c.cost for c in chosen))
        found = best_partition(columns, [2, 1], prizes, seconds=60, hint=[0])
        assert (found.cost if found else math.inf) == pytest.approx(min(costs)), seed
        assert found is None or found.proven


def test_a_partition_with_no_time_is_the_hint():
    columns = [Column(0, [1], 4.0), Column(0, [2], 4.0), Column(0, [1, 2], 5.0)]
    prizes = {1: math.inf, 2: math.inf}
    assert best_partition(columns, [2], prizes, seconds=0, hint=[0, 1]) == ([0, 1], 8.0, False)
    assert best_partition(columns, [2], prizes, seconds=60, hint=[0, 1]) == ([2], 5.0, True)
