"""An answer's table as CSV, and as text for a terminal."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from engine.formats import csv_text
from engine.formats.files import write_text
from engine.shift.views.units import Units
from engine.studies.report.table import Amount, Cell, Measure, Table, text_of


def write_csv(table: Table, path: Path, units: Units = Units.KILOMETRES) -> None:
    """Numbers are bare, with their unit in the heading and any margin in a column of its own."""
    columns = [
        column
        for at, title in enumerate(table.header)
        for column in _columns(title, [row[at] for row in table.rows], units)
    ]
    write_text(path, csv_text.csv_text(zip(*columns, strict=True)))


def _columns(title: str, cells: Sequence[Cell], units: Units) -> Iterator[list[csv_text.Cell]]:
    amounts = [cell for cell in cells if isinstance(cell, Amount)]
    unit, scale = unit_of(amounts[0].measure, units, amounts[0].currency) if amounts else ("", 1.0)

    def scaled(value: float | None) -> float | None:
        return None if value is None else round(value * scale, 6) + 0.0

    heading = f"{title} ({unit})" if unit else title
    yield [
        heading,
        *(scaled(c.value) if isinstance(c, Amount) else text_of(c, units) for c in cells),
    ]
    if any(amount.margin for amount in amounts):
        yield [f"{title} ±", *(scaled(c.margin) if isinstance(c, Amount) else None for c in cells)]


def unit_of(measure: Measure, units: Units, currency: str = "") -> tuple[str, float]:
    """Its name, and what to multiply a value by."""
    return {
        Measure.MINUTES: ("min", 1.0),
        Measure.HOURS: ("h", 1.0),
        Measure.KM: (units.value, units.from_km(1.0)),
        Measure.SHARE: ("%", 100.0),
        Measure.MONEY: (currency, 1.0),
    }.get(measure, ("", 1.0))


def markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def table_text(table: Table, units: Units = Units.KILOMETRES) -> str:
    return markdown(table.header, [[text_of(cell, units) for cell in row] for row in table.rows])
