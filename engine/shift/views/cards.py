"""The shape of an entry in the inbox, the alerts and the details."""

from typing import NamedTuple

from msgspec import Struct


class Line(NamedTuple):
    text: str
    #: The name of a theme colour.
    tone: str = "muted"


class Card(Struct, frozen=True):
    title: Line
    #: Shown at the far end of the title's line.
    note: Line = Line("")
    lines: tuple[Line, ...] = ()
    #: What kind of thing it is, shown as an icon or, if it is a number, as that number.
    mark: Line | None = None
    #: The share of a countdown that is left.
    time_left: float | None = None
    #: The words of a button below the lines.
    button: str = ""

    @property
    def spoken(self) -> str:
        lines = (self.title, self.note, *self.lines, Line(self.button))
        return "\n".join(line.text for line in lines if line.text)
