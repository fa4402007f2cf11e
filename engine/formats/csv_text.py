"""Writing CSV in which a spreadsheet finds no formula, and undoing that when it is read."""

import re
from collections.abc import Iterable

Cell = str | float | bool | None

_FORMULA = re.compile(r"'*(?:[=+@\t\r]|-(?![\d.]+$))")
_NEEDS_QUOTES = re.compile(r'[",\n\r]')
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def guarded(text: str) -> str:
    """Text as a CSV cell. An apostrophe is the spreadsheets' own mark for "this is text"."""
    return quoted("'" + text if _FORMULA.match(text) else text)


def unguarded(text: str) -> str:
    """Also unwraps `="007"`, with which other programs keep leading zeros."""
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    wrapped = _TEXT_FORMULA.fullmatch(text)
    return wrapped[1] if wrapped else text


def csv_text(rows: Iterable[Iterable[Cell]], *, guard: bool = True) -> str:
    text = guarded if guard else quoted
    return "".join(
        ",".join([text(cell) if isinstance(cell, str) else plain(cell) for cell in row]) + "\n"
        for row in rows
    )


def plain(value: float | bool | None) -> str:
    """The shortest text that reads back as the same value."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    return str(value).removesuffix(".0")
