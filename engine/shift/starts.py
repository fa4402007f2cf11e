"""The ways for a shift to begin: new, resumed from its log, or branched from a moment of one."""

import time
from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from msgspec.structs import replace

from engine.model import Request, Scenario, Status, Stop, stops_of
from engine.shift import events
from engine.shift.commands import Command
from engine.shift.events import Event, Mishaps, Mode
from engine.shift.ledger import Ledger
from engine.shift.state import ShiftState


class Start(NamedTuple):
    """For one `Session`, or for `engine.studies.what_if.play`."""

    #: Its unsaved events are what the log has yet to be given.
    ledger: Ledger
    #: A new log should be created with these.
    upcoming: Sequence[Request]
    #: Carried out before anything else happens.
    changes: Sequence[Command] = ()

    @property
    def scenario(self) -> Scenario:
        """With every request, past or to come."""
        state = self.ledger.state
        known = (record.request for record in state.requests.values())
        return replace(state.scenario, requests=(*known, *self.upcoming))


def practice(
    scenario: Scenario, mode: Mode = Mode.ASSISTED, mishaps: Mishaps | None = None
) -> Start:
    """With simulated drivers."""
    opened = events.ShiftOpened(0.0, replace(scenario, requests=()), mode, True, mishaps)
    return Start(Ledger.after([opened]), scenario.requests)


def live(scenario: Scenario, mode: Mode = Mode.ASSISTED, now: float | None = None) -> Start:
    """On the wall clock. Without a start, minute 0 is `now`, in seconds as of `time.time`.

    Opened before its start, the shift's minutes are negative, and work can be planned meanwhile.
    """
    now = time.time() if now is None else now
    zone = ZoneInfo(scenario.timezone) if scenario.timezone else None
    start = scenario.start or datetime.fromtimestamp(int(now), zone).replace(tzinfo=None)
    epoch = (start if start.tzinfo else start.replace(tzinfo=zone)).timestamp()
    minute = (now - epoch) / 60
    terms = replace(scenario, requests=(), start=start)
    opened = events.ShiftOpened(minute, terms, mode, False, epoch=epoch)
    upcoming = [
        replace(request, received=minute) if minute < request.received <= 0 else request
        for request in scenario.requests
    ]
    return Start(Ledger.after([opened]), upcoming)


def resumed(state: ShiftState, upcoming: Sequence[Request]) -> Start:
    """To go on in the same log, from its last state."""
    ledger = Ledger(state.copy())
    if not state.ended:
        ledger.emit(events.ShiftResumed(state.now))
    return Start(ledger, upcoming)


def branched(
    log: Sequence[Event], count: int, upcoming: Sequence[Request], changes: Sequence[Command] = ()
) -> Start:
    """A practice shift, for a new log, that has the first `count` events of another as its past.

    `upcoming` are the requests still to come after those. `changes` are such as `SetMode`,
    `SetDispatch`, `AddVehicle` or `LeaveEarly`. A decision that `count` cuts in two is completed.
    """
    count = max(1, count)
    ledger = Ledger.after(log[:count])
    for event in log[count:]:
        if event.at > ledger.now or _is_whole(ledger.state):
            break
        ledger.emit(event)
    ledger.emit(events.ShiftBranched(ledger.now))
    later = [request for request in upcoming if request.id not in ledger.state.requests]
    return Start(ledger, later, changes)


def _is_whole(state: ShiftState) -> bool:
    """Whether each request has just the stops, in just the plan, that its record says."""
    planned = Counter(
        (Stop(stop.kind, key), vehicle)
        for vehicle, record in state.vehicles.items()
        for stop in record.plan
        if (key := stop.request) is not None
    )
    expected: Counter[tuple[Stop, str]] = Counter()
    for key, record in (*state.requests.items(), *state.legs.items()):
        if not record.status.is_open or record.dropped_off is not None or record.is_split:
            continue
        if record.handover and record.handover.suspended and not record.vehicle:
            continue
        if (
            record.vehicle is not None
            and not record.held
            and record.request.vehicle in (None, record.vehicle)
        ):
            stops = stops_of(record.request)
            left = stops[-1:] if record.status is Status.ON_BOARD else stops
            expected.update((stop, record.vehicle) for stop in left)
        elif record.vehicle or (key not in state.pending and key not in state.unassigned):
            return False
    is_stuck = any(r.broken_at is not None and r.plan for r in state.vehicles.values())
    return planned == expected and not is_stuck
