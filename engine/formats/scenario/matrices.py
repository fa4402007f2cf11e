"""A travel matrix as a file: square, with no header; an empty cell is unreachable."""

from pathlib import Path

from engine.formats.files import read_text
from engine.formats.sheets.delimited import split
from engine.formats.sheets.numbers import parse_decimal, plain_floats
from engine.model import InputError
from engine.model.settings import Matrix
from engine.travel import Progress


def read_matrix(path: Path, progress: Progress) -> Matrix:
    rows, _ = split(read_text(path), str(path), progress)
    numbered = [(number, row) for number, row in enumerate(rows, start=1) if row]
    if not numbered:
        raise InputError(f"{path} is empty")
    size = len(numbered)
    matrix = []
    for index, (number, cells) in enumerate(numbered):
        where = f"{path}, row {number}"
        if len(cells) < size or any(cells[size:]):
            raise InputError(
                f"{where}: it has {len(cells)} cells, but the matrix has {size} rows "
                "and must be square"
            )
        legs = plain_floats(cells[:size], 0.0) or [
            _leg(cell.strip(), f"{where}, column {column}")
            for column, cell in enumerate(cells[:size], start=1)
        ]
        if legs[index]:
            raise InputError(f"{where}, column {index + 1}: from a place to itself must be 0")
        matrix.append(tuple(legs))
    return tuple(matrix)


def _leg(cell: str, where: str) -> float | None:
    try:
        value = parse_decimal(cell) if cell else None
    except ValueError as error:
        raise InputError(f"{where}: {error}; leave the cell empty if there is no way") from None
    if value is not None and value < 0:
        raise InputError(f"{where}: {cell} must not be negative")
    return value
