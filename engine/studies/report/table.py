"""A table whose numbers know what they measure, so that each medium can show them its own way."""

import math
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
    #: Of no unit, and not always whole.
    NUMBER = auto()


class Amount(NamedTuple):
    #: `None` where there was nothing to measure.
    value: float | None
    measure: Measure = Measure.COUNT
    currency: str = ""
    is_difference: bool = False
    #: The name of a theme colour.
    tone: str = "text"
    #: Half the width of its confidence interval, if it is an estimate; 0 where there is none.
    margin: float | None = None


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
        text = "" if cell.is_difference and cell.margin is None else size
    else:
        text = ("−" if cell.value < 0 else "+" if cell.is_difference else "") + size
    return f"{text} ± {_margin(cell, cell.margin, units)}" if cell.margin else text


def _margin(amount: Amount, margin: float, units: Units) -> str:
    """In the amount's unit, which is not said again."""
    scales = {Measure.SHARE: 100.0, Measure.KM: units.from_km(1.0)}
    margin *= scales.get(amount.measure, 1.0)
    return f"{margin:,.{0 if margin >= 100 else 1 if margin >= 0.095 else 2}f}"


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
        case Measure.SHARE if amount.margin is not None:
            return f"{math.floor(1000 * value + 1e-9) / 10:.1f}%"  # Never up, to a goal missed.
        case Measure.SHARE:
            return percent(value, 1.0)
        case Measure.MONEY:
            return f"{amount.currency}{' ' if amount.currency.isalpha() else ''}{value:,.2f}"
        case Measure.NUMBER:
            return f"{value:,.4f}".rstrip("0").rstrip(".")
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
        Measure.NUMBER: "General",
        Measure.MINUTES: '#,##0.0" min"',
        Measure.HOURS: '#,##0.00" h"',
        Measure.KM: f'#,##0.0" {units.value}"',
        Measure.SHARE: "0.0%",
        Measure.MONEY: f'#,##0.00" {currency}"' if currency else "#,##0.00",
    }[amount.measure]
    value = units.from_km(amount.value) if amount.measure is Measure.KM else amount.value
    return Formatted(round(value, 6), pattern)
