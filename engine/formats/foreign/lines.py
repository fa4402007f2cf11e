"""A text file of numbers between spaces, taken a line at a time."""

from collections import deque
from itertools import islice
from pathlib import Path

from engine.formats.sheets.numbers import parse_decimal, plain_floats
from engine.model import InputError


class Lines:
    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        #: Of the line last taken.
        self.number = 0
        numbered = enumerate(text.splitlines(), start=1)
        self._rest = deque((number, line.strip()) for number, line in numbered if line.strip())

    def __bool__(self) -> bool:
        return bool(self._rest)

    def first_widths(self) -> tuple[int, ...]:
        return tuple(len(line.split()) for _, line in islice(self._rest, 2))

    def error(self, cause: str, number: int | None = None) -> InputError:
        return InputError(f"{self.path}, line {number or self.number}: {cause}")

    def take(self) -> str:
        if not self._rest:
            raise self.error("the file ends too soon")
        self.number, line = self._rest.popleft()
        return line

    def numbers(self, count: int) -> list[float]:
        words = self.take().split()
        if len(words) != count:
            raise self.error(f"it has {len(words)} numbers, and needs {count}")
        try:
            return plain_floats(words, 0.0) or [parse_decimal(word) for word in words]
        except ValueError as error:
            raise self.error(str(error)) from None
