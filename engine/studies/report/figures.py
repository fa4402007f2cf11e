"""The figures that sum a shift up, each declared once for the report and for comparisons."""

from collections import Counter
from typing import NamedTuple

from engine.model import Status
from engine.shift.transfers.stays import left_at_hubs
from engine.shift.views.language import tr
from engine.shift.views.wording import status_name
from engine.studies.report.foresight import foresight_of
from engine.studies.report.meals import meal_amounts
from engine.studies.report.measures import Report, Spread
from engine.studies.report.table import Amount, distance, minutes, money, share

MORE, LESS, NEITHER = 1, -1, 0


class Figure(NamedTuple):
    amount: Amount
    #: Which way is better.
    better: int = NEITHER
    #: It is left out of a table in which it is zero throughout.
    is_rare: bool = False


Group = dict[str, Figure]


def figures_of(report: Report) -> dict[str, Group]:
    """Every report has the same groups, and the same figures in them."""
    return {
        tr("Requests"): _requests(report),
        tr("Punctuality"): _punctuality(report),
        tr("Wait for the pickup"): _spread(report.waits),
        tr("Ride time"): _spread(report.rides),
        tr("Meals"): {name: Figure(a, is_rare=True) for name, a in meal_amounts(report).items()},
        tr("Promises and look-ahead"): _foresight(report),
        tr("Fleet"): _fleet(report),
        tr("Money"): _money(report),
    }


def on_time(report: Report) -> Amount:
    return share(sum(not trip.late for trip in report.trips), len(report.trips))


def fleet_busy(report: Report) -> Amount:
    busy = sum(use.driving + use.at_stops for use in report.uses)
    return share(busy, sum(use.on_duty for use in report.uses))


def _requests(report: Report) -> Group:
    counts = Counter(record.status for record in report.state.requests.values())
    group = {tr("Received"): Figure(Amount(counts.total()))}
    for status in Status:
        if not status.is_open:
            better = {Status.SERVED: MORE, Status.REJECTED: LESS}.get(status, NEITHER)
            group[status_name(status)] = Figure(Amount(counts[status]), better, not better)
    still_open = sum(count for status, count in counts.items() if status.is_open)
    group[tr("Changed vehicle at a hub")] = Figure(
        Amount(len(left_at_hubs(report.state))), is_rare=True
    )
    return group | {tr("Still open"): Figure(Amount(still_open), is_rare=True)}


def _punctuality(report: Report) -> Group:
    trips = report.trips
    late_pickups = sum(trip.pickup_late > 0 for trip in trips)
    return {
        tr("On time"): Figure(on_time(report), MORE),
        tr("Served late"): Figure(Amount(sum(trip.late > 0 for trip in trips)), LESS),
        tr("Late by, median"): Figure(minutes(report.lateness.median), LESS, True),
        tr("Late by, in all"): Figure(minutes(sum(trip.late for trip in trips)), LESS, True),
        tr("Picked up late"): Figure(Amount(late_pickups), LESS, True),
    }


def _foresight(report: Report) -> Group:
    found = foresight_of(report.state)
    return {
        tr("Windows promised and reached"): Figure(Amount(found.windows), is_rare=True),
        tr("Within the window"): Figure(share(found.held, found.windows), MORE, True),
        tr("Before the window"): Figure(share(found.early, found.windows), LESS, True),
        tr("After the window"): Figure(share(found.late, found.windows), LESS, True),
        tr("Mean width"): Figure(minutes(found.width), LESS, True),
        tr("Mean error of the promise"): Figure(minutes(found.error), LESS, True),
        tr("Mean error of the bare plan"): Figure(minutes(found.bare_error), is_rare=True),
        tr("Decided with a forecast"): Figure(Amount(found.forecasts), is_rare=True),
        tr("of which rejected"): Figure(Amount(found.rejected), is_rare=True),
    }


def _spread(spread: Spread) -> Group:
    names = tr("Median"), tr("90th percentile"), tr("Mean of the worst 5%"), tr("Mean")
    return {name: Figure(minutes(at), LESS) for name, at in zip(names, spread, strict=True)}


def _fleet(report: Report) -> Group:
    totals = report.state.figures
    return {
        tr("Vehicles"): Figure(Amount(len(report.uses))),
        tr("Vehicles used"): Figure(Amount(totals.vehicles_used)),
        tr("Busy, of time on duty"): Figure(fleet_busy(report)),
        tr("Driven"): Figure(distance(totals.km), LESS),
        tr("Driven empty"): Figure(distance(totals.km_empty), LESS),
        tr("Empty share"): Figure(share(totals.km_empty, totals.km), LESS),
    }


def _money(report: Report) -> Group:
    state = report.state
    costs, totals = state.scenario.costs, state.figures
    waiting = lateness = 0.0
    for trip in report.trips:
        request, ended = trip.record.request, trip.record.dropped_off or 0.0
        waiting += costs.customer_minute * (ended - request.ready)
        if request.due is not None:
            rate = costs.late_minute if request.late_cost is None else request.late_cost
            lateness += rate * max(0.0, ended - request.due)
    rejected = (r.request for r in state.requests.values() if r.status is Status.REJECTED)
    parts = {
        tr("of which driving"): sum(use.driving_cost for use in report.uses),
        tr("of which fixed costs"): sum(use.fixed_cost for use in report.uses),
        tr("of which customers' time"): waiting,
        tr("of which lateness"): lateness,
        tr("of which hub fees"): sum(stay.hub.fee for stay in left_at_hubs(state)),
        tr("of which carriers"): totals.carrier_cost,
        tr("of which revenue rejected"): sum(request.revenue or 0.0 for request in rejected),
    }
    parts[tr("of which other")] = round(totals.cost - sum(parts.values()), 2)

    def figure(value: float | None, better: int, is_rare: bool = False) -> Figure:
        return Figure(money(value, state.scenario.currency), better, is_rare)

    done = totals.served + totals.subcontracted
    each = totals.cost / done if done else None
    return {
        tr("Revenue"): figure(totals.revenue, MORE),
        tr("Cost"): figure(totals.cost, LESS),
        **{name: figure(value, LESS, is_rare=True) for name, value in parts.items()},
        tr("Cost for each served"): figure(each, LESS),
    }
