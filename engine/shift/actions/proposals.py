"""Optimising on demand: a search on a copy of the shift, and adopting what it found."""

from collections.abc import Callable, Mapping, Sequence

from msgspec.structs import replace

from engine.model import Route, RoutingError
from engine.routing.carriers.sharing import share_out
from engine.routing.overlay import independent_changes
from engine.routing.planner import Planner
from engine.shift import events
from engine.shift.advice import Proposal, Totals
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider
from engine.shift.fleet import Fleet, moves_between, route_of
from engine.shift.ledger import Ledger
from engine.shift.state import ON_TIME, ShiftState
from engine.shift.subcontracting import market_of
from engine.travel import Travel

_ROUNDING = 1e-6
_OVERTAKEN = "The fleet has moved on, so the proposal no longer helps; optimise again"


def search(
    state: ShiftState,
    now: float,
    travel: Travel,
    seconds: float,
    with_pending: bool,
    progress: Callable[[float], None],
) -> Proposal:
    """For any thread, as `state` is a copy that it may change."""
    # The scenario's costs count, whatever the policy minimises.
    state.scenario = replace(
        state.scenario, dispatch=replace(state.scenario.dispatch, policy="insert")
    )
    ledger = Ledger(state)
    ledger.now = now
    planner = Fleet(ledger, travel, 0, lambda vehicle: None).planner
    for key in state.pending:
        if state.requests[key].vehicle is not None:
            planner.accept(key)
    offered = _placeable(state, [*state.unassigned, *(state.pending if with_pending else ())])
    first, before = dict(planner.routes), _totals(planner, state)
    market = market_of(state)
    found, handed = share_out(
        planner, market, offered, seconds=seconds, progress=lambda _, share: progress(share)
    )
    for vehicle, route in found.items():
        planner.assign(vehicle, route)
    price = market.priced(
        {key: market.lot(planner, planner.requests[key]) for key in handed}, handed
    ).cost
    after, left = _totals(planner, state), set(planner.unplaced(offered))
    after = replace(after, cost=after.cost + price, unplaced=after.unplaced - len(handed))
    placed = tuple(key for key in offered if key not in left)
    if not placed and left.isdisjoint(handed) and after.cost > before.cost - _ROUNDING:
        return Proposal(before, before, {}, (), ())
    plans = {
        vehicle: (planner.situation(vehicle).place, planner.schedule(vehicle).plan)
        for vehicle, route in planner.routes.items()
        if route != first[vehicle]
    }
    return Proposal(before, after, plans, moves_between(first, planner.routes), placed, handed)


def _placeable(state: ShiftState, keys: Sequence[str]) -> list[str]:
    records = ((key, state.requests[key]) for key in keys)
    return [key for key, r in records if r.status.is_open and r.vehicle is None and not r.held]


def _totals(planner: Planner, state: ShiftState) -> Totals:
    schedules = [planner.schedule(vehicle) for vehicle in planner.vehicles]
    ends = {s.request: s.begin for each in schedules for s in each.plan if s.request is not None}
    lateness = [
        late
        for key, end in ends.items()
        if (deadline := state.requests[key].deadline) is not None
        and (late := end - deadline) > ON_TIME
    ]
    return Totals(
        cost=sum(schedule.cost for schedule in schedules),
        km=sum(schedule.km for schedule in schedules),
        late=len(lateness),
        late_minutes=sum(lateness),
        vehicles=sum(bool(route) for route in planner.routes.values()),
        unplaced=len(planner.requests) - len(ends),
    )


def apply(dispatcher: Dispatcher, proposal: Proposal) -> None:
    state, ledger, fleet = dispatcher.state, dispatcher.ledger, dispatcher.fleet
    planner, offered = fleet.planner, dict.fromkeys(_placeable(state, proposal.placed))
    found = {vehicle: route_of(plan) for vehicle, (_, plan) in proposal.plans.items()}
    saved = _draft_handing(dispatcher, proposal.handed)
    for change in list(independent_changes(planner, found, offered, overtaken=True)):
        saving = _saving(planner, change)
        adds = any(stop.request in offered for route in change.values() for stop in route)
        if saving is not None and (adds or saving > _ROUNDING):
            saved += 0.0 if adds else saving
            for vehicle, route in change.items():
                planner.assign(vehicle, route)
    before, waited = dict(planner.drafts), set(state.unassigned)
    serves_more = offered or any(state.requests[key].vehicle is None for key in proposal.handed)
    if not (before or proposal.handed) or not (serves_more or saved > _ROUNDING):
        raise RoutingError(_OVERTAKEN)
    for vehicle in before:
        fleet.replan(vehicle)
    now, by, moves = ledger.now, Decider.DISPATCHER, moves_between(before, planner.routes)
    if before:
        ledger.emit(events.PlanImproved(now, tuple(before), moves, max(0.0, saved), by=by))
    dispatcher.decisions.carriers.record_group(proposal.handed, by)
    for key in offered:
        if (taker := state.requests[key].vehicle) is not None and key in waited:
            ledger.emit(events.RequestMoved(now, key, taker, None, by))
        elif taker is not None:
            dispatcher.decisions.settle(key, by)


def _draft_handing(dispatcher: Dispatcher, handed: Mapping[str, str]) -> float:
    """Take out of their routes all the requests that go to carriers, and return the saving."""
    planner = dispatcher.fleet.planner
    if (price := dispatcher.decisions.carriers.draft_group(handed)) is None:
        raise RoutingError(_OVERTAKEN)
    drafts = planner.drafts.items()
    return (
        sum(planner.schedule(v, was).cost - planner.schedule(v).cost for v, was in drafts) - price
    )


def _saving(planner: Planner, change: Mapping[str, Route]) -> float | None:
    """`None` if it can no longer be driven."""
    after = [planner.schedule(vehicle, route) for vehicle, route in change.items()]
    if any(schedule.breach for schedule in after):
        return None
    return sum(planner.schedule(vehicle).cost for vehicle in change) - sum(s.cost for s in after)
