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

    @property
    def spoken(self) -> str:
        return "\n".join(line.text for line in (self.title, self.note, *self.lines) if line.text)
