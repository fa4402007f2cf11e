"""A table whose numbers know what they measure, so that each medium can show them its own way."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from engine.formats.exports.spreadsheet import Formatted, Page, write_spreadsheet
from engine.shift.views.language import tr
from engine.shift.views.units import Units, duration, percent


class Measure(Enum):
    COUNT = auto()
    MINUTES = auto()
    HOURS = auto()
    KM = auto()
    #: From 0 to 1.
    SHARE = auto()
    MONEY = auto()


class Amount(NamedTuple):
    #: `None` where there was nothing to measure.
    value: float | None
    measure: Measure = Measure.COUNT
    currency: str = ""
    is_difference: bool = False
    #: The name of a theme colour.
    tone: str = "text"


Cell = str | datetime | Amount


class Table(NamedTuple):
    """A row of one cell is a heading for the rows below it."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], Amount) for row in self.rows[:50] if len(row) > column)


def minutes(value: float | None) -> Amount:
    return Amount(value, Measure.MINUTES)


def hours(total_minutes: float) -> Amount:
    return Amount(total_minutes / 60, Measure.HOURS)


def distance(km: float) -> Amount:
    return Amount(km, Measure.KM)


def share(part: float, whole: float) -> Amount:
    return Amount(part / whole if whole > 0 else None, Measure.SHARE)


def money(value: float | None, currency: str) -> Amount:
    return Amount(value, Measure.MONEY, currency)


def text_of(cell: Cell, units: Units) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M}"
    if cell.value is None:
        return "–"
    size = _size(cell, abs(cell.value), units)
    if size == _size(cell, 0.0, units):
        return "" if cell.is_difference else size
    return ("−" if cell.value < 0 else "+" if cell.is_difference else "") + size


def _size(amount: Amount, value: float, units: Units) -> str:
    match amount.measure:
        case Measure.MINUTES:
            return tr("{minutes} min").format(minutes=f"{value:,.{0 if value >= 1000 else 1}f}")
        case Measure.HOURS:
            return duration(value * 60)
        case Measure.KM:
            return units.distance(value)
        case Measure.SHARE if amount.is_difference:
            return tr("{points} points").format(points=f"{100 * value:.1f}")
        case Measure.SHARE:
            return percent(value, 1.0)
        case Measure.MONEY:
            return f"{amount.currency}{' ' if amount.currency.isalpha() else ''}{value:,.2f}"
    return f"{value:,.0f}"


def write_tables(tables: Iterable[Table], path: Path, units: Units) -> None:
    """A workbook with a page for each. Numbers stay numbers, and their format shows the unit."""
    write_spreadsheet({table.title: _page(table, units) for table in tables}, path)


def _page(table: Table, units: Units) -> Page:
    yield table.header
    for row in table.rows:
        yield [_formatted(cell, units) if isinstance(cell, Amount) else cell for cell in row]


def _formatted(amount: Amount, units: Units) -> Formatted | None:
    if amount.value is None:
        return None
    currency = amount.currency.replace('"', "")
    pattern = {
        Measure.COUNT: "#,##0",
        Measure.MINUTES: '#,##0.0" min"',
        Measure.HOURS: '#,##0.00" h"',
        Measure.KM: f'#,##0.0" {units.value}"',
        Measure.SHARE: "0.0%",
        Measure.MONEY: f'#,##0.00" {currency}"' if currency else "#,##0.00",
    }[amount.measure]
    value = units.from_km(amount.value) if amount.measure is Measure.KM else amount.value
    return Formatted(round(value, 6), pattern)
