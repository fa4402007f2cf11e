"""The best of all orders of one vehicle's stops, by branch and bound."""

import math

import numpy as np

from engine.compiled import inlined, kernel
from engine.routing.kernels.evaluate import evaluate
from engine.routing.kernels.layout import Plan, Problem, Record, record
from engine.routing.kernels.legs import arrival, leg, leg_cost, time_cost
from engine.routing.kernels.routes import boarding
from engine.routing.kernels.rules import TOLERANCE, Rule

#: Element `i` describes both the `i`th node to be ordered and the order's first `i` stops.
BRANCH = record(
    node=np.int64,
    placed=np.bool_,
    optional=np.bool_,  # Its job may be left out, at the price of its prize.
    # The first `i` stops.
    choice=np.int64,  # The element whose node comes next.
    site=np.int64,
    riders=np.int64,
    depart=float,
    cost=float,
    best_node=np.int64,
)


@kernel
def best_order(
    problem: Problem,
    plan: Plan,
    index: int,
    fixed: int,
    branches: np.ndarray,
    loads: np.ndarray,
    effort: int,
) -> tuple[float, int]:
    """The cost and length of the best route found in `effort` steps; its nodes are `best_node`.

    `branches` has one element more than there are nodes, and its first `fixed` nodes stay where
    they are. `loads` is by depth and dimension, and starts with what is on board.
    """
    vehicle, count = problem.vehicles[index], len(branches) - 1
    root = branches[0]
    root.site, root.riders, root.depart, root.cost = index, vehicle.riders, vehicle.time, 0.0
    root.choice = -1
    best, best_length, depth = math.inf, 0, 0
    while depth >= 0 and effort > 0:
        branch = branches[depth]
        if branch.choice == -1 and depth >= fixed and branch.riders == 0:
            cost = _cost_of_stopping(problem, plan, index, branches, depth)
            if cost < best:
                best, best_length = cost, depth
                for position in range(depth):
                    branches[position].best_node = branches[branches[position].choice].node
        branch.choice += 1
        if branch.choice >= (depth + 1 if depth < fixed else count):
            depth -= 1
            if depth >= 0:
                branches[branches[depth].choice].placed = False
        elif _may_follow(problem, index, branches, loads, depth):
            _extend(problem, vehicle, branches, depth)
            effort -= 1
            if _least_cost(problem, vehicle, branches, depth + 1) < best:
                branches[branch.choice].placed = True
                depth += 1
    return best, best_length


@inlined
def _may_follow(
    problem: Problem, index: int, branches: np.ndarray, loads: np.ndarray, depth: int
) -> bool:
    candidate = branches[branches[depth].choice]
    if candidate.placed:
        return False
    for entry in range(len(branches) - 1):
        if candidate.node & 1 and branches[entry].node == candidate.node - 1:
            if not branches[entry].placed:
                return False
            break
    change = boarding(problem, candidate.node)
    for dimension in range(loads.shape[1]):
        size = problem.loads[candidate.node >> 1, dimension]
        if change >= 0 and loads[depth, dimension] + size > problem.room[index, dimension]:
            return False
        loads[depth + 1, dimension] = loads[depth, dimension] + change * size
    return True


@inlined
def _extend(problem: Problem, vehicle: Record, branches: np.ndarray, depth: int) -> None:
    branch, longer = branches[depth], branches[depth + 1]
    chosen = branches[branch.choice].node
    node = problem.nodes[chosen]
    minutes, km = leg(problem, vehicle, branch.site, node.site)
    begin = max(arrival(problem, branch.depart, minutes), node.earliest)
    longer.choice, longer.site, longer.depart = -1, node.site, begin + node.least_service
    longer.riders = branch.riders + boarding(problem, chosen)
    longer.cost = math.inf
    if begin <= node.latest + TOLERANCE:
        driving = leg_cost(problem, vehicle, minutes, km, branch.riders > 0)
        longer.cost = branch.cost + driving + time_cost(node, begin)


@inlined
def _least_cost(problem: Problem, vehicle: Record, branches: np.ndarray, depth: int) -> float:
    """No route that starts with the first `depth` stops costs less."""
    branch, settings = branches[depth], problem.settings[0]
    cost, finish = branch.cost, branch.depart
    for entry in range(len(branches) - 1):
        if (
            branches[entry].placed
            or branches[entry].optional
            or entry == branches[depth - 1].choice
        ):
            continue
        node = problem.nodes[branches[entry].node]
        minutes = leg(problem, vehicle, branch.site, node.site)[0] if settings.metric else 0.0
        begin = max(arrival(problem, branch.depart, minutes), node.earliest)
        if begin > node.latest + TOLERANCE:
            return math.inf
        cost += time_cost(node, begin)
        finish = max(finish, begin)
    return cost + settings.finish_rate * finish


@inlined
def _cost_of_stopping(
    problem: Problem, plan: Plan, index: int, branches: np.ndarray, depth: int
) -> float:
    forgone = 0.0
    for entry in range(len(branches) - 1):
        branch = branches[entry]
        if not branch.placed:
            if not branch.optional:
                return math.inf
            forgone += (branch.node & 1) * problem.jobs[branch.node >> 1].prize
    for position in range(depth):
        plan.calls[position].node = branches[branches[position].choice].node
    rule, cost = evaluate(problem, plan, index, depth)
    return cost + forgone if rule == Rule.NONE else math.inf
