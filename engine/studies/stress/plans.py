"""A plan as the stress test drives it: each vehicle's stops in order, with their limits."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from engine.model import Place, RushHour, StopKind, task_of
from engine.routing.calls import deadline_of, earliest_start
from engine.routing.kernels.rules import FOREVER, TOLERANCE
from engine.shift.fleet import traffic_of
from engine.shift.records import VehicleRecord
from engine.shift.state import ShiftState
from engine.travel import Traffic, Travel


class Step(Struct, frozen=True, array_like=True):
    """A stop, and the leg that leads to it."""

    kind: StopKind
    request: str | None
    #: Where it is drawn, in km.
    point: tuple[float, float]
    #: At the usual pace.
    minutes: float
    #: The soonest that the vehicle sets off for it, and that service begins.
    leave: float = 0.0
    earliest: float = 0.0
    service: float = 0.0
    #: Beginning after this is late.
    limit: float | None = None
    #: For a drop-off whose pickup is in the plan.
    max_ride: float | None = None
    #: At a hub: the leg that brings the load, and the minutes that it then has to lie there.
    awaits: str | None = None
    handling: float = 0.0


class Tour(Struct, frozen=True):
    vehicle: str
    point: tuple[float, float]
    free: float
    steps: tuple[Step, ...]
    #: Finishing after this is overtime.
    limit: float | None = None


class Plan(Struct, frozen=True):
    tours: tuple[Tour, ...]
    #: One after another.
    rush_hours: tuple[RushHour, ...] = ()
    #: The requests that it turns down.
    rejected: int = 0


class _Timed(NamedTuple):
    """What a halt of the past and a planned stop have in common."""

    kind: StopKind
    request: str | None
    place: Place
    leave: float
    arrive: float
    begin: float
    finish: float


def has_work_ahead(state: ShiftState) -> bool:
    return any(stop.request for record in state.vehicles.values() for stop in record.plan)


def plan_ahead(state: ShiftState, now: float, travel: Travel) -> Plan:
    """What the vehicles have yet to do."""
    traffic, tours = traffic_of(state), []
    for record in state.vehicles.values():
        leg, place = record.leg, record.place
        stops = [
            _Timed(s.kind, s.request, state.place_of(s), s.leave, s.arrive, s.begin, s.finish)
            for s in record.plan
        ]
        free = max(now, record.serving.finish if record.serving else now, record.held_until or now)
        if leg is not None:
            place = leg.to
        if stops and stops[0].place.spot == place.spot:  # The plan still lists the way there.
            there = free if leg is None else max(now, leg.arrive)
            stops[0] = stops[0]._replace(leave=there, arrive=there)
        if leg is not None:
            arrive = max(now, leg.arrive)
            stops.insert(0, _Timed(StopKind.WAYPOINT, None, place, now, arrive, arrive, arrive))
        tours.append(_tour(state, record, place, free, stops, travel, traffic))
    return _plan(tours, traffic, rejected=0)


def plan_driven(state: ShiftState, travel: Travel) -> Plan:
    """What the vehicles have done."""
    traffic, tours = traffic_of(state), []
    for vehicle, (start, *halts) in state.past.items():
        stops = [
            _Timed(h.kind, h.request, h.place, h.leave, h.arrive, h.begin, h.finish) for h in halts
        ]
        record = state.vehicles[vehicle]
        tours.append(_tour(state, record, start.place, start.finish, stops, travel, traffic))
    return _plan(tours, traffic, state.figures.rejected)


def _plan(tours: Sequence[Tour], traffic: Traffic, rejected: int) -> Plan:
    edges = np.clip(traffic.edges, -FOREVER, FOREVER).tolist()
    periods = map(RushHour, edges, edges[1:], traffic.speeds)
    rush_hours = tuple(period for period in periods if period.speed != 1)
    return Plan(tuple(tour for tour in tours if tour.steps), rush_hours, rejected)


def _tour(
    state: ShiftState,
    record: VehicleRecord,
    place: Place,
    free: float,
    stops: list[_Timed],
    travel: Travel,
    traffic: Traffic,
) -> Tour:
    """A vehicle goes straight home from its last customer: idling would pass for overtime."""
    vehicle = record.vehicle
    while stops and stops[-1].request is None:
        stops.pop()
    steps = list(_steps(state, record, free, stops, travel, traffic))
    if steps and vehicle.end is not None and record.broken_at is None:
        minutes = (
            travel.leg(stops[-1].place, vehicle.end, vehicle.profile)[0] / vehicle.speed_factor
        )
        if minutes < FOREVER:
            steps.append(Step(StopKind.END, None, travel.xy(vehicle.end), minutes))
    duty_start = stops[0].leave if stops and record.duty_start is None else record.duty_start
    limit = deadline_of(vehicle, duty_start)
    return Tour(
        vehicle.id, travel.xy(place), free, tuple(steps), limit if limit < FOREVER else None
    )


def _steps(
    state: ShiftState,
    record: VehicleRecord,
    free: float,
    stops: Sequence[_Timed],
    travel: Travel,
    traffic: Traffic,
) -> Iterator[Step]:
    """A vehicle that is ahead of its plan goes on, except where the plan itself has it wait."""
    for stop in stops:
        leave, earliest, limit, max_ride, awaits, handling = 0.0, 0.0, None, None, None, 0.0
        if stop.kind is StopKind.BREAK and record.vehicle.rest is not None:
            earliest = record.vehicle.rest.earliest
        if stop.request is not None:
            known = state.requests[stop.request]
            request, task = known.request, task_of(known.request, stop.kind)
            leave, earliest, limit = known.known_at, task.earliest, task.latest
            if stop.kind is StopKind.PICKUP:
                earliest = earliest_start(request)
            if stop.kind is StopKind.DROPOFF or request.is_visit:
                limit = known.deadline
                max_ride = None if request.is_visit else request.max_ride
            if max_ride is not None and request.id in record.aboard:
                ride_ends = record.aboard[request.id] + max_ride
                limit, max_ride = ride_ends if limit is None else min(limit, ride_ends), None
            if (handover := known.handover) and known.ends_at_hub == (task is request.last):
                limit = None  # No customer waits at a hub.
                if stop.kind is StopKind.PICKUP:
                    hubs = (hub for hub in state.scenario.hubs if hub.id == handover.hub)
                    awaits, handling = handover.legs[0], sum(hub.handling for hub in hubs)
        yield Step(
            stop.kind,
            stop.request,
            travel.xy(stop.place),
            max(0.0, traffic.covered(stop.leave, stop.arrive)),
            stop.leave if stop.leave > free + TOLERANCE else min(leave, stop.leave),
            stop.begin if stop.begin > stop.arrive + TOLERANCE else min(earliest, stop.begin),
            stop.finish - stop.begin,
            limit,
            max_ride,
            awaits,
            handling,
        )
        free = stop.finish
