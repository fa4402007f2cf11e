"""The parts of one shift's report."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.model import Status
from engine.shift.records import RequestRecord
from engine.shift.views.language import tr
from engine.shift.views.wording import joined, status_name
from engine.studies.report.carriers import handed_table, owed_table
from engine.studies.report.comparison import comparison_of
from engine.studies.report.figures import fleet_busy, on_time
from engine.studies.report.measures import Period, Report, Spread
from engine.studies.report.reasons import cause_of
from engine.studies.report.table import Amount, Cell, Table, distance, hours, minutes, money, share


class Tables(NamedTuple):
    figures: Table
    reasons: Table
    hours: Table
    vehicles: Table
    #: These have no rows in a shift without carriers.
    owed: Table
    handed: Table


def tables_of(report: Report) -> Tables:
    figures = comparison_of({tr("Value"): report})._replace(title=tr("Figures"))
    return Tables(
        figures,
        _reasons(report),
        _hours(report),
        _vehicles(report),
        owed_table(report.state),
        handed_table(report.state),
    )


def headlines_of(report: Report) -> dict[str, Amount]:
    totals, currency = report.state.figures, report.state.scenario.currency
    return {
        tr("Served"): Amount(totals.served),
        tr("Rejected"): Amount(totals.rejected),
        tr("On time"): on_time(report),
        tr("Median wait"): minutes(report.waits.median),
        tr("Driven empty"): share(totals.km_empty, totals.km),
        tr("Fleet busy"): fleet_busy(report),
        tr("Revenue"): money(totals.revenue, currency),
        tr("Cost"): money(totals.cost, currency),
    }


def extent_of(report: Report) -> str:
    """When it was, and whether it was real and is over."""
    state = report.state
    opened, now = map(state.scenario.calendar.local, (state.journal[0].at, report.now))
    is_dated, days = state.scenario.start is not None, (now.date() - opened.date()).days
    until = f"{now:%H:%M}"
    if days:
        until += f" ({now:%d %b})" if is_dated else tr(" on day {day}").format(day=days + 1)
    return joined(
        f"{opened:%a %d %b %Y}" if is_dated else "",
        f"{opened:%H:%M}–{until}",
        tr("Practice") if state.practice else "",
        "" if state.closed or state.ended else tr("The shift is not over"),
    )


def _revenue(records: Iterable[RequestRecord], report: Report) -> Amount:
    total = sum(record.request.revenue or 0.0 for record in records)
    return money(total, report.state.scenario.currency)


def _reasons(report: Report) -> Table:
    groups: dict[tuple[Status, str], list[RequestRecord]] = {}
    spellings: dict[str, str] = {}
    for record in report.state.requests.values():
        if not record.status.is_open and not record.status.is_fulfilled:
            cause = cause_of(record)
            cause = spellings.setdefault(cause.casefold(), cause)
            groups.setdefault((record.status, cause), []).append(record)
    rows: list[list[Cell]] = [
        [
            cause,
            status_name(status),
            Amount(len(records)),
            share(len(records), len(report.state.requests)),
            _revenue(records, report),
        ]
        for (status, cause), records in sorted(groups.items(), key=lambda group: -len(group[1]))
    ]
    header = tr("Reason"), tr("Outcome"), tr("Requests"), tr("Of all"), tr("Worth")
    return Table(tr("Not served"), header, rows)


def period_name(report: Report, period: Period) -> str:
    scenario = report.state.scenario
    start = scenario.calendar.local(period.start)
    number = (start.date() - scenario.calendar.local(0).date()).days + 1
    day = f"{start:%d %b}" if scenario.start else tr("Day {day}").format(day=number)
    if not report.is_hourly:
        return day
    return f"{day} {start:%H:%M}" if len(report.periods) > 24 else f"{start:%H:%M}"


def _hours(report: Report) -> Table:
    def row(period: Period) -> list[Cell]:
        trips, km = period.trips, sum(leg.km for leg in period.legs)
        waits = Spread.of(trip.wait for trip in trips)
        return [
            period_name(report, period),
            Amount(len(period.records)),
            Amount(len(trips)),
            Amount(sum(record.status is Status.REJECTED for record in period.records)),
            share(sum(not trip.late for trip in trips), len(trips)),
            minutes(waits.median),
            minutes(waits.ninetieth),
            minutes(Spread.of(trip.ride for trip in trips if trip.ride is not None).median),
            distance(km),
            share(sum(leg.km for leg in period.legs if not leg.loaded), km),
            _revenue((trip.record for trip in trips), report),
        ]

    header = (
        *(tr("From"), tr("Received"), tr("Served"), tr("Rejected"), tr("On time")),
        *(tr("Median wait"), tr("90% wait"), tr("Median ride")),
        *(tr("Driven"), tr("Empty"), tr("Revenue")),
    )
    title = tr("By hour") if report.is_hourly else tr("By day")
    return Table(title, header, [row(period) for period in report.periods])


def _vehicles(report: Report) -> Table:
    currency = report.state.scenario.currency
    rows: list[list[Cell]] = [
        [
            joined(use.vehicle, use.driver),
            Amount(use.served),
            hours(use.on_duty),
            hours(use.driving),
            hours(use.at_stops),
            share(use.driving + use.at_stops, use.on_duty),
            distance(use.km),
            share(use.km_empty, use.km),
            money(use.revenue, currency),
            money(use.driving_cost + use.fixed_cost, currency),
        ]
        for use in report.uses
    ]
    header = (
        *(tr("Vehicle"), tr("Served"), tr("On duty"), tr("Driving"), tr("At stops"), tr("Busy")),
        *(tr("Driven"), tr("Empty"), tr("Revenue"), tr("Running cost")),
    )
    return Table(tr("Vehicles"), header, rows)
