"""What is at risk, the gravest first. Light to import, and as good for a replay."""

from collections.abc import Iterable, Iterator

from engine.model import PlannedStop, StopKind
from engine.shift.advice import Alert, AlertKind
from engine.shift.promises import open_windows
from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.state import ON_TIME, ShiftState
from engine.shift.tap_alerts import tap_alerts

#: A drop-off planned with fewer minutes than this to spare is at risk.
RISK_MARGIN = 3.0
#: A stop that is unmarked for fewer minutes is just a driver with full hands.
_PATIENCE = 5.0
_RANKS = {kind: rank for rank, kind in enumerate(AlertKind)}


def ranked(state: ShiftState, now: float, of_plans: list[Alert] | None = None) -> list[Alert]:
    """A request has one alert at most. Only those of drivers' taps come with a fix.

    `of_plans` are those of every vehicle's plan, if they have been gathered already.
    """
    records = state.requests
    if of_plans is None:
        of_plans = [alert for r in state.vehicles.values() for alert in of_plan(state, r, now)]
    alerts = of_plans.copy()
    alerts += [a for r in state.vehicles.values() if r.raised for a in tap_alerts(state, r, now)]
    for key in state.unassigned:
        deadline = records[key].deadline
        alerts.append(Alert(key, AlertKind.UNASSIGNED, 0.0 if deadline is None else deadline - now))
    overdue = (key for key in state.pending if records[key].overdue)
    alerts += [Alert(key, AlertKind.OVERDUE, now - records[key].decide_by) for key in overdue]
    gravest: dict[str, Alert] = {}
    for alert in sorted(alerts, key=_gravity):
        gravest.setdefault(alert.key, alert)
    return list(gravest.values())


def _gravity(alert: Alert) -> tuple[int, float]:
    is_time_left = alert.kind in (
        AlertKind.UNASSIGNED,
        AlertKind.AT_RISK,
        AlertKind.PROMISE_AT_RISK,
    )
    return _RANKS[alert.kind], alert.minutes if is_time_left else -alert.minutes


def of_plan(state: ShiftState, vehicle: VehicleRecord, now: float) -> Iterator[Alert]:
    for stop in vehicle.plan:
        if (key := stop.request) is None or key in state.pending:
            continue
        record, since = state.requests[key], vehicle.overdue_since
        if stop is vehicle.plan[0] and since is not None and now - since >= _PATIENCE:
            yield Alert(key, AlertKind.UNMARKED, now - since)
        if record.breaches:
            yield Alert(key, AlertKind.FORCED)
        if record.promise is not None:
            yield from _of_promise(record, stop)
        is_last = stop.kind is StopKind.DROPOFF or record.request.is_visit
        if (spare := _spare(record, is_last, stop.begin)) < -ON_TIME:
            yield Alert(key, AlertKind.LATE, -spare)
        elif is_last and spare < RISK_MARGIN:
            yield Alert(key, AlertKind.AT_RISK, max(0.0, spare))


def keeps_promise(record: RequestRecord, plan: Iterable[PlannedStop], with_room: bool) -> bool:
    own = (stop for stop in plan if stop.request == record.request.id)
    kinds = {alert.kind for stop in own for alert in _of_promise(record, stop)}
    return not kinds if with_room else AlertKind.PROMISE_BROKEN not in kinds


def _of_promise(record: RequestRecord, stop: PlannedStop) -> Iterator[Alert]:
    """A narrow window is not at risk from the start, but once most of its room is used up."""
    for kind, window in open_windows(record):
        if kind is not stop.kind:
            continue
        if (spare := window.end - stop.begin) < -ON_TIME:
            yield Alert(record.request.id, AlertKind.PROMISE_BROKEN, -spare)
        elif spare < min(RISK_MARGIN, (window.end - window.planned) / 4):
            yield Alert(record.request.id, AlertKind.PROMISE_AT_RISK, max(0.0, spare))


def _spare(record: RequestRecord, is_last: bool, begin: float) -> float:
    limit = record.deadline if is_last else record.request.first.latest
    return float("inf") if limit is None else limit - begin
