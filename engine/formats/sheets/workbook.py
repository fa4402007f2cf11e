"""From an XLSX, XLS or ODS workbook to rows of cells."""

import io
import re
import zipfile
import zlib
from datetime import datetime, time, timedelta
from typing import Any

from engine.formats.sheets.delimited import Rows, check_length
from engine.model import InputError
from engine.travel import Progress

MAX_UNPACKED_BYTES = 500_000_000
#: A page is held as a full rectangle, so one stray cell far away costs as much as a full page.
MAX_CELLS = 30_000_000

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'c r="([A-Z]+)(\d+)"[^>/]*>')
_CHUNK = 4_000_000


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_pages(data: bytes, source: str, progress: Progress) -> dict[str, Rows]:
    """Every visible page that holds something, by name."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    pages = {}
    try:
        if data.startswith(_ZIP):
            _check_size(data, source, progress)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for page in book.sheets_metadata:
            if page.visible == SheetVisibleEnum.Visible:
                progress(f"Reading {source}", 0.1)
                cells = book.get_sheet_by_name(page.name).to_python(skip_empty_area=False)
                check_length(len(cells), source)
                pages[page.name] = _as_text(cells, source, progress)
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError):
        raise InputError(f"{source} is damaged, has a password or is not a workbook") from None
    return {name: rows for name, rows in pages.items() if rows}


def _check_size(data: bytes, source: str, progress: Progress) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if any(part.flag_bits & 1 for part in parts):
            raise zipfile.BadZipFile
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // 10**6
            raise InputError(f"{source} is over the limit of {limit} MB when unpacked")
        for part in parts:
            if "worksheets/" not in part.filename:
                continue
            width = height = 0
            with archive.open(part) as page:
                while chunk := page.read(_CHUNK):
                    progress(f"Reading {source}", 0.1 * page.tell() / part.file_size)
                    if cells := _FILLED_CELL.findall(chunk):
                        width = max(width, *map(_column_number, {cell[0] for cell in cells}))
                        height = max(height, int(cells[-1][1]))
                    check_length(height, source)
                    if width * height > MAX_CELLS:
                        raise InputError(f"{source} is over the limit of {MAX_CELLS:,} cells")


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**at for at, letter in enumerate(reversed(letters)))


def _as_text(rows: list[list[Any]], source: str, progress: Progress) -> Rows:
    for index, row in enumerate(rows):
        if index % 10_000 == 0:
            progress(f"Reading {source}", 0.2 + 0.1 * index / len(rows))
        rows[index] = [cell if type(cell) is str else _text(cell) for cell in row]
    return rows


def _text(cell: Any) -> str:
    if type(cell) is float:
        return str(cell).removesuffix(".0")
    # A workbook keeps times as fractions of a day, which fall a hair beside the second.
    if isinstance(cell, datetime):
        return (cell + timedelta(seconds=0.5)).isoformat(timespec="seconds")
    if isinstance(cell, time):
        cell = datetime.combine(datetime.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell).lower()
