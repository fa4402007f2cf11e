"""Mending routes that a change has broken: move what can be moved, and let the rest be late."""

from collections.abc import Collection, Iterable

from engine.routing.kernels.rules import Rule
from engine.routing.placing import Broken
from engine.shift import events
from engine.shift.backlog import sound_insertion
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider

#: Only the dispatcher may break these, so a request that would is unassigned.
STRICT = frozenset({Rule.PINNED, Rule.SKILL, Rule.UNREACHABLE, Rule.CAPACITY, Rule.EXCLUSIVE})


def repair(
    dispatcher: Dispatcher, vehicles: Iterable[str], strict: Collection[Rule] = STRICT
) -> None:
    """Time these routes again, by the terms that the state has now."""
    fleet, vehicles = dispatcher.fleet, list(vehicles)
    before = dict(fleet.planner.routes)
    dropped = {key: v for v in vehicles for key in _relieve(dispatcher, v, strict)}
    for vehicle in dict.fromkeys([*vehicles, *fleet.planner.drafts]):
        fleet.replan(vehicle)
    fleet.note_moves(before)
    for key, vehicle in dropped.items():
        note_unassigned(dispatcher, key, vehicle, Decider.POLICY)
    if dropped:
        dispatcher.backlog.place_all()


def note_unassigned(dispatcher: Dispatcher, key: str, vehicle: str, by: Decider) -> None:
    """A request has left a vehicle's plan for no other. A pending one just goes on waiting."""
    ledger, request = dispatcher.ledger, dispatcher.state.requests[key].request
    if request.vehicle == vehicle:
        ledger.emit(events.RequestChanged(ledger.now, request.unpinned()))
    if key not in dispatcher.state.pending:
        ledger.emit(events.RequestUnassigned(ledger.now, key, vehicle, by))
    dispatcher.fleet.put(key)


def _relieve(dispatcher: Dispatcher, vehicle: str, strict: Collection[Rule]) -> list[str]:
    """Draft other places for the requests that break a route, and return those left with none."""
    fleet, planner = dispatcher.fleet, dispatcher.fleet.planner
    fleet.restore_terms(vehicle)
    tried: set[tuple[str, bool]] = set()
    dropped = []
    while culprit := _next_culprit(dispatcher, vehicle, strict, tried):
        tried.add(culprit)
        (key, must_go), route = culprit, planner.routes[vehicle]
        fleet.take_out(key, vehicle)
        if insertion := sound_insertion(planner, key):
            planner.assign(insertion.vehicle, insertion.route)
        elif must_go or key in dispatcher.state.pending:
            dropped.append(key)
        else:
            planner.assign(vehicle, route)
    return dropped


def _next_culprit(
    dispatcher: Dispatcher, vehicle: str, strict: Collection[Rule], tried: set[tuple[str, bool]]
) -> tuple[str, bool] | None:
    """A request to move, and whether it has to go even if it fits nowhere."""
    fleet = dispatcher.fleet
    for broken in fleet.judge(vehicle).broken(fleet.planner.routes[vehicle]):
        for key in _suspects(dispatcher, vehicle, broken, broken.rule in strict):
            if (culprit := (key, broken.rule in strict)) not in tried:
                return culprit
    return None


def _suspects(dispatcher: Dispatcher, vehicle: str, broken: Broken, is_strict: bool) -> list[str]:
    """The request that breaks a rule or, where it is the route as a whole, the last first."""
    planner, records = dispatcher.fleet.planner, dispatcher.state.requests
    route, start = planner.routes[vehicle], planner.situation(vehicle)
    keys = [key for key in dict.fromkeys(s.request for s in route) if key not in start.aboard]
    if broken.rule is Rule.PINNED:
        return [key for key in keys if key == broken.request]
    if broken.rule is Rule.UNREACHABLE:
        return [broken.request] if broken.request in keys else keys[::-1]
    is_overload = broken.rule in (Rule.CAPACITY, Rule.EXCLUSIVE)
    if is_overload and any(records[stop.request].breaches for stop in route):
        return []
    if start.locked and route and not is_strict:
        keys = [key for key in keys if key != route[0].request]
    keys = [key for key in keys if not records[key].breaches or (is_strict and not broken.request)]
    return keys[::-1] if broken.request is None else [k for k in keys if k == broken.request]
