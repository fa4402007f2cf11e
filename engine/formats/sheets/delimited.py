"""From CSV or TSV text to rows of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import islice

from engine.model import InputError
from engine.travel import Progress

Rows = list[list[str]]

MAX_ROWS = 1_000_000
MAX_COLUMNS = 500
#: Room for a header, titles and totals.
_SPARE_ROWS = 100
_SEPARATORS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_BATCH = 10_000


def check_length(rows: int, source: str) -> None:
    if rows > MAX_ROWS + _SPARE_ROWS:
        raise InputError(f"{source} is over the limit of {MAX_ROWS:,} rows")


def split(
    text: str, source: str, progress: Progress, merit: Callable[[Rows], int] = lambda rows: 0
) -> tuple[Rows, str]:
    """The rows, empty ones too so that their numbers stay true, and the separator."""
    if "\r\r\n" in text:
        text = text.replace("\r\r\n", "\n")
    lines = max(text.count("\n"), text.count("\r"), 1)
    check_length(lines, source)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        sample = text[:50_000]
        separator = max(_SEPARATORS, key=lambda separator: _fit(sample, separator, merit))

    rows: Rows = []
    # A last line of its own shows whether the text ended inside quotation marks.
    stream = io.StringIO(text + "\n\0", newline=None)
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    try:
        while True:
            before = len(rows)
            rows.extend(islice(reader, _BATCH))
            if len(rows) == before:
                break
            progress(f"Reading {source}", min(len(rows) / lines, 1.0) * 0.3)
    except csv.Error:
        rows.append([])
    if rows.pop() != ["\0"]:
        raise InputError(f"{source}, row {len(rows) + 1}: a quotation mark is never closed")
    return rows, separator


def _fit(sample: str, separator: str, merit: Callable[[Rows], int]) -> tuple[int, int]:
    """How much sense a separator makes of the rows, and then how many it cuts to one width."""
    reader = csv.reader(io.StringIO(sample, newline=None), delimiter=separator)
    rows = [row for row in islice(reader, 100) if len(row) > 1]
    return merit(rows), max(Counter(map(len, rows)).values(), default=0)
