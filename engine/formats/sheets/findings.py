"""What a reader has to say about a sheet."""

from msgspec import Struct


class Problem(Struct, frozen=True, order=True):
    """Why a row is left out. Rows count from 1, as a spreadsheet shows them."""

    row: int
    #: Counts from 0, like `Sheet.header`.
    column: int
    heading: str
    cause: str

    def __str__(self) -> str:
        return f"row {self.row}, column {self.heading}: {self.cause}"


class Question(Struct, frozen=True):
    """Something that the sheet leaves open. Rows that depend on it wait for the answer."""

    key: str
    text: str
    #: Each answer, with the words to show for it.
    options: dict[str, str]


DATE_ORDER = Question(
    "dates", "Does the day or the month come first?", {"dmy": "Day first", "mdy": "Month first"}
)
DECIMAL_MARK = Question(
    "decimal",
    "Which sign marks the decimals?",
    {"point": "A point: 1,234.5", "comma": "A comma: 1.234,5"},
)
REPEATED_HOUR = Question(
    "repeated-hour",
    "The clocks go back that night. Which of the two hours is meant?",
    {"first": "The first, in summer time", "second": "The second, in winter time"},
)
QUESTIONS = (DATE_ORDER, DECIMAL_MARK, REPEATED_HOUR)


class UnclearError(ValueError):
    """A cell can be read in two ways."""

    def __init__(self, cause: str, question: Question) -> None:
        super().__init__(cause)
        self.question = question


def shown(cell: str) -> str:
    """A cell as a message quotes it: on one line, and short."""
    text = " ".join(cell.split())
    return f'"{text}"' if len(text) <= 40 else f'"{text[:39]}…"'
