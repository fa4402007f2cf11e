"""What each carrier is owed for a shift."""

from engine.shift.bills import bills_of
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.studies.report.statement import place_text
from engine.studies.report.table import Amount, Cell, Measure, Table, money


def owed_table(state: ShiftState) -> Table:
    currency, rows = state.scenario.currency, list[list[Cell]]()
    for bill in bills_of(state):
        revenue = sum(item.request.revenue or 0.0 for item in bill.items)
        fares = sum(item.terms.fare for item in bill.items)
        sums = (money(each, currency) for each in (revenue, fares, bill.owed - fares, bill.owed))
        load = Amount(bill.load, Measure.NUMBER)
        rows.append([bill.carrier.id, Amount(len(bill.items)), load, *sums])
    header = (
        *(tr("Carrier"), tr("Requests"), tr("Load"), tr("Revenue")),
        *(tr("By job and distance"), tr("By tariff"), tr("Owed")),
    )
    return Table(tr("Owed to carriers"), header, rows)


def handed_table(state: ShiftState) -> Table:
    scenario = state.scenario
    rows: list[list[Cell]] = [
        [
            bill.carrier.id,
            scenario.calendar.clock(terms.at),
            request.id,
            place_text(request.first.place),
            "" if request.is_visit else place_text(request.last.place),
            Amount(request.load, Measure.NUMBER),
            money(amount, scenario.currency),
        ]
        for bill in bills_of(state)
        for request, terms, amount in bill.items
    ]
    header = tr("Carrier"), tr("When"), tr("Request"), tr("From"), tr("To"), tr("Load")
    return Table(tr("Handed to carriers"), (*header, tr("Amount")), rows)
