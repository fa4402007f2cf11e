"""The alerts that drivers' taps have raised, and what the dispatcher can do about each."""

from collections import defaultdict
from collections.abc import Iterator

from engine.model import Status
from engine.shift.advice import Alert, AlertKind, Fix
from engine.shift.commands.phones import DismissTaps, HonourTaps
from engine.shift.events import TapRaised
from engine.shift.records import VehicleRecord
from engine.shift.state import ShiftState


def tap_alerts(state: ShiftState, record: VehicleRecord, now: float) -> Iterator[Alert]:
    """One for each request, however many taps a driver without signal made on it."""
    by_request: dict[str, list[TapRaised]] = defaultdict(list)
    for raised in record.raised:
        by_request[raised.request or ""].append(raised)
    for key, taps in by_request.items():
        is_stray, dismissal = any(raised.stray for raised in taps), dismissal_of(tuple(taps))
        fix = Fix(dismissal, "Dismiss")
        if is_stray and state.requests[key].status is Status.ACCEPTED and record.broken_at is None:
            words = f"Give back to {dismissal.vehicle}, as tapped"
            fix = Fix(HonourTaps(dismissal.vehicle, dismissal.taps), words)
        kind = AlertKind.STRAY if is_stray else AlertKind.PROBLEM
        yield Alert(key, kind, now - taps[0].at, fix, tuple(taps))


def dismissal_of(taps: tuple[TapRaised, ...]) -> DismissTaps:
    return DismissTaps(taps[0].vehicle, tuple(raised.tap.id for raised in taps))
