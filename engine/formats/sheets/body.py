"""Telling the rows that hold work from empty ones, repeated headers, totals and footnotes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from engine.formats.sheets.delimited import Rows

_TOTAL = re.compile(
    r"(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|gesamtsumme|yhteensä|totaal|totale|count)\b",
    re.IGNORECASE,
)
#: A sentence, or a line with no word at all.
_FOOTNOTE = re.compile(r"\S\s+\S+\s+\S|^\W+$")
_BRACKETED = re.compile(r"[(\[]\D*[)\]]|-+")


class Body(NamedTuple):
    #: Each at least as wide as the header.
    rows: Rows
    numbers: list[int]
    #: The numbers of the rows of totals and footnotes.
    skipped: list[int]


def find_body(rows: Rows, header_index: int, places: Sequence[int], id_column: int | None) -> Body:
    """`places` are the columns that hold places: a row with none may be something else."""
    header = rows[header_index]
    width, first_place = len(header), places[0]
    body = Body([], [], [])
    for number, row in enumerate(rows[header_index + 1 :], start=header_index + 2):
        if len(row) < width:
            row = row + [""] * (width - len(row))
        if not row[first_place].strip():
            filled = _filled(row)
            if not filled:
                continue
            if not any(row[at].strip() for at in places) and _is_remark(filled):
                body.skipped.append(number)
                continue
        if row != header:
            body.rows.append(row)
            body.numbers.append(number)

    if body.rows and _is_units(body.rows[0], places):
        del body.rows[0]
        body.skipped.append(body.numbers.pop(0))
    while body.rows and _is_footer(body.rows[-1], places, id_column):
        body.rows.pop()
        body.skipped.append(body.numbers.pop())
    body.skipped.sort()
    return body


def _filled(row: list[str]) -> list[str]:
    return [cell.strip() for cell in row if cell.strip()]


def _is_remark(filled: list[str]) -> bool:
    return bool(_TOTAL.match(filled[0])) or (len(filled) == 1 and filled[0].startswith("# "))


def _is_units(row: list[str], places: Sequence[int]) -> bool:
    """A second line of the header: brackets throughout, or degrees for places."""
    if all(_BRACKETED.fullmatch(cell) for cell in _filled(row)):
        return True
    return all(row[at].strip().lower() in ("°", "deg", "degrees", "km") for at in places)


def _is_footer(row: list[str], places: Sequence[int], id_column: int | None) -> bool:
    filled = _filled(row)
    if _TOTAL.fullmatch(filled[0].rstrip(": ")):
        return True
    if len(filled) == 1 and len(places) > 1 and _FOOTNOTE.search(filled[0]):
        return True
    unnamed = id_column is None or not row[id_column].strip()
    are_sums = not any(sign.isalpha() or sign == ":" for sign in "".join(filled))
    return unnamed and are_sums and not any(row[at].strip() for at in places)
