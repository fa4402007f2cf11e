"""A sheet that has been opened: its cells, what its columns mean, and the user's corrections."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from engine.formats.encoding import decode
from engine.formats.files import read_bytes
from engine.formats.sheets import layouts, points, workbook
from engine.formats.sheets.body import Body, find_body
from engine.formats.sheets.context import Context
from engine.formats.sheets.delimited import MAX_COLUMNS, Rows, split
from engine.formats.sheets.fields import COLUMNS, ENDS, FIELDS, Subject, is_field, place_fields
from engine.formats.sheets.findings import QUESTIONS, shown
from engine.formats.sheets.headers import find_header, known_headings, recognise
from engine.formats.sheets.reading import Reading
from engine.formats.sheets.requests import read_requests
from engine.formats.sheets.table import Table
from engine.formats.sheets.vehicles import read_vehicles
from engine.model import InputError
from engine.travel import Progress


def quietly(task: str, share: float) -> None:
    """The progress of work that nobody watches."""


def _likeliest(pages: dict[str, Rows], wanted: Subject | None) -> tuple[str, Subject]:
    """The first page with places and the wanted subject, by default requests; else the best."""

    def merit(page: str, subject: Subject) -> tuple[bool, int]:
        index, score = find_header(pages[page], subject)
        fields = recognise(pages[page][index][:MAX_COLUMNS], subject).fields
        return any(field in place_fields(end) for field in fields for end in ENDS[subject]), score

    merits = {(page, each): merit(page, each) for page in pages if pages[page] for each in Subject}
    first = wanted or Subject.REQUESTS
    for (page, subject), own in merits.items():
        if subject is first and own[0] and own == max(merits[page, each] for each in Subject):
            return page, subject
    return max((key for key in merits if wanted in (None, key[1])), key=merits.__getitem__)


class Sheet:
    """Open it, `read` it, and after any `assign`, `answer` or `correct`, `read` it again.

    Rows count from 1, as a spreadsheet shows them; columns index `header`.
    """

    def __init__(
        self,
        source: str,
        pages: dict[str, Rows],
        subject: Subject | None,
        separator: str | None = None,
        code_page: str | None = None,
    ) -> None:
        self.source = source
        #: The encoding, if it had to be guessed. To change it, open the file again.
        self.code_page = code_page
        self._pages = pages
        self._separator = separator
        self._answers: dict[str, str] = {}
        if not any(cell.strip() for rows in pages.values() for row in rows for cell in row):
            raise InputError(f"{source} is empty; it needs a header row")
        self.turn_to(*_likeliest(pages, subject))

    @classmethod
    def open(
        cls,
        path: Path,
        subject: Subject | None = None,
        *,
        encoding: str | None = None,
        progress: Progress | None = None,
    ) -> "Sheet":
        """The content, not the name, says what kind of file it is, and by default what it lists."""
        data, source, progress = read_bytes(Path(path)), str(path), progress or quietly
        if workbook.is_workbook(data):
            return cls(source, workbook.read_pages(data, source, progress), subject)
        text, code_page = decode(data, source, encoding)
        if points.is_map_file(text):
            return cls(source, {"": points.rows_of(text, source)}, subject)
        rows, separator = split(text, source, progress, known_headings)
        return cls(source, {"": rows}, subject, separator, code_page)

    @classmethod
    def pasted(
        cls, text: str, subject: Subject | None = None, *, progress: Progress | None = None
    ) -> "Sheet":
        source = "The pasted text"
        rows, separator = split(text.lstrip("\ufeff"), source, progress or quietly, known_headings)
        return cls(source, {"": rows}, subject, separator)

    @property
    def pages(self) -> list[str]:
        """The names of a workbook's pages; a text file has one, without a name."""
        return list(self._pages)

    def turn_to(self, page: str, subject: Subject) -> None:
        """Take another page, or take the rows as another subject, and recognise its header."""
        self.page, self.subject, self.rows = page, subject, self._pages[page]
        index, _ = find_header(self.rows, subject)
        self.header_row = index + 1
        self.header = [" ".join(heading.split()) for heading in self.rows[index]]
        if any(self.header[MAX_COLUMNS:]):
            raise InputError(f"{self.source} is over the limit of {MAX_COLUMNS} columns")
        self.fields, self._near_misses = recognise(self.header, subject)

    @property
    def field_choices(self) -> list[str]:
        """What a column can be assigned to, besides any `load_NAME` or `capacity_NAME`."""
        return list(dict.fromkeys([*FIELDS[self.subject], *filter(None, self.fields)]))

    def assign(self, column: int, field: str | None) -> None:
        """Say what a column means, or that it is not used. Any other column loses that meaning."""
        if field is not None and not is_field(field, self.subject):
            raise InputError(f"{field} is not a column of {self.subject}")
        self.fields = [None if other == field else other for other in self.fields]
        self.fields[column] = field
        self._near_misses.discard(column)

    def remember_layout(self) -> None:
        layouts.remember(self.header, self.subject, self.fields)

    def recall_layout(self) -> bool:
        """Use the mapping that was remembered for this header, if there is one."""
        fields = layouts.recall(self.header, self.subject)
        if fields is not None:
            self.fields, self._near_misses = fields, set()
        return fields is not None

    def answer(self, key: str, option: str) -> None:
        if not any(question.key == key and option in question.options for question in QUESTIONS):
            raise InputError(f"{option} is not an answer to {key}")
        self._answers[key] = option

    def correct(self, row: int, column: int, text: str) -> None:
        """Change a cell here; the file stays as it is."""
        cells = self.rows[row - 1]
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = text

    def read(self, context: Context | None = None, progress: Progress | None = None) -> Reading:
        """Raises `InputError` only if no row could be read, for want of a needed column."""
        context, progress = context or Context(), progress or quietly
        id_column = self.fields.index("id") if "id" in self.fields else None
        body = find_body(self.rows, self.header_row - 1, self._place_columns(), id_column)
        progress(f"Reading {self.source}", 0.35)
        table = Table(self.header, self.fields, body.rows, body.numbers, self._answers)
        self._check_widths(table, body)
        reader = read_requests if self.subject is Subject.REQUESTS else read_vehicles
        items, timebase = reader(table, context, self._separator, progress)
        records: dict[str, Any] = {self.subject.value: tuple(items)}
        order = dict.fromkeys([*COLUMNS[self.subject], *sorted(table.values)])
        return Reading(
            **records,
            rows=tuple(table.good(body.numbers)),
            problems=tuple(sorted(table.problems.values())),
            questions=tuple(table.questions.values()),
            warnings=(*self._warnings(body), *table.warnings),
            values={name: table.good(table.values[name]) for name in order if name in table.values},
            timebase=timebase,
        )

    def _place_columns(self) -> list[int]:
        where = f"{self.source}, row {self.header_row}"
        columns = list(zip(self.header, self.fields, strict=True))
        used = {heading.lower() for heading, field in columns if field}
        for heading, field in columns:
            if field is None and heading.lower() in used & set(COLUMNS[self.subject]):
                raise InputError(f"{where}: there are two columns named {heading}")
        ends = ENDS[self.subject]
        wanted = {field for end in ends for field in place_fields(end)}
        if self.subject is Subject.VEHICLES and "id" not in self.fields:
            raise InputError(f"{where}: the column id is missing")
        needed = wanted if self.subject is Subject.REQUESTS else set(place_fields(ends[0]))
        if needed.isdisjoint(self.fields):
            end = ends[0]
            raise InputError(
                f"{where}: there are no coordinates or addresses; the sheet needs columns such "
                f"as {end}_lat and {end}_lon, {end}_x and {end}_y, or {end}_address"
            )
        return [column for column, field in enumerate(self.fields) if field in wanted]

    def _check_widths(self, table: Table, body: Body) -> None:
        """Cells past the header mean that a stray separator has shifted the row."""
        width = len(self.header)
        if self._separator is None or max(map(len, body.rows), default=0) <= width:
            return
        for index, row in enumerate(body.rows):
            for column in range(width, len(row)):
                if row[column].strip():
                    cause = f"{shown(row[column])} has no heading; is there a separator too many?"
                    table.reject_cell(index, column, str(column + 1), cause)
                    break

    def _warnings(self, body: Body) -> Iterator[str]:
        if self.code_page:
            yield f"It is not plain Unicode, and is read as {self.code_page}; check the accents"
        if len(self._pages) > 1:
            yield f"Only the page {shown(self.page)} is read"
        for column in sorted(self._near_misses):
            yield f"The column {shown(self.header[column])} is read as {self.fields[column]}"
        unused = [
            shown(heading) if heading else f"column {column + 1}"
            for column, heading in enumerate(self.header)
            if self.fields[column] is None
            and (heading or any(row[column].strip() for row in body.rows))
        ]
        if unused:
            yield f"Not used: {', '.join(unused)}"
        if body.skipped:
            rows = ", ".join(map(str, body.skipped[:20]))
            yield f"Taken for totals, units or remarks: row {rows}"
