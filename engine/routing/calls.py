"""From a route to the calls that can be timed, checking the rules that do not depend on time."""

from collections.abc import Iterator, Mapping

from msgspec.structs import replace

from engine.model import Break, Place, Request, Route, StopKind, Vehicle
from engine.routing.kernels.rules import FOREVER, Rule
from engine.routing.situation import Situation
from engine.routing.timing import Breach, Call
from engine.travel import Travel

_LOAD_TOLERANCE = 1e-9


def limit(value: float | None) -> float:
    return FOREVER if value is None else value


def deadline_of(vehicle: Vehicle, duty_start: float | None, overtime: float = 0.0) -> float:
    """When a vehicle must have finished."""
    end = FOREVER if vehicle.shift_end is None else vehicle.shift_end + overtime
    return end if duty_start is None else min(end, duty_start + limit(vehicle.max_duration))


def earliest_start(request: Request) -> float:
    """When a request's first stop may begin, counting what its ride limit implies."""
    if request.max_ride is None or request.is_visit:
        return request.ready
    return max(request.ready, request.last.earliest - request.max_ride - request.first.service)


def calls_of(
    route: Route,
    vehicle: Vehicle,
    start: Situation,
    requests: Mapping[str, Request],
    travel: Travel,
) -> list[Call]:
    calls = []
    place, riders = start.place, len(start.aboard)
    pickups: dict[str, Call] = {}
    for kind, key in route:
        request = requests[key]
        is_pickup = kind is StopKind.PICKUP
        task = request.first if is_pickup else request.last
        minutes, km = travel.leg(place, task.place, vehicle.profile)
        place = task.place
        call = Call(
            kind,
            key,
            place,
            minutes / vehicle.speed_factor,
            km,
            riders > 0,
            earliest_start(request) if is_pickup else max(task.earliest, request.ready),
            FOREVER if task.latest is None else task.latest,
            task.service,
            Rule.PICKUP_WINDOW if is_pickup else Rule.DROPOFF_WINDOW,
        )
        calls.append(call)
        if request.is_visit:
            continue
        riders += 1 if is_pickup else -1
        if is_pickup:
            pickups[key] = call
        elif request.max_ride is not None and key in pickups:
            call.pickup, call.max_ride = pickups[key], request.max_ride
        elif request.max_ride is not None and start.aboard[key] + request.max_ride < call.latest:
            call.latest, call.limit = start.aboard[key] + request.max_ride, Rule.RIDE_TIME
    if route or (start.used and vehicle.end is not None and not start.home):
        calls.append(end_call(place, vehicle, start.duty_start, travel))
    return calls


def end_call(place: Place, vehicle: Vehicle, duty_start: float | None, travel: Travel) -> Call:
    """A vehicle with no end place finishes where it is."""
    minutes = km = 0.0
    if vehicle.end is not None:
        minutes, km = travel.leg(place, vehicle.end, vehicle.profile)
        place = vehicle.end
    deadline = deadline_of(vehicle, duty_start)
    rule = Rule.DUTY if deadline < limit(vehicle.shift_end) else Rule.SHIFT_END
    minutes /= vehicle.speed_factor
    return Call(StopKind.END, None, place, minutes, km, False, 0.0, deadline, 0.0, rule)


def break_call(rest: Break, place: Place, loaded: bool = False) -> Call:
    window = (rest.earliest, limit(rest.latest))
    return Call(StopKind.BREAK, None, place, 0.0, 0.0, loaded, *window, rest.minutes, Rule.BREAK)


def with_break(
    calls: list[Call], rest: Break, start: Place, loaded_too: bool
) -> Iterator[list[Call]]:
    """Each way to take a break: before a leg or, unless it leads to the end, after it."""
    for index, call in enumerate(calls):
        if call.loaded and not loaded_too:
            continue
        before = break_call(rest, calls[index - 1].place if index else start, call.loaded)
        yield _copies([*calls[:index], before, *calls[index:]])
        if call.kind is not StopKind.END and call.minutes > 0:
            twins = _copies(calls)
            after = replace(before, place=call.place, minutes=call.minutes, km=call.km)
            twins[index].minutes = twins[index].km = 0.0
            yield [*twins[:index], after, *twins[index:]]


def _copies(calls: list[Call]) -> list[Call]:
    twins = {id(call): replace(call) for call in calls}
    for twin in twins.values():
        if twin.pickup is not None:
            twin.pickup = twins[id(twin.pickup)]
    return list(twins.values())


def share_service(calls: list[Call], longest: float) -> None:
    """Make consecutive calls at one place take as long, together, as the longest of them."""
    for call in calls:
        if call.minutes > 0:
            longest = 0.0
        call.service, longest = max(0.0, call.service - longest), max(longest, call.service)


def load_breach(
    route: Route, vehicle: Vehicle, start: Situation, requests: Mapping[str, Request]
) -> Breach | None:
    aboard = {key: requests[key] for key in start.aboard}
    for kind, key in route:
        request = requests[key]
        if key in aboard and kind is StopKind.DROPOFF:
            del aboard[key]
            continue
        riders = [*aboard.values(), request]
        if aboard and any(rider.exclusive for rider in riders):
            return Breach(Rule.EXCLUSIVE, key)
        if not request.is_visit:
            if not has_room(vehicle, riders):
                return Breach(Rule.CAPACITY, key)
            aboard[key] = request
    return None


def has_room(vehicle: Vehicle, riders: list[Request]) -> bool:
    load = 0.0
    room = dict(vehicle.named_capacities)
    for rider in riders:
        load += rider.load
        for name, size in rider.named_loads:
            room[name] = room.get(name, 0.0) - size
    fits_named = not room or min(room.values()) >= -_LOAD_TOLERANCE
    return fits_named and load <= limit(vehicle.capacity) + _LOAD_TOLERANCE


def order_breach(route: Route, requests: Mapping[str, Request]) -> Breach | None:
    highest = -FOREVER
    for kind, key in route:
        request = requests[key]
        order = (request.first if kind is StopKind.PICKUP else request.last).order
        if order is not None:
            if order < highest:
                return Breach(Rule.ORDER, key)
            highest = order
    return None
