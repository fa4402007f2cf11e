"""What a report says of bundles and of kitchens that ran late."""

from itertools import groupby
from statistics import fmean

from engine.model import StopKind
from engine.shift import events
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.studies.report.measures import Report
from engine.studies.report.table import Amount, minutes, share


def meal_amounts(report: Report) -> dict[str, Amount]:
    """Each is empty in a shift that did not use the method that it is about."""
    state, dispatch = report.state, report.state.scenario.dispatch
    rounds = sum(isinstance(event, events.RoundHeld) for event in state.journal)
    slips = [
        record.request.ready - record.stated_ready
        for record in state.requests.values()
        if record.stated_ready is not None and record.request.ready > record.stated_ready
    ]
    is_meals = dispatch.bundles or rounds > 0
    records = [trip.record for trip in report.trips] if is_meals else []
    to_door = [(record.dropped_off or 0.0) - record.request.received for record in records]
    sizes = _bundle_sizes(state) if is_meals else []
    return {
        tr("From order to door, mean"): minutes(fmean(to_door) if to_door else None),
        tr("Picked up in a bundle"): share(sum(size for size in sizes if size > 1), sum(sizes)),
        tr("Rounds of matching"): Amount(rounds),
        tr("Ready later than stated"): Amount(len(slips)),
        tr("Ready later by, mean"): minutes(fmean(slips) if slips else None),
        tr("Buffer before due times"): minutes(dispatch.buffer or None),
        tr("Assignments held open for"): minutes(dispatch.hold or None),
    }


def _bundle_sizes(state: ShiftState) -> list[int]:
    """Of each run of pickups at one place."""
    sizes = []
    for halts in state.past.values():
        stops = (halt for halt in halts if halt.request is not None)
        runs = groupby(stops, lambda halt: (halt.kind, halt.place.spot))
        sizes += [len(list(run)) for (kind, _), run in runs if kind is StopKind.PICKUP]
    return sizes
