"""Writing pages of rows as XLSX or CSV, in which text stays text."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from engine.formats.csv_text import Cell, csv_text
from engine.formats.files import replacing, write_text
from engine.model import InputError


class Formatted(NamedTuple):
    value: float
    #: One of Excel's number formats.
    pattern: str


Page = Iterable[Sequence[Cell | datetime | Formatted]]

_EXCEL_ROWS = 1_048_576
_TIME_WIDTH = 19
_NUMBER_WIDTH = 12


def write_spreadsheet(pages: dict[str, Page], path: Path) -> None:
    """A CSV file takes only the first page. The first row of each is its header."""
    if path.suffix.lower() == ".xlsx":
        _write_workbook(pages, path)
    elif path.suffix.lower() == ".csv":
        rows = (map(_plain, row) for row in next(iter(pages.values())))
        # Without the mark, Excel takes the file for one in the system's code page.
        write_text(path, csv_text(rows), encoding="utf-8-sig")
    else:
        raise InputError(f"{path} must end in .xlsx or .csv")


def _plain(cell: Cell | datetime | Formatted) -> Cell:
    if isinstance(cell, Formatted):
        return cell.value
    return cell.isoformat(" ") if isinstance(cell, datetime) else cell


def _write_workbook(pages: dict[str, Page], path: Path) -> None:
    import xlsxwriter

    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd hh:mm:ss"}
    with replacing(path) as draft, draft.open("wb") as file:
        try:
            with xlsxwriter.Workbook(file, options) as book:
                bold = book.add_format({"bold": True})
                number = cache(lambda pattern: book.add_format({"num_format": pattern}))
                for name, rows in pages.items():
                    _write_page(book.add_worksheet(name), rows, bold, number, path)
        except xlsxwriter.exceptions.XlsxFileError as error:
            raise InputError(f"{path} cannot be written: {error}") from None


def _write_page(page: Any, rows: Page, bold: Any, number: Callable[[str], Any], path: Path) -> None:
    page.freeze_panes(1, 0)
    widths: dict[int, int] = {}
    for row, cells in enumerate(rows):
        if row == _EXCEL_ROWS:
            raise InputError(f"{path} would have more rows than a workbook can hold")
        for column, cell in enumerate(cells):
            if isinstance(cell, datetime) and cell.tzinfo is None:
                page.write_datetime(row, column, cell)
                widths[column] = _TIME_WIDTH
            elif isinstance(cell, str | datetime):
                text = str(_plain(cell))
                # Unlike `write`, this never makes a formula, a link or a number.
                page.write_string(row, column, text, bold if row == 0 or len(cells) == 1 else None)
                widths[column] = max(widths.get(column, 9), min(len(text), 40))
            elif isinstance(cell, Formatted):
                page.write_number(row, column, cell.value, number(cell.pattern))
                widths[column] = max(widths.get(column, 0), _NUMBER_WIDTH)
            elif cell is not None:
                page.write(row, column, cell)
    for column, width in widths.items():
        page.set_column(column, column, width + 2)
