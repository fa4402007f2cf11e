"""What a day came to, and what several days say."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from engine.model import Status
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.studies.planning.answer import Axis, Series
from engine.studies.planning.basis import Basis
from engine.studies.report.measures import report_of
from engine.studies.report.table import Amount, Measure
from engine.studies.runs import Estimate, Measures, Results, estimate, simulated

#: Days are played until they hold about this many requests, unless a number is asked for.
_ENOUGH_REQUESTS = 3000


def measures_of(state: ShiftState) -> Measures:
    """Shares are of all requests. `missed` counts the unserved that have no revenue to lose."""
    figures, trips = state.figures, report_of(state).trips
    requests, served = max(1, figures.requests), max(1, figures.served)
    unserved = (
        r for r in state.requests.values() if r.status is Status.REJECTED or r.status.is_open
    )
    return {
        "requests": figures.requests,
        "served": figures.served / requests,
        "missed": sum(record.request.revenue is None for record in unserved),
        "on_time": sum(not trip.late for trip in trips) / requests,
        "wait": figures.mean_wait,
        "km": figures.km,
        "km_each": figures.km / served,
        "cost": figures.cost,
        "cost_each": figures.cost / served,
        "vehicles_used": figures.vehicles_used,
        # So that one run answers for any goal.
        "waits": [round(trip.wait, 4) for trip in trips if not trip.late],
        "waits_of_late": [round(trip.wait, 4) for trip in trips if trip.late],
    }


PLAYED = simulated(measures_of)


class Figure(NamedTuple):
    key: str
    title: str
    measure: Measure

    @property
    def axis(self) -> Axis:
        return Axis(self.title, self.measure)

    def over(self, days: Sequence[Measures]) -> Estimate:
        return estimate([day[self.key] for day in days])

    def cell(self, days: Sequence[Measures], currency: str = "") -> Amount:
        mean, margin = self.over(days)
        return Amount(mean, self.measure, currency, margin=margin or 0.0)

    def series(self, x: Sequence[float], cases: Sequence[Sequence[Measures]]) -> Series:
        estimates = [self.over(days) for days in cases]
        margins = [each.margin or 0.0 for each in estimates]
        return Series(self.title, x, [each.mean for each in estimates], margins=margins)


SERVED = Figure("served", tr("Served"), Measure.SHARE)
ON_TIME = Figure("on_time", tr("On time"), Measure.SHARE)
WAIT = Figure("wait", tr("Mean wait"), Measure.MINUTES)
KM_EACH = Figure("km_each", tr("Driven for each"), Measure.KM)
COST = Figure("cost", tr("Cost a day"), Measure.MONEY)
COST_EACH = Figure("cost_each", tr("Cost of each"), Measure.MONEY)


def difference(
    key: str, days: Sequence[Measures], base: Sequence[Measures], comparisons: int = 1
) -> Estimate:
    """Day by day. The interval widens with the comparisons made, so that all hold together."""
    gaps = [day[key] - other[key] for day, other in zip(days, base, strict=True)]
    return estimate(gaps, 1 - 0.05 / max(1, comparisons))


def paired(results: Results, cases: int) -> dict[int, list[Measures]]:
    """Each case's days, of runs listed day by day: only days that all the cases have finished."""
    by_case = {case: results[case::cases] for case in range(cases)}
    live = {case: days for case, days in by_case.items() if any(days)}
    whole = [all(day) for day in zip(*live.values(), strict=True)]
    if not any(whole):
        return {}
    return {
        case: [day for day, wanted in zip(days, whole, strict=True) if wanted and day]
        for case, days in live.items()
    }


def usual_days(basis: Basis) -> int:
    """Every given day, and more where days are small, as luck then counts for more."""
    enough = math.ceil(_ENOUGH_REQUESTS * len(basis.given) / max(1, basis.request_count))
    return max(len(basis.given), 2, min(enough, 10))
