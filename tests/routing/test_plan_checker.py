"""The check that the benchmarks apply to every solver's plan."""

import pytest

from tests.benchmarks.peers.instance import Instance, InvalidPlanError, Node, check


@pytest.mark.parametrize(
    ("changes", "plan", "fault"),
    [
        ({}, [[1]], "1 stops for 4 tasks"),
        ({}, [[3, 1, 2, 4]], "load 1 is not delivered"),
        ({"vehicles": 1}, [[1, 3], [2, 4]], "too many vehicles"),
        ({"capacity": 1}, [[1, 2, 3, 4]], "overloaded at 2"),
        ({}, [[2, 4, 1, 3]], "late at 1"),
        ({"max_ride": 1.5}, [[1, 2, 3, 4]], "late at|too long"),
        ({"max_duration": 11.5}, [[1, 2, 3, 4]], "late at|too long"),
    ],
)
def test_the_benchmark_s_checker_refuses_each_kind_of_broken_plan(changes, plan, fault):
    windows = [(0, 99), (0, 5), (0, 99), (0, 99), (12, 99)]
    nodes = [Node(x, 0, (0, 1, 1, -1, -1)[x], *window, 0) for x, window in enumerate(windows)]
    instance = Instance(nodes, {1: 3, 2: 4}, 2, 2, max_ride=5, max_duration=12)
    assert check(instance, [[1, 2, 3, 4]]) == (1, 8)
    with pytest.raises(InvalidPlanError, match=fault):
        check(instance._replace(**changes), plan)
