"""Changes to the policy, the traffic, the streets and the zones, and how the plans adapt."""

from engine.model import DispatchSettings, InputError, Place, Zone
from engine.policies.catalogue import check_policy
from engine.routing.excuses import excuse
from engine.shift import events
from engine.shift.dispatcher import Dispatcher
from engine.shift.fleet import Fleet, traffic_of
from engine.shift.ledger import Ledger
from engine.travel import Travel

_SLOWEST, _FASTEST = 0.05, 5.0


def set_dispatch(dispatcher: Dispatcher, settings: DispatchSettings) -> None:
    check_policy(settings.policy)
    dispatcher.ledger.emit(events.SettingsChanged(dispatcher.ledger.now, settings))
    _adapt(dispatcher, dispatcher.fleet.travel)


def set_traffic(dispatcher: Dispatcher, speed: float) -> None:
    if not _SLOWEST <= speed <= _FASTEST:
        raise InputError(f"Traffic can move at {_SLOWEST:.0%} to {_FASTEST:.0%} of its usual speed")
    ledger, before = dispatcher.ledger, traffic_of(dispatcher.state)
    ledger.emit(events.TrafficChanged(ledger.now, speed))
    after = traffic_of(ledger.state)
    for vehicle, record in list(ledger.state.vehicles.items()):
        if (leg := record.leg) is not None:
            arrive = after.arrival(ledger.now, before.covered(ledger.now, leg.arrive))
            ledger.emit(
                events.VehicleDiverted(ledger.now, vehicle, leg.to, arrive, leg.km, leg.path)
            )
    _adapt(dispatcher, dispatcher.fleet.travel)


def close_streets(dispatcher: Dispatcher, streets: tuple[Place, ...]) -> None:
    """Refused, with nothing changed, if an accepted request could no longer be reached."""
    travel, fleet = dispatcher.open_travel.with_closed(streets), dispatcher.fleet
    planner = fleet.planner
    rehearsal = Fleet(Ledger(dispatcher.state), travel, 0, lambda vehicle: None).planner
    rehearsal.now = planner.now
    for vehicle in planner.vehicles:
        rehearsal.locate(vehicle, planner.situation(vehicle))
        excuse(rehearsal, vehicle)
    for vehicle in planner.vehicles:
        fleet.turn_away(vehicle)
    dispatcher.ledger.emit(events.StreetsClosed(dispatcher.ledger.now, streets))
    _adapt(dispatcher, travel)


def set_zones(
    dispatcher: Dispatcher, zones: tuple[Zone, ...], vehicle_zones: dict[str, tuple[str, ...]]
) -> None:
    names = {zone.name for zone in zones}
    for vehicle, allowed in vehicle_zones.items():
        if vehicle not in dispatcher.state.vehicles:
            raise InputError(f"There is no vehicle {vehicle}")
        if unknown := [name for name in allowed if name not in names]:
            raise InputError(f"There is no zone {unknown[0]}, which {vehicle} is to work in")
    dispatcher.ledger.emit(events.ZonesChanged(dispatcher.ledger.now, zones, vehicle_zones))
    _adapt(dispatcher, dispatcher.fleet.travel)


def _adapt(dispatcher: Dispatcher, travel: Travel) -> None:
    """Time every route again; move what no longer fits if it can be, and else let it be late."""
    dispatcher.fleet = fleet = dispatcher.new_fleet(travel)
    vehicles = list(dispatcher.state.vehicles)
    before = dict(fleet.planner.routes)
    for vehicle in vehicles:
        while _hand_on_a_breach(fleet, vehicle):
            pass
    for vehicle in vehicles:
        fleet.replan(vehicle)
    fleet.note_moves(before)
    dispatcher.work_changed()


def _hand_on_a_breach(fleet: Fleet, vehicle: str) -> bool:
    """Draft a new place for the first request whose limits a route breaks, if there is one."""
    planner = fleet.planner
    breach, route = planner.schedule(vehicle).breach, planner.routes[vehicle]
    if breach is None or not route:
        return False
    key, start = breach.request or route[-1].request, planner.situation(vehicle)
    if key in start.aboard or (start.locked and route[0].request == key):
        return False
    planner.assign(vehicle, tuple(stop for stop in route if stop.request != key))
    insertion = planner.cheapest(key)
    planner.assign(*((insertion.vehicle, insertion.route) if insertion else (vehicle, route)))
    return insertion is not None and planner.routes[vehicle] != route
