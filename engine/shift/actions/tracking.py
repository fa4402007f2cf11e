"""What positions do to a live shift. Most only move the map; a few correct a vehicle's plan."""

import math
from collections.abc import Callable
from functools import partial

from msgspec.structs import replace

from engine.model import InputError, Place
from engine.shift import commands, events
from engine.shift.actions.marks import mark_arrived
from engine.shift.agenda import Turn
from engine.shift.commands import phones
from engine.shift.dispatcher import Dispatcher
from engine.shift.events import Decider, Sighting
from engine.shift.gps import is_tracked
from engine.shift.gps.course import Progress, km_between, progress_of
from engine.shift.gps.freshness import STALE_AFTER
from engine.shift.gps.sieve import ASTRAY_KM, FASTEST_KM_A_MINUTE
from engine.shift.records import Leg, VehicleRecord
from engine.shift.situations import is_at_next_stop

#: Minutes between the logged sightings of a vehicle that stands.
_HEARTBEAT = 0.5
#: Minutes by which an estimate must move to be worth a new plan.
_DRIFT = 1.0
#: An estimate that runs out within so many minutes is renewed, if the vehicle is still driving.
_EXPIRING = 0.2
_ARRIVAL_KM = 0.075
#: Minutes from a stop within which a vehicle is as good as there. No estimate is shorter.
_LAST_STRETCH = 0.5
#: A long leg has room for more ways than the planned one.
_ASTRAY_SHARE = 0.1
#: So many corrections are made at one go, and so many minutes apart, lest orders wait for them.
_AT_ONCE, _PAUSE = 8, 0.1 / 60

Correction = Callable[[], None]


def locate(dispatcher: Dispatcher, command: phones.Locate) -> None:
    state, now = dispatcher.state, dispatcher.ledger.now
    if not is_tracked(state):
        raise InputError("Positions need a live shift whose places have latitudes and longitudes")
    fixes = sorted((f for f in command.fixes if f.vehicle in state.vehicles), key=lambda f: f.when)
    sightings = [seen for fix in fixes if (seen := dispatcher.sieve.sift(fix, state, now))]
    latest = {seen.vehicle: seen for seen in sightings}
    news = tuple(seen for key, seen in latest.items() if _is_news(seen, state.vehicles[key].seen))
    if news:
        dispatcher.ledger.emit(events.VehiclesSighted(now, news))
    # Of a backlog, only an arrival and the latest position matter.
    telling = [
        seen
        for seen in sightings
        if (seen is latest[seen.vehicle] or _has_arrived(dispatcher, seen))
        and _correction(dispatcher, seen)
    ]
    for count, seen in enumerate(telling):
        due = now + count // _AT_ONCE * _PAUSE
        dispatcher.agenda.add(due, Turn.VEHICLE_FREE, partial(_correct, dispatcher), seen)


def _is_news(seen: Sighting, logged: Sighting | None) -> bool:
    if logged is None or seen.when - logged.when >= _HEARTBEAT:
        return True
    return (seen.lat, seen.lon, seen.heading) != (logged.lat, logged.lon, logged.heading)


def _correct(dispatcher: Dispatcher, seen: Sighting) -> None:
    if (correction := _correction(dispatcher, seen)) is not None:
        correction()
        dispatcher.work_changed()


def _correction(dispatcher: Dispatcher, seen: Sighting) -> Correction | None:
    state, now = dispatcher.state, dispatcher.ledger.now
    record = state.vehicles[seen.vehicle]
    is_overtaken = seen.when < state.past[seen.vehicle][-1].finish
    if is_overtaken or record.serving is not None or record.broken_at is not None:
        return None
    if _has_arrived(dispatcher, seen):
        return partial(_arrive, dispatcher, seen)
    if now - seen.when > STALE_AFTER:
        return None
    progress, leg = progress_of(record, seen, seen.when), record.leg
    if leg is None:
        # One that has left a customer has most likely served it, and the tap is yet to come.
        is_serving = is_at_next_stop(state, record) and record.plan[0].begin <= now
        is_elsewhere = progress.km_off > ASTRAY_KM and not is_serving
        return partial(_stand_at, dispatcher, seen) if is_elsewhere else None
    if leg.to.heading is not None:  # It is about to turn, and a new leg begins there.
        return None
    if progress.km_off > max(ASTRAY_KM, _ASTRAY_SHARE * leg.km):
        return partial(_drive_from, dispatcher, seen, progress)
    left, arrive = _timing(dispatcher, record, seen, progress.share)
    if _has_drifted(record, leg, seen, arrive, now):
        return partial(_retime, dispatcher, seen.vehicle, left, arrive)
    return None


def _has_arrived(dispatcher: Dispatcher, seen: Sighting) -> bool:
    """At its next customer, and not just passing on the way round the block."""
    state = dispatcher.state
    record = state.vehicles[seen.vehicle]
    if not record.plan or record.plan[0].request is None:
        return False
    leg, is_bound_there = record.leg, is_at_next_stop(state, record)
    doors = [state.place_of(record.plan[0])]
    if leg is None:
        return not is_bound_there and km_between(seen, doors[0]) <= _ARRIVAL_KM
    if leg.path is not None and leg.path.lat:  # A place may lie well back from its street.
        doors.append(Place(lat=leg.path.lat[-1], lon=leg.path.lon[-1]))
    if not is_bound_there or min(km_between(seen, door) for door in doors) > _ARRIVAL_KM:
        return False
    if leg.path is None or seen.heading is None:
        return True
    return (1 - progress_of(record, seen, seen.when).share) * leg.path.minutes[-1] <= _LAST_STRETCH


