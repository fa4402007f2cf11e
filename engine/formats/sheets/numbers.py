"""Numbers as people write them: with either decimal mark, thousands, signs and units."""

import math
import re
from collections.abc import Iterable
from functools import partial
from typing import Any

from engine.formats.sheets.findings import DECIMAL_MARK, UnclearError, shown
from engine.formats.sheets.headers import words_of
from engine.formats.sheets.table import Table

#: Far past any real amount, yet small enough that sums of amounts stay exact.
LARGEST = 1e12

_DECORATION = re.compile(r"[\s'’$€£¥°]|^(?:EUR|USD|GBP|CHF)|(?:EUR|USD|GBP|CHF|kr|kg)$")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_BARE = re.compile(r"[+-]?[\d.,]*\d[\d.,]*(?:[eE][+-]?\d+)?")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:\{mark}\d{{2,3}})*\{mark}\d{{3}}") for mark in ".,"
}
#: A mark that cannot be setting off thousands.
_DECIMAL = {
    mark: re.compile(rf"\d\{mark}(?:\d{{1,2}}|\d{{4,}})(?![\d.,:])|(?:\b0|\d{{4}})\{mark}\d{{3}}")
    for mark in ".,"
}
_SPAN = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
_WITH_UNIT = re.compile(r"([\d.,]+)\s*([a-z]+)\.?\s*")
_MINUTES_IN = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1 / 60),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 1.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std"), 60.0),
}


def parse_number(cell: str, decimal: str | None) -> float:
    """`decimal` is the sheet's decimal mark, which matters only for the likes of 1,234."""
    text = _DECORATION.sub("", cell.translate(_FULL_WIDTH)).replace("−", "-")
    if not _BARE.fullmatch(text):
        raise ValueError(f"{shown(cell)} is not a number")
    marks = [sign for sign in text if sign in ".,"]
    if len(marks) == 1 and _GROUPED[marks[0]].fullmatch(text):
        if decimal is None:
            whole, fraction = text.replace(marks[0], ""), text.replace(",", ".")
            cause = f"{shown(cell)} may be {whole} or {fraction}, as the decimal mark is unclear"
            raise UnclearError(cause, DECIMAL_MARK)
        text = text if marks[0] == decimal else text.replace(marks[0], "")
    elif len(marks) > 1:
        whole = text if marks[-1] == marks[0] else text[: text.rindex(marks[-1])]
        if _GROUPED[marks[0]].fullmatch(whole):
            text = text.replace(marks[0], "")
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        raise ValueError(f"{shown(cell)} is not a number") from None
    if abs(value) > LARGEST:
        raise ValueError(f"{shown(cell)} is too large")
    return value


def parse_decimal(cell: str) -> float:
    """A number in which either mark is the decimal one."""
    return parse_number(cell.replace(",", "."), ".")


def plain_floats(cells: list[str], least: float, most: float = LARGEST) -> list[Any] | None:
    """The quick way, for a column that holds only ordinary numbers within bounds."""
    try:
        values = [float(cell) if cell else None for cell in cells]
    except ValueError:
        return None
    given: list[Any] = [value for value in values if value is not None] if "" in cells else values
    if given and not (math.isfinite(sum(given)) and least <= min(given) and max(given) <= most):
        return None
    return None if "_" in "".join(cells) else values


class Numbers:
    """Reads a table's numeric columns, with the decimal mark that the sheet as a whole shows."""

    def __init__(self, table: Table, fields: Iterable[str], separator: str | None) -> None:
        self._table = table
        text = "\n".join("\n".join(table.cells[field]) for field in fields if field in table)
        self.decimal = {"point": ".", "comma": ","}.get(table.answers.get(DECIMAL_MARK.key, ""))
        if separator is None:
            # A workbook's own numbers come with a point, whatever its text cells have.
            self.decimal = "."
        elif self.decimal is None:
            seen = [mark for mark in ".," if mark in text and _DECIMAL[mark].search(text)]
            if len(seen) == 1:
                self.decimal = seen[0]
            elif "," not in text and separator != ";":
                self.decimal = "."

    def amounts(self, *fields: str, least: float = 0.0) -> None:
        for field in fields:
            if not self._read_plain(field, least):
                self._table.read(field, partial(self.amount, least=least))

    def durations(self, *fields: str) -> None:
        for field in fields:
            words = words_of(self._table.heading(field))
            unit = _MINUTES_IN.get(words[-1], 1.0) if words else 1.0
            if unit != 1.0 or not self._read_plain(field, 0.0):
                self._table.read(field, partial(self._duration, unit=unit))

    def _read_plain(self, field: str, least: float) -> bool:
        if field not in self._table or self.decimal != ".":
            return False
        values = plain_floats(self._table.cells[field], least)
        if values is not None:
            self._table.values[field] = values
        return values is not None

    def amount(self, cell: str, least: float = 0.0) -> float:
        value = parse_number(cell, self.decimal)
        if value < least:
            raise ValueError(f"{shown(cell)} must not be negative")
        return value

    def factor(self, cell: str) -> float:
        value = parse_decimal(cell)
        if value <= 0:
            raise ValueError(f"{shown(cell)} must be more than 0")
        return value

    def whole(self, cell: str, least: int) -> int:
        value = parse_number(cell, self.decimal)
        if value < least or not value.is_integer():
            raise ValueError(f"{shown(cell)} must be a whole number from {least}")
        return int(value)

    def _duration(self, cell: str, unit: float) -> float:
        if span := _SPAN.fullmatch(cell):
            return int(span[1]) * 60 + int(span[2]) + int(span[3] or 0) / 60
        parts = _WITH_UNIT.findall(cell.lower())
        if not _WITH_UNIT.sub("", cell.lower()) and all(u in _MINUTES_IN for _, u in parts):
            return sum(self.amount(count) * _MINUTES_IN[name] for count, name in parts)
        return self.amount(cell) * unit
