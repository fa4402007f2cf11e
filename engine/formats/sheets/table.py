"""The body of a sheet by column, with the values understood so far and what was wrong."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from msgspec import Struct

from engine.formats.csv_text import unguarded
from engine.formats.sheets.findings import Problem, Question, UnclearError, shown

Value = TypeVar("Value")
Record = TypeVar("Record", bound=Struct)

_YES = {"true", "yes", "y", "1", "x", "ja", "wahr", "oui", "vrai", "kyllä"}
_NO = {"false", "no", "n", "0", "nein", "falsch", "non", "faux", "ei"}
#: What people write in a cell that does not apply.
_NOTHING = {"", "-", "–", "—", "n/a", "null", "none"}


class Table:
    """Works a whole column at a time, which is what keeps a long sheet quick."""

    def __init__(
        self,
        header: Sequence[str],
        fields: Sequence[str | None],
        rows: Sequence[Sequence[str]],
        numbers: Sequence[int],
        answers: Mapping[str, str],
    ) -> None:
        self.header = header
        self.answers = answers
        #: The sheet's own number for each row.
        self.numbers = numbers
        self.size = len(rows)
        self.columns = {field: column for column, field in enumerate(fields) if field}
        self.cells = {
            field: [row[column].strip() for row in rows] for field, column in self.columns.items()
        }
        #: By the column names of a scenario; `None` for an empty or a bad cell.
        self.values: dict[str, list[Any]] = {}
        self.problems: dict[tuple[int, int], Problem] = {}
        self.bad: set[int] = set()
        self.warnings: list[str] = []
        self.questions: dict[str, Question] = {}

    def __contains__(self, field: str) -> bool:
        return field in self.cells

    def heading(self, field: str) -> str:
        return self.header[self.columns[field]] if field in self.columns else field

    def derive(self, field: str, cells: list[str], source: str) -> None:
        """Add a column made from another, which takes the blame for its cells."""
        self.cells[field] = cells
        self.columns.setdefault(field, self.columns[source])

    def reject(self, index: int, field: str, cause: str) -> None:
        self.reject_cell(index, self.columns.get(field, 0), self.heading(field), cause)

    def reject_cell(self, index: int, column: int, heading: str, cause: str) -> None:
        self.bad.add(index)
        problem = Problem(self.numbers[index], column, heading, cause)
        self.problems.setdefault((index, column), problem)

    def fail(self, index: int, field: str, error: ValueError) -> None:
        if isinstance(error, UnclearError):
            self.questions[error.question.key] = error.question
        self.reject(index, field, str(error))

    def parse(self, field: str, parser: Callable[[str], Value]) -> list[Value | None]:
        """Each different cell is parsed once. A `ValueError` rejects the rows that have it."""
        cells = self.cells[field]
        parsed: dict[str, Value | None] = {}
        errors = {}
        for cell in set(cells):
            try:
                parsed[cell] = parser(cell) if is_filled(cell) else None
            except ValueError as error:
                parsed[cell], errors[cell] = None, error
        if errors:
            for index, cell in enumerate(cells):
                if cell in errors:
                    self.fail(index, field, errors[cell])
        return [parsed[cell] for cell in cells]

    def read(self, field: str, parser: Callable[[str], Any]) -> None:
        if field in self:
            self.values[field] = self.parse(field, parser)

    def read_texts(self, *fields: str) -> None:
        for field in fields:
            if field in self:
                self.values[field] = [
                    None if not cell else unguarded(cell) if cell[0] in "'=" else cell
                    for cell in self.cells[field]
                ]

    def get(self, field: str, default: Any = None) -> list[Any]:
        values = self.values.get(field)
        if values is None:
            return [default] * self.size
        if default is None:
            return values
        return [default if value is None else value for value in values]

    def dimensions(self, prefix: str) -> list[tuple[tuple[str, float], ...]]:
        fields = sorted(field for field in self.values if field.startswith(prefix))
        if not fields:
            return [()] * self.size
        names = [field.removeprefix(prefix) for field in fields]
        return [
            tuple(pair for pair in zip(names, sizes, strict=True) if pair[1] is not None)
            for sizes in zip(*map(self.get, fields), strict=True)
        ]

    def check_ids(self) -> None:
        ids = self.values["id"]
        if None not in ids and len(set(ids)) == len(ids):
            return
        first: dict[str, int] = {}
        for index, key in enumerate(ids):
            if key is None:
                self.reject(index, "id", "the id is missing")
            elif first.setdefault(key, index) != index:
                row = self.numbers[first[key]]
                self.reject(index, "id", f"the id {shown(key)} is used twice, first in row {row}")

    def check_order(self, opens: str, closes: str, cause: str) -> None:
        if opens in self.values and closes in self.values:
            pairs = zip(self.values[opens], self.values[closes], strict=True)
            for index, (first, second) in enumerate(pairs):
                if first is not None and second is not None and second < first:
                    self.reject(index, closes, cause)

    def check_given(self, field: str, needed: Sequence[object], cause: str) -> None:
        """A row that fills `field` must have something in `needed`."""
        for index, value in enumerate(self.values.get(field, ())):
            if value is not None and needed[index] is None and index not in self.bad:
                self.reject(index, field, cause)

    def good(self, values: Iterable[Value]) -> list[Value]:
        if not self.bad:
            return list(values)
        return [value for index, value in enumerate(values) if index not in self.bad]

    def build(self, defaults: Record, columns: Mapping[str, list[Any]]) -> list[Record]:
        """A record for each good row. Fields not in `columns` come from the column so named."""
        ordered = (
            columns[field] if field in columns else self.get(field, getattr(defaults, field))
            for field in defaults.__struct_fields__
        )
        return list(map(type(defaults), *map(self.good, ordered)))


def is_filled(cell: str) -> bool:
    return cell.lower() not in _NOTHING


def flag(cell: str) -> bool:
    if cell.lower() not in _YES | _NO:
        raise ValueError(f"{shown(cell)} is neither true nor false")
    return cell.lower() in _YES


def names(cell: str) -> tuple[str, ...]:
    stripped = (name.strip() for name in unguarded(cell).split(";"))
    return tuple(dict.fromkeys(name for name in stripped if name))
