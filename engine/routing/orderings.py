"""One vehicle's stops in the best of all orders."""

import math
from collections.abc import Collection

import numpy as np

from engine.model import Route
from engine.routing.kernels.orderings import BRANCH, best_order
from engine.routing.planner import Insertion, Planner

#: Steps of branch and bound, after which the best order so far stands.
EFFORT = 20_000


def reordered(
    planner: Planner, vehicle: str, route: Route, optional: Collection[str] = (), fixed: int = 0
) -> Insertion | None:
    """The best order of these stops, with its whole cost by the planner's objective.

    The first `fixed` stay in place. An `optional` request may be left out, at the price of its
    revenue. The order given is tried first, so a feasible one can only be bettered.
    """
    index, jobs = planner.index(vehicle), planner.board.jobs
    planner.board.make_room(len(route))
    problem, plan = planner.problem(), planner.board.plan
    nodes = jobs.nodes_of(route)
    planner.board.sites.table_vehicles(sorted(set(jobs.nodes["site"][nodes].tolist())))
    branches = np.zeros(len(route) + 1, BRANCH)
    branches["node"][:-1] = nodes
    branches["optional"][:-1] = [stop.request in optional for stop in route]
    loads = np.zeros((len(route) + 1, plan.carried.shape[2]))
    loads[0] = plan.carried[index, 0]
    fixed = max(fixed, int(problem.vehicles["locked"][index]))
    cost, length = best_order(problem, plan, index, fixed, branches, loads, EFFORT)
    if cost == math.inf:
        return None
    return Insertion(vehicle, cost, jobs.route_of(branches["best_node"][:length].tolist()))
