"""A shift's report, a comparison and statements, as PDF or as a workbook."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRectF

from engine.model import InputError
from engine.shift.views.language import tr
from engine.shift.views.units import Units
from engine.shift.views.wording import joined
from engine.studies.report import (
    Report,
    Statement,
    Table,
    headlines_of,
    report_of,
    tables_of,
    text_of,
    write_tables,
)
from engine.studies.report.sections import extent_of
from engine.travel import Progress
from gui.map.spots import paint_spots, points_in
from gui.printing import blocks
from gui.printing.blocks import HALF, Column, Text
from gui.printing.maps import Atlas
from gui.printing.moment import Moment
from gui.printing.pages import WIDTH, Block, Chapter, write_pdf
from gui.report.pictures import charts_of, outcomes_on, paint_chart
from gui.theme import LIGHT

_CHART_HEIGHT = 130
#: Beside the first; more go on further pages.
_SHIFTS_ACROSS = 3


def _is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf"


def write_report(moment: Moment, path: Path, progress: Progress) -> None:
    report, units = report_of(moment.state, moment.now), moment.words.units
    name, extent, tables = moment.state.scenario.name, extent_of(report), tables_of(report)
    if not _is_pdf(path):
        figures = tables.figures._replace(header=(name, extent))
        pages = tables._replace(figures=figures)
        unused = () if tables.owed.rows else (tables.owed, tables.handed)
        write_tables([page for page in pages if page not in unused], path, units)
        return
    content = [
        *blocks.title(name, joined(tr("Shift report"), extent)),
        *_headlines(report, units),
        Block(10),
        blocks.side_by_side(
            blocks.table(tables.figures, units, HALF, padding=2), _pictures(moment, report)
        ),
    ]
    for table in tables[1:]:
        if table.rows:
            content += [*blocks.heading(table.title), *blocks.table(table, units)]
    write_pdf(path, name, [Chapter(joined(name, extent), content)], progress)


def _headlines(report: Report, units: Units) -> list[Block]:
    cells = [
        [Text(name, 10, tone="muted"), Text(text_of(amount, units), 14, strong=True)]
        for name, amount in headlines_of(report).items()
    ]
    needs = [max(text.width for text in cell) for cell in cells]
    spare = (WIDTH - sum(needs)) / len(needs)
    return blocks.row([Column(need + spare) for need in needs], cells, padding=8, rule="muted")


def _pictures(moment: Moment, report: Report) -> list[Block]:
    units = moment.words.units
    area = QRectF(0, 8, HALF, _CHART_HEIGHT - 8)
    charts = [
        Block(_CHART_HEIGHT, partial(paint_chart, area=area, chart=chart, colours=LIGHT))
        for chart in charts_of(report, units)
    ]
    layers = outcomes_on(moment.setting.ground, report)
    draw = partial(paint_spots, layers=layers, colours=LIGHT)
    return [Atlas(moment.setting, units).map_of(points_in(layers), HALF, 380, draw), *charts]


def write_comparison(table: Table, units: Units, path: Path, progress: Progress) -> None:
    if not _is_pdf(path):
        write_tables([table], path, units)
        return
    chapters = []
    for start in range(2, max(3, len(table.header)), 2 * _SHIFTS_ACROSS):
        rest = slice(start, start + 2 * _SHIFTS_ACROSS)
        rows = [[*row[:2], *row[rest]] for row in table.rows]
        part = Table(table.title, [*table.header[:2], *table.header[rest]], rows)
        content = [*blocks.title(table.title), *blocks.table(part, units, padding=3)]
        chapters.append(Chapter(table.title, content))
    write_pdf(path, table.title, chapters, progress)


def write_statements(
    statement: Statement, senders: Sequence[str], path: Path, progress: Progress
) -> None:
    """In a PDF each account has pages of its own, which say nothing of the others."""
    units = Units.KILOMETRES  # A statement has no distances.
    if not statement.accounts:
        raise InputError(tr("These shifts have no finished requests, so there is no statement."))
    if not _is_pdf(path):
        notes = Table(tr("Notes"), (tr("Note"),), [[note] for note in statement.notes])
        pages = statement.totals, statement.items, notes
        write_tables([page for page in pages if page.rows], path, units)
        return
    chapters = []
    for account in statement.accounts:
        days = [item.when for item in account.items if not item.undated_shift]
        span = dict.fromkeys(f"{pick(days):%d %b %Y}" for pick in (min, max) if days)
        about = joined(tr("Statement"), " – ".join(span))
        total = tr("Total {amount}").format(amount=text_of(account.total, units))
        content = [
            *blocks.title(account.name, about, joined(*senders)),
            *blocks.table(account.table, units),
            *blocks.row([Column(WIDTH, True)], [[Text(total, 14, True)]], padding=10, rule=""),
        ]
        chapters.append(Chapter(joined(account.name, about), content))
    write_pdf(path, tr("Statements"), chapters, progress)
