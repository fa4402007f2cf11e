"""A small shift written out event by event, so that tests of the file need no dispatcher."""

import hashlib
from itertools import chain

from engine.model import (
    Place,
    PlannedStop,
    Request,
    Scenario,
    StopKind,
    Task,
    TravelSettings,
    Vehicle,
)
from engine.shift import events
from engine.shift.events import Decider, Mode
from engine.storage.log import ShiftLog

DEPOT = Place(x=0.0, y=0.0)
SCENARIO = Scenario("Monday", TravelSettings("plane"), (Vehicle("van", DEPOT),))
OPENING = [events.ShiftOpened(0.0, SCENARIO, Mode.ASSISTED, True)]


def request(number, **terms):
    """One every ten minutes, from the depot to a kilometre away."""
    return Request(
        f"r{number}", Task(DEPOT), Task(Place(x=1.0, y=0.0)), received=10.0 * number, **terms
    )


def served(order, by=Decider.POLICY):
    at, key = order.received, order.id
    plan = (
        PlannedStop(StopKind.PICKUP, key, at, at + 1, at + 1, at + 2, 1.0),
        PlannedStop(StopKind.DROPOFF, key, at + 2, at + 3, at + 3, at + 4, 1.0),
    )
    yield [
        events.RequestReceived(at, order, at + 5),
        events.RequestAccepted(at, key, "van", by),
        events.RoutePlanned(at, "van", plan),
    ]
    for stop, task in zip(plan, (order.pickup, order.dropoff), strict=True):
        yield [events.VehicleDeparted(stop.leave, "van", task.place, stop.arrive, stop.km)]
        yield [events.StopBegan(stop.begin, "van", stop.kind, key)]
        yield [events.StopFinished(stop.finish, "van")]


def rejected(order, reason="No vehicle fits", by=Decider.POLICY):
    at = order.received
    yield [
        events.RequestReceived(at, order, at + 5),
        events.RequestRejected(at, order.id, reason, by),
    ]


def steps(requests):
    """Every fifth request is rejected, and the shift is left open."""
    yield OPENING
    for number in range(1, requests + 1):
        yield from (served if number % 5 else rejected)(request(number))


def flat(some_steps):
    return list(chain.from_iterable(some_steps))


def write(path, some_steps, **options):
    with ShiftLog.create(path, batched=True, **options) as log:
        for step in some_steps:
            log.append(step)
    return path


def fingerprint(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()