def _timing(
    dispatcher: Dispatcher, record: VehicleRecord, seen: Sighting, share: float
) -> tuple[float, float]:
    """When a vehicle at its usual pace would have left, to be here now, and when it arrives."""
    assert record.leg is not None
    fleet, driver = dispatcher.fleet, record.vehicle
    usual, _ = fleet.travel.leg(record.place, record.leg.to, driver.profile)
    minutes, traffic = usual / driver.speed_factor, fleet.planner.traffic
    behind = max(0.0, min(share * minutes, minutes - _LAST_STRETCH))
    left = traffic.departure(min(seen.when, dispatcher.ledger.now), behind)
    return left, traffic.arrival(left, minutes)


def _has_drifted(
    record: VehicleRecord, leg: Leg, seen: Sighting, arrive: float, now: float
) -> bool:
    drift, is_driving = arrive - leg.arrive, seen.heading is not None
    if not math.isfinite(arrive) or arrive <= now:
        return False
    if not is_driving and arrive - now <= _DRIFT:
        return False  # Parked round the corner: it is for the driver to mark the stop.
    if leg.delayed and record.overdue_since is None:
        return drift > _DRIFT  # The dispatcher knows of a delay that the position cannot show.
    is_expiring = is_driving and leg.arrive - now < _EXPIRING < drift
    return abs(drift) > _DRIFT or is_expiring or (is_driving and record.overdue_since is not None)


def _arrive(dispatcher: Dispatcher, seen: Sighting) -> None:
    stop = dispatcher.state.vehicles[seen.vehicle].plan[0]
    assert stop.request is not None
    mark = commands.MarkArrived(seen.vehicle, stop.request, stop.kind, seen.when, Decider.GPS)
    mark_arrived(dispatcher, mark)


def _retime(dispatcher: Dispatcher, vehicle: str, left: float, arrive: float) -> None:
    ledger, fleet = dispatcher.ledger, dispatcher.fleet
    record = dispatcher.state.vehicles[vehicle]
    assert record.leg is not None
    ledger.emit(events.LegRetimed(ledger.now, vehicle, arrive, left - record.leg.leave))
    fleet.note_moved(vehicle)
    if fleet.planner.routes[vehicle] or not record.plan or record.break_ordered:
        fleet.replan(vehicle)
        return
    # On its way home or to a post, where a new plan would have it stop and wait.
    goal, *rest = record.plan
    begin = max(arrive, goal.begin) if goal.begin > goal.arrive else arrive
    goal = replace(goal, arrive=arrive, begin=begin, finish=begin + goal.finish - goal.begin)
    fleet.set_plan(vehicle, (goal, *rest))


def _stand_at(dispatcher: Dispatcher, seen: Sighting) -> None:
    if (place := _place_to_plan_from(dispatcher, seen)) is not None:
        dispatcher.ledger.emit(events.VehicleRelocated(dispatcher.ledger.now, seen.vehicle, place))
        dispatcher.fleet.note_moved(seen.vehicle)
        dispatcher.fleet.replan(seen.vehicle)


def _drive_from(dispatcher: Dispatcher, seen: Sighting, progress: Progress) -> None:
    """The leg goes on, so no halt comes between a stop and a late tap on the next."""
    if (place := _place_to_plan_from(dispatcher, seen)) is None:
        return
    ledger, travel, vehicle = dispatcher.ledger, dispatcher.fleet.travel, seen.vehicle
    record, now = dispatcher.state.vehicles[vehicle], ledger.now
    leg, profile = record.leg, record.vehicle.profile
    assert leg is not None
    driven = leg.km_behind + progress.share * leg.km + progress.km_off
    driven = min(driven, FASTEST_KM_A_MINUTE * (now - leg.leave))
    ledger.emit(events.VehicleRelocated(now, vehicle, place, driven))
    left, arrive = _timing(dispatcher, dispatcher.state.vehicles[vehicle], seen, 0.0)
    km, path = travel.leg(place, leg.to, profile)[1], travel.path(place, leg.to, profile)
    ledger.emit(events.VehicleDiverted(now, vehicle, leg.to, max(now, arrive), km, path))
    _retime(dispatcher, vehicle, left, max(now, arrive))


def _place_to_plan_from(dispatcher: Dispatcher, seen: Sighting) -> Place | None:
    """None off the map, or where there is no way back to the plan."""
    record, travel = dispatcher.state.vehicles[seen.vehicle], dispatcher.fleet.travel
    place, profile = Place(lat=seen.lat, lon=seen.lon), record.vehicle.profile
    goal = record.place if record.leg is None else record.leg.to
    if travel.problem_with(place, profile) or math.isinf(travel.leg(place, goal, profile)[0]):
        return None
    return place
