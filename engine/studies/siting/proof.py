"""From good sites to the best: a Lagrangian bound rules out most, and CP-SAT settles the rest."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.studies.cp_sat import solve_repeatably
from engine.studies.siting.swaps import Choice, swapped

#: Costs that differ by less than this share are the same.
_SAME = 1e-7
_STEPS = 400
#: Steps without a better bound, after which they are made shorter.
_PATIENCE = 12
#: CP-SAT gets no larger model than this, in ways for a trip to use a site, and so much work.
_MOST_WAYS = 8000
_WORK = 1.5


class Bounded(NamedTuple):
    sites: np.ndarray
    #: No choice among the candidates costs less by more than this share; 0 is a proof.
    gap: float


class _Relaxed(NamedTuple):
    """The problem in which a trip is paid a price for each site that it uses."""

    bound: float
    prices: np.ndarray
    #: What opening each candidate adds at those prices, and those that are opened.
    worth: np.ndarray
    sites: np.ndarray


def best_sites(
    choice: Choice, start: np.ndarray, counts: range, report: Callable[[float], None]
) -> Bounded:
    """The work is counted and not timed, so the answer is the same on any machine."""
    sites, relaxed = _tighten(choice, start, counts, lambda share: report(share / 2))
    bound = relaxed.bound
    if bound < choice.cost(sites) * (1 - _SAME):
        ways = _ways_left(choice, relaxed, sites, counts)
        if ways.sum() <= _MOST_WAYS:
            sites, proven = _settle(choice, ways, sites, counts, lambda: report(0.75))
            bound = max(bound, proven)
    cost = choice.cost(sites)
    return Bounded(sites, 0.0 if bound >= cost * (1 - _SAME) or not cost else 1 - bound / cost)


def _relax(choice: Choice, prices: np.ndarray, counts: range, scratch: np.ndarray) -> _Relaxed:
    worth = np.minimum(choice.trips, prices, out=scratch).sum(axis=1) - prices.sum()
    worth += choice.opening
    count = np.clip(np.count_nonzero(worth < 0), counts[0], counts[-1])
    sites = np.argsort(worth, kind="stable")[:count]
    return _Relaxed(float(prices.sum() + worth[sites].sum()), prices, worth, sites)


def _tighten(
    choice: Choice, sites: np.ndarray, counts: range, report: Callable[[float], None]
) -> tuple[np.ndarray, _Relaxed]:
    """Subgradient steps. The sites that they open are also new starts for the swaps."""
    scratch, cost = np.empty_like(choice.trips), choice.cost(sites)
    best = relaxed = _relax(choice, choice.trips[sites].min(axis=0), counts, scratch)
    length, stalled, heading = 1.0, 0, np.zeros_like(best.prices)
    for step in range(_STEPS):
        report(step / _STEPS)
        unserved = 1 - (choice.trips[relaxed.sites] < relaxed.prices).sum(axis=0)
        heading = 0.7 * heading + 0.3 * unserved  # Plain subgradients zigzag.
        if best.bound >= cost * (1 - _SAME) or length < 1e-3 or not heading.any():
            break
        stride = length * (cost - best.bound) / (heading @ heading)
        relaxed = _relax(choice, best.prices + stride * heading, counts, scratch)
        stalled += 1
        if relaxed.bound > best.bound:
            best, stalled, length = relaxed, 0, min(2.0, length * 1.1)
        elif stalled % _PATIENCE == 0:
            length /= 2
        tried = swapped(choice, best.sites) if step % 100 == 50 else relaxed.sites
        if choice.cost(tried) < cost * (1 - _SAME):
            sites = swapped(choice, tried)
            cost = choice.cost(sites)
    return sites, best


def _ways_left(choice: Choice, relaxed: _Relaxed, sites: np.ndarray, counts: range) -> np.ndarray:
    """Which trip may use which candidate in a choice that is no worse than `sites`."""
    displaced = relaxed.worth[relaxed.sites].max()
    if len(relaxed.sites) < counts[-1]:  # There is room for another beside them.
        displaced = max(displaced, 0.0)
    to_open = np.maximum(0.0, relaxed.worth - displaced)
    to_use = np.maximum(0.0, choice.trips - relaxed.prices)
    ways = relaxed.bound + to_open[:, None] + to_use <= choice.cost(sites) * (1 + _SAME)
    ways[sites] |= choice.trips[sites] == choice.trips[sites].min(axis=0)
    return ways


def _settle(
    choice: Choice, ways: np.ndarray, start: np.ndarray, counts: range, poll: Callable[[], None]
) -> tuple[np.ndarray, float]:
    """The p-median model. Returns the best sites found, and a bound on the cost."""
    from ortools.sat.python.cp_model import FEASIBLE, OPTIMAL, CpModel, LinearExpr

    model, cost = CpModel(), choice.cost(start)
    is_open = [model.new_bool_var("") for _ in choice.opening]
    model.add_linear_constraint(LinearExpr.sum(is_open), counts[0], counts[-1])
    for site, variable in enumerate(is_open):
        model.add_hint(variable, site in start)
    variables, costs = list(is_open), choice.opening.tolist()
    for trip, owner in enumerate(start[choice.trips[start].argmin(axis=0)]):
        sites = np.flatnonzero(ways[:, trip])
        uses = [model.new_bool_var("") for _ in sites]
        model.add_exactly_one(uses)
        for site, use in zip(sites.tolist(), uses, strict=True):
            model.add_implication(use, is_open[site])
            model.add_hint(use, bool(site == owner))
        variables += uses
        costs += choice.trips[sites, trip].tolist()
    scale = 1e11 / cost
    model.minimize(LinearExpr.weighted_sum(variables, [round(each * scale) for each in costs]))
    solver, status = solve_repeatably(model, _WORK, poll)
    if status not in (OPTIMAL, FEASIBLE):
        return start, 0.0
    found = np.flatnonzero([solver.value(variable) for variable in is_open])
    return min(start, found, key=choice.cost), solver.best_objective_bound / scale
