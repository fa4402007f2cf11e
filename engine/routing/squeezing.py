"""Doing with fewer vehicles, where each has a fixed cost."""

import time

import numpy as np

from engine.routing.pacing import Best, Pacer


def shrink_fleet(
    pacer: Pacer, best: Best, patience: float, deadline: float, may_pioneer: bool = True
) -> float:
    """Take out vehicles while that pays at once, and then one more on trial.

    Each may take `patience` iterations. To pioneer is to go below the number of vehicles in the
    best plan, which mostly fails; the seconds spent on that are returned.
    """
    search = pacer.search
    opening_costs = search.problem.vehicles["opening_cost"]
    fewest, routes, pioneering = sum(map(bool, best.routes)), search.best(), 0.0
    while any(opening_costs[index] for index, nodes in enumerate(routes) if nodes):
        is_pioneer = sum(map(bool, routes)) <= fewest
        if is_pioneer and not may_pioneer:
            break
        search.restart(routes, offered=np.zeros(0, int))
        began, before = time.monotonic(), search.score
        has_worked = pacer.squeeze(patience, deadline)
        pioneering += (time.monotonic() - began) * is_pioneer
        best.consider(search)
        if has_worked:
            routes = search.present()
        if not has_worked or search.score == before:
            break
    search.restart(routes)
    return pioneering
