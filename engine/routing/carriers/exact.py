"""The best choice among given routes, with the carriers' true tariffs and room, in CP-SAT."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

from ortools.sat.python import cp_model

from engine.model import Carrier
from engine.routing.carriers.market import Lot, Market
from engine.routing.carriers.weighing import Split
from engine.routing.exact.budget import Budget
from engine.routing.exact.case import Case, Nodes, Routes

#: CP-SAT counts load in whole numbers of this size.
_GRAIN = 1e-4

#: The index of a group of twins, a route for one of them, and its cost.
Way = tuple[int, Nodes, float]
_Terms = list[tuple[cp_model.IntVar, float]]


def best_split(
    case: Case, ways: Iterable[Way], market: Market, lots: Mapping[str, Lot], budget: Budget
) -> tuple[Split, bool] | None:
    """With whether these ways hold no better one; `None` if none was found in time."""
    model, slots = cp_model.CpModel(), case.planner.board.jobs.slots
    driven = {way: model.new_bool_var("") for way in ways if way[2] < math.inf}
    given = {(key, name): model.new_bool_var("") for key in lots for name in lots[key].fares}
    covers: dict[int, list[cp_model.IntVar]] = {job: [] for job in (*case.prizes, *case.owners)}
    by_kind = defaultdict(list)
    costs: _Terms = []
    for (kind, nodes, cost), chosen in driven.items():
        vehicle = case.twins[kind][0]
        idle = 0.0 if vehicle in case.owners.values() else case.price(vehicle, ())
        costs.append((chosen, cost - idle))
        by_kind[kind].append(chosen)
        for node in nodes:
            if node & 1:
                covers[node >> 1].append(chosen)
    for kind, members in by_kind.items():
        model.add(cp_model.LinearExpr.sum(members) <= len(case.twins[kind]))
    for (key, name), chosen in given.items():
        costs.append((chosen, lots[key].fares[name]))
        covers[slots[key]].append(chosen)
    for name, carrier in market.carriers.items():
        loads = [(chosen, lots[key].load) for (key, to), chosen in given.items() if to == name]
        costs += _tariff_terms(model, carrier, market.loads[name], loads)
    above_all = _above_all(costs, lots)
    for key, lot in lots.items():
        if not lot.is_owed:
            costs.append((left_out := model.new_bool_var(""), min(lot.forfeit, above_all)))
            covers[slots[key]].append(left_out)
    for members in covers.values():
        model.add_exactly_one(members)
    model.minimize(cp_model.LinearExpr.weighted_sum(*zip(*costs, strict=True)))

    solver = budget.solver()
    solver.parameters.linearization_level = 2
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    routes: Routes = dict.fromkeys(case.present, ())
    spare = [twins.copy() for twins in case.twins]
    for (kind, nodes, _), chosen in driven.items():
        if solver.value(chosen):
            routes[spare[kind].pop()] = nodes
    handed = {key: name for (key, name), chosen in given.items() if solver.value(chosen)}
    return Split(case.changes(routes), handed), status == cp_model.OPTIMAL


def _tariff_terms(model: cp_model.CpModel, carrier: Carrier, start: float, loads: _Terms) -> _Terms:
    """The load fills the bands beyond `start` in order, whether they get dearer or cheaper."""
    sizes = [round(load / _GRAIN) for _, load in loads]
    total = cp_model.LinearExpr.weighted_sum([chosen for chosen, _ in loads], sizes)
    if carrier.capacity is not None and loads:
        model.add(total <= max(0, round((carrier.capacity - start) / _GRAIN)))
    terms: _Terms = []
    reached, before = 0, None
    for band in carrier.tariff:
        end = sum(sizes) if band.up_to is None else round((band.up_to - start) / _GRAIN)
        if (width := min(end, sum(sizes)) - reached) > 0:
            filled, is_full = model.new_int_var(0, width, ""), model.new_bool_var("")
            model.add(filled >= width * is_full)
            if before is not None:
                model.add(filled <= width * before)
            terms.append((filled, band.rate * _GRAIN))
            reached, before = reached + width, is_full
    if terms:
        model.add(cp_model.LinearExpr.sum([filled for filled, _ in terms]) == total)
    return terms


def _above_all(costs: _Terms, lots: Mapping[str, Lot]) -> float:
    """More than serving one more request can cost, however all else has to change for it."""
    most = sorted((abs(cost) * max(part.proto.domain) for part, cost in costs), reverse=True)
    revenues = sum(lot.forfeit for lot in lots.values() if math.isfinite(lot.forfeit))
    return 1 + 4 * sum(most[: len(lots) + 8]) + revenues
