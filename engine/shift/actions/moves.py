"""Putting a request where the dispatcher wants it, or nowhere."""

from msgspec.structs import replace

from engine.model import InputError, Request, Route, RoutingError, Status, stops_of
from engine.routing.kernels.rules import Rule
from engine.routing.placing import Judge, routes_with, without
from engine.routing.quoting import offer_of
from engine.shift import commands, events
from engine.shift.actions import pins
from engine.shift.actions.checks import open_request, working_vehicle
from engine.shift.actions.repairs import note_unassigned, repair
from engine.shift.advice import MovePreview
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider

#: A limit that was broken already counts against a move that worsens it by so many minutes.
_NOTICEABLE = 0.5


def preview(
    dispatcher: Dispatcher, move: commands.Move, terms: Request | None = None
) -> tuple[MovePreview, Route]:
    """Changes nothing. `terms` stand in for those of the request."""
    state, fleet, key = dispatcher.state, dispatcher.fleet, move.request
    record, planner = open_request(state, key), fleet.planner
    working_vehicle(state, move.vehicle)
    request, present = (terms or record.request).unpinned(), planner.routes[move.vehicle]
    stops = stops_of(request)
    if record.status is Status.ON_BOARD:
        if move.vehicle != record.vehicle:
            raise InputError(f"{key} is on board {record.vehicle}, and has to stay there")
        stops = stops[-1:]
    judge = fleet.judge(move.vehicle, request)
    route = judge.least_bad(routes_with(without(present, key), stops, *move.positions))
    if route is None:
        raise InputError(f"The route of {move.vehicle} has no such place for {key}")
    before, after = fleet.judge(move.vehicle).schedule(present), judge.schedule(route)
    breaches = _new_breaches(fleet.judge(move.vehicle), present, judge, route, key)
    offer = offer_of(planner, key, move.vehicle, before, after)
    if record.vehicle is not None and record.vehicle != move.vehicle:
        giver, given = fleet.judge(record.vehicle), planner.routes[record.vehicle]
        had, keeps = giver.schedule(given), giver.schedule(without(given, key))
        if keeps.km == float("inf"):
            raise RoutingError(f"Without {key}, {record.vehicle} has no way to its next stops")
        cost, km = offer.added_cost + keeps.cost - had.cost, offer.added_km + keeps.km - had.km
        offer = replace(offer, added_cost=cost, added_km=km)
    return MovePreview(offer, breaches), route


def _new_breaches(
    was: Judge, present: Route, judge: Judge, route: Route, key: str
) -> tuple[str, ...]:
    known = {(each.rule, each.request): each.minutes for each in was.broken(present)}
    words = []
    for broken in judge.broken(route):
        if broken.rule is Rule.UNREACHABLE:
            raise RoutingError(judge.words(broken))
        before = known.get((broken.rule, broken.request))
        is_more_load = broken.rule in (Rule.CAPACITY, Rule.EXCLUSIVE) and len(route) > len(present)
        is_own = broken.request == key and not broken.minutes
        if before is None or broken.minutes > before + _NOTICEABLE or is_more_load or is_own:
            words.append(judge.words(broken))
    return tuple(words)


def move(dispatcher: Dispatcher, command: commands.Move) -> None:
    state, ledger, fleet = dispatcher.state, dispatcher.ledger, dispatcher.fleet
    key, vehicle = command.request, command.vehicle
    seen, route = preview(dispatcher, command)
    if seen.breaches and not command.force:
        raise RoutingError(f"{key} does not fit {vehicle}: {'; '.join(seen.breaches)}")
    record, is_pending = state.requests[key], key in state.pending
    if is_pending:
        dispatcher.decisions.note_offers(key)
    if record.vehicle is not None:
        fleet.take_out(key, record.vehicle)
    fleet.planner.assign(vehicle, route)
    if command.pin and command.positions != (None, None):
        pins.note_pins(dispatcher, pins.in_order(state, vehicle, route, also=key))
    else:
        pin = vehicle if command.pin or seen.breaches else None
        pins.note_pins(dispatcher, [replace(record.request.unpinned(), vehicle=pin)])
    fleet.replan(vehicle)
    if is_pending:
        dispatcher.decisions.settle(key, Decider.DISPATCHER)
    if not is_pending or seen.breaches:
        by = Decider.DISPATCHER
        ledger.emit(
            events.RequestMoved(ledger.now, key, vehicle, record.vehicle, by, seen.breaches)
        )
    if record.vehicle is not None and record.vehicle != vehicle:
        fleet.replan(record.vehicle)


def unassign(dispatcher: Dispatcher, key: str) -> None:
    record = open_request(dispatcher.state, key)
    if record.status is not Status.ACCEPTED or record.vehicle is None:
        raise InputError(f"Only a request that waits for its vehicle can be unassigned, not {key}")
    take_off(dispatcher, key, record.vehicle)
    note_unassigned(dispatcher, key, record.vehicle, Decider.DISPATCHER)


def assign(dispatcher: Dispatcher, key: str) -> None:
    open_request(dispatcher.state, key)
    if key not in dispatcher.state.unassigned:
        raise InputError(f"{key} is not unassigned")
    dispatcher.ledger.emit(events.RequestReleased(dispatcher.ledger.now, key))
    dispatcher.backlog.place_all()


def take_off(dispatcher: Dispatcher, key: str, vehicle: str) -> None:
    fleet = dispatcher.fleet
    fleet.take_out(key, vehicle)
    if fleet.planner.schedule(vehicle).breach is None:
        fleet.replan(vehicle)
    else:  # On streets and on a matrix, the way without a stop can be the longer one.
        repair(dispatcher, [vehicle])
