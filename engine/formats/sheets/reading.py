"""A sheet as it was understood."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from engine.formats.csv_text import Cell
from engine.formats.sheets.fields import is_time
from engine.formats.sheets.findings import Problem, Question
from engine.formats.sheets.timebase import Timebase
from engine.model import Request, Vehicle


class Reading(Struct, frozen=True, kw_only=True):
    #: The good rows; one of the two is empty.
    requests: tuple[Request, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    #: The sheet's number for each good row.
    rows: tuple[int, ...]
    problems: tuple[Problem, ...]
    questions: tuple[Question, ...]
    warnings: tuple[str, ...]
    #: The good rows by the column names of a scenario, with `None` for an empty cell.
    values: dict[str, list[Any]]
    timebase: Timebase

    @property
    def start(self) -> datetime | None:
        """Minute 0 of a sheet with dates: the context's, or else its first day's midnight."""
        return self.timebase.start if self.timebase.form == "dated" else None

    def changes(self, known: Mapping[str, Request]) -> tuple[list[Request], list[Request]]:
        """The new requests, and those that differ from the known one of their id.

        A known request keeps the time at which it was received.
        """
        new = [request for request in self.requests if request.id not in known]
        again = (
            replace(request, received=known[request.id].received)
            for request in self.requests
            if request.id in known
        )
        return new, [request for request in again if request != known[request.id]]

    def table(self) -> Iterator[tuple[Cell, ...]]:
        """A header and the good rows, with ISO times."""
        yield tuple(self.values)
        yield from zip(*map(self._cells, self.values), strict=True)

    def _cells(self, name: str) -> list[Cell]:
        values = self.values[name]
        if is_time(name):
            cells = {minute: self.timebase.cell(minute) for minute in set(values)}
            return [cells[minute] for minute in values]
        return [";".join(value) if type(value) is tuple else value for value in values]
