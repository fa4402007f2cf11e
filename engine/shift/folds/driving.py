"""Events of a vehicle's plan, and of following it."""

from msgspec.structs import replace

from engine.model import PlannedStop, Status, StopKind
from engine.shift import events
from engine.shift.folds.requests import complete, update
from engine.shift.folds.table import State, folds
from engine.shift.records import Halt, Leg, VehicleRecord


@folds(events.RoutePlanned)
def _plan(state: State, event: events.RoutePlanned) -> None:
    vehicle, requests = event.vehicle, state.requests
    record = state.vehicles[vehicle]
    planned = {stop.request for stop in event.plan}
    for stop in record.plan:
        key = stop.request
        if key not in planned and key is not None and requests[key].vehicle == vehicle:
            requests[key] = replace(requests[key], vehicle=None, breaches=())
    for key in planned:
        if key is not None and requests[key].vehicle != vehicle:
            requests[key] = replace(requests[key], vehicle=vehicle, held=False, breaches=())
            state.unassigned.pop(key, None)
    if record.overdue_since is not None and _next_of(event.plan) != _next_of(record.plan):
        record = replace(record, overdue_since=None)
    state.vehicles[vehicle] = replace(record, plan=event.plan)


def _next_of(plan: tuple[PlannedStop, ...]) -> str | None:
    return plan[0].request if plan else None


@folds(events.VehicleDeparted)
def _depart(state: State, event: events.VehicleDeparted) -> None:
    record = state.vehicles[event.vehicle]
    leg = Leg(event.to, event.at, event.arrive, event.km, event.path)
    duty_start = event.at if record.duty_start is None else record.duty_start
    state.vehicles[event.vehicle] = replace(record, leg=leg, duty_start=duty_start)


@folds(events.VehicleDiverted)
def _divert(state: State, event: events.VehicleDiverted) -> None:
    record = state.vehicles[event.vehicle]
    assert record.leg is not None
    leg = replace(record.leg, to=event.to, arrive=event.arrive, km=event.km, path=event.path)
    state.vehicles[event.vehicle] = replace(record, leg=leg)


@folds(events.VehicleArrived)
def _arrive(state: State, event: events.VehicleArrived | events.StopBegan) -> None:
    record = state.vehicles[event.vehicle]
    leg, loaded = record.leg, bool(record.aboard)
    assert leg is not None
    at = event.at if event.when is None else event.when
    # A report may show that it set off sooner than was assumed.
    leave = leg.leave if leg.leave <= at else state.past[event.vehicle][-1].finish
    km = leg.km_behind + leg.km
    count_drive(state, record, km, at - leave, loaded)
    state.past[event.vehicle].append(
        Halt(StopKind.WAYPOINT, None, leg.to, leave, km, loaded, at, at, at, leg.path)
    )
    state.vehicles[event.vehicle] = replace(
        record, place=leg.to, leg=None, held_until=None, overdue_since=None
    )


def count_drive(
    state: State, record: VehicleRecord, km: float, minutes: float, loaded: bool
) -> None:
    figures, costs = state.figures, state.scenario.costs
    figures.km += km
    figures.km_empty += 0.0 if loaded else km
    figures.driving_minutes += minutes
    km_cost = km * (costs.km_loaded if loaded else costs.km_empty)
    time_cost = minutes * costs.driving_minute
    figures.cost += (km_cost + time_cost) * record.vehicle.cost_factor


@folds(events.StopBegan)
def _begin(state: State, event: events.StopBegan) -> None:
    if state.vehicles[event.vehicle].leg is not None:
        _arrive(state, event)
    record = state.vehicles[event.vehicle]
    stop, at = record.plan[0], event.at if event.when is None else event.when
    _note_service(state, record, stop, at)
    aboard = record.aboard
    if stop.request is not None:
        aboard = _hand_over(state, record, stop, stop.request, at)
        if not record.used:
            record = replace(record, used=True)
            state.figures.vehicles_used += 1
            state.figures.cost += record.vehicle.fixed_cost
    elif stop.kind is StopKind.BREAK:
        record = replace(record, rested=is_rested_after_break(record), break_ordered=0.0)
    state.vehicles[event.vehicle] = replace(
        record,
        serving=stop,
        plan=record.plan[1:],
        aboard=aboard,
        duty_start=at if record.duty_start is None else record.duty_start,
        held_until=None,
        overdue_since=None,
    )


def is_rested_after_break(record: VehicleRecord) -> bool:
    """A short break that the dispatcher ordered does not stand in for the one that is owed."""
    rest = record.vehicle.rest
    return record.rested or rest is None or not 0 < record.break_ordered < rest.minutes


def _note_service(state: State, record: VehicleRecord, stop: PlannedStop, at: float) -> None:
    """The halt just reached becomes this stop, unless the drive there had another reason."""
    halts = state.past[record.vehicle.id]
    halt = halts[-1]
    known_at = at if stop.request is None else state.requests[stop.request].known_at
    if halt.kind is StopKind.WAYPOINT and (stop.request is None or known_at <= halt.leave):
        halts.pop()
    else:
        halt = Halt.on_the_spot(stop.kind, state.place_of(stop), at, bool(record.aboard))
    halts.append(replace(halt, kind=stop.kind, request=stop.request, begin=at, finish=stop.finish))


def _hand_over(
    state: State, record: VehicleRecord, stop: PlannedStop, key: str, at: float
) -> dict[str, float]:
    """Note that a request's service has begun, and return what is on board after it."""
    served = state.requests[key]
    if served.request.is_visit:
        update(state, key, picked_up=at, dropped_off=at)
        return record.aboard
    if stop.kind is StopKind.PICKUP:
        picked_up = at if served.picked_up is None else served.picked_up
        state.requests[key] = replace(served, status=Status.ON_BOARD, picked_up=picked_up)
        return {**record.aboard, key: stop.finish}
    state.requests[key] = replace(served, dropped_off=at)
    aboard = record.aboard.copy()
    del aboard[key]
    return aboard


@folds(events.StopFinished)
def _finish(state: State, event: events.StopFinished) -> None:
    record, halts = state.vehicles[event.vehicle], state.past[event.vehicle]
    assert record.serving is not None
    key, at = record.serving.request, event.at if event.when is None else event.when
    if key is not None and state.requests[key].dropped_off is not None:
        complete(state, key, event.receiver)
    if halts[-1].finish != at:
        halts[-1] = replace(halts[-1], finish=at)
    state.vehicles[event.vehicle] = replace(record, serving=None)
