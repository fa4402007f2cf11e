"""A short list of named places with a few numbers each, such as hubs or towns."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from engine.formats.files import read_text
from engine.formats.sheets.context import Context
from engine.formats.sheets.delimited import split
from engine.formats.sheets.fields import PLACE_PARTS
from engine.formats.sheets.findings import shown
from engine.formats.sheets.numbers import Numbers
from engine.formats.sheets.places import Places
from engine.formats.sheets.table import Table
from engine.model import InputError, Place
from engine.travel import Progress


class Listing:
    """Read each further column through `numbers`, and then ask for the `places`, or `check`."""

    def __init__(
        self,
        path: Path,
        noun: str,
        terms: Mapping[str, str],
        progress: Progress,
        placed: bool = True,
    ) -> None:
        """`noun` is what a row is. `terms` are the further headings, each with its field."""
        self._path, self._noun, self._progress = path, noun, progress
        parts = PLACE_PARTS if placed else ()
        fields = {"name": "id"} | {part: f"{noun}_{part}" for part in parts} | dict(terms)
        self.table, separator = self._read(fields)
        self.numbers = Numbers(
            self.table, {*fields.values()} - {"id", f"{noun}_address"}, separator
        )

    def places(self, context: Context) -> list[Place]:
        """Raises the first problem of any column."""
        table, noun = self.table, self._noun
        places: list[Any] = Places(table, self.numbers, context, self._progress).read((noun,))[0]
        for index, place in enumerate(places):
            if place is None and index not in table.bad:
                table.reject(index, "id", f"the {noun}'s place is missing")
        self.check()
        return places

    def check(self) -> None:
        """Read the names, and raise the first problem of any column."""
        table, noun = self.table, self._noun
        table.read_texts("id")
        table.check_ids()
        if table.problems:
            problem = str(min(table.problems.values())).replace("the id ", "the name ")
            raise InputError(f"{self._path}, {problem.replace(f'{noun}_', '')}")

    def _read(self, fields: Mapping[str, str]) -> tuple[Table, str]:
        path = self._path
        rows, separator = split(read_text(path), str(path), self._progress)
        filled = {number: row for number, row in enumerate(rows, start=1) if "".join(row).strip()}
        if not filled:
            raise InputError(f"{path} is empty; it needs a header row")
        where = f"{path}, row {min(filled)}"
        header = [heading.strip().lower() for heading in filled.pop(min(filled))]
        meanings = list(map(fields.get, header))
        for heading in filter(None, header):
            if heading not in fields:
                cause = f"{shown(heading)} is not a column of {self._noun}s"
                raise InputError(f"{where}: {cause}; use {', '.join(fields)}")
            if meanings.count(fields[heading]) > 1:
                raise InputError(f"{where}: there are two columns for {heading}")
        if "id" not in meanings:
            raise InputError(f"{where}: the column name is missing")
        for number, row in filled.items():
            if "".join(row[len(header) :]).strip():
                raise InputError(f"{path}, row {number}: it has more cells than the header")
        body = [row + [""] * (len(header) - len(row)) for row in filled.values()]
        return Table(header, meanings, body, list(filled), {}), separator
