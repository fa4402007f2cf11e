"""Changes to the policy, the costs, the traffic, the streets and the zones."""

from engine.model import Costs, DispatchSettings, InputError, Place, Zone
from engine.policies.catalogue import check_policy
from engine.routing.excuses import excuse
from engine.shift import events
from engine.shift.actions.checks import check_zones, known_vehicle
from engine.shift.actions.repairs import repair
from engine.shift.dispatcher import Dispatcher
from engine.shift.fleet import traffic_of

_SLOWEST, _FASTEST = 0.05, 5.0


def set_dispatch(dispatcher: Dispatcher, settings: DispatchSettings) -> None:
    check_policy(settings.policy)
    dispatcher.ledger.emit(events.SettingsChanged(dispatcher.ledger.now, settings))
    adapt(dispatcher)


def set_costs(dispatcher: Dispatcher, costs: Costs) -> None:
    dispatcher.ledger.emit(events.CostsChanged(dispatcher.ledger.now, costs))
    adapt(dispatcher)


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
    adapt(dispatcher)


def close_streets(dispatcher: Dispatcher, streets: tuple[Place, ...]) -> None:
    """Refused if a vehicle could no longer reach its stops. One that may not turn drives on."""
    for vehicle in dispatcher.state.vehicles:
        dispatcher.fleet.turn_away(vehicle)
    dispatcher.ledger.emit(events.StreetsClosed(dispatcher.ledger.now, streets))
    dispatcher.refit()
    for vehicle in dispatcher.fleet.eased:
        excuse(dispatcher.fleet.planner, vehicle)
    repair(dispatcher, dispatcher.state.vehicles)


def set_zones(
    dispatcher: Dispatcher, zones: tuple[Zone, ...], vehicle_zones: dict[str, tuple[str, ...]]
) -> None:
    for vehicle, allowed in vehicle_zones.items():
        known_vehicle(dispatcher.state, vehicle)
        check_zones(vehicle, allowed, {zone.name for zone in zones})
    for carrier in dispatcher.state.scenario.carriers:
        if carrier.zone is not None:
            check_zones(carrier.id, (carrier.zone,), {zone.name for zone in zones})
    dispatcher.ledger.emit(events.ZonesChanged(dispatcher.ledger.now, zones, vehicle_zones))
    adapt(dispatcher)


def adapt(dispatcher: Dispatcher) -> None:
    dispatcher.refit()
    repair(dispatcher, dispatcher.state.vehicles)
