"""Text and tables for paper. Text is wrapped, never cut short, and never taken for markup."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QFontMetricsF, QPainter, QPen, QTextLayout, QTextOption

from engine.shift.views.units import Units
from engine.studies.report import Table, text_of
from gui.printing.pages import WIDTH, Block, ink, typeface

#: The width of each of two stacks that stand side by side.
HALF = (WIDTH - 24) // 2
_LEADING = 1.35
_GUTTER = 8
#: A longer row goes on in another block, which may be on the next page.
_MOST_LINES = 30
_SIZE = 10


class Text(NamedTuple):
    words: str
    size: int = 12
    strong: bool = False
    tone: str = "text"

    @property
    def width(self) -> float:
        return QFontMetricsF(typeface(self.size, self.strong)).horizontalAdvance(self.words)

    def wrapped(self, width: float) -> Iterator["Text"]:
        for paragraph in filter(None, self.words.expandtabs(1).splitlines()):
            if (whole := self._replace(words=paragraph)).width <= width:
                yield whole
            else:
                yield from (self._replace(words=line) for line in whole._broken(width))

    def _broken(self, width: float) -> Iterator[str]:
        layout, option = QTextLayout(self.words, typeface(self.size, self.strong)), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        pairs = self.words.encode("utf-16-le")  # Qt counts in these.
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start = 2 * line.textStart()
            yield pairs[start : start + 2 * line.textLength()].decode("utf-16-le").rstrip()
        layout.endLayout()


class Column(NamedTuple):
    width: float
    is_numeric: bool = False


Cell = Sequence[Text]


def row(
    columns: Sequence[Column], cells: Sequence[Cell], padding: float = 4, rule: str = "border"
) -> list[Block]:
    """Usually one block."""
    lines = [
        [line for text in cell for line in text.wrapped(column.width - _GUTTER)]
        for column, cell in zip(columns, cells, strict=True)
    ]
    starts = range(0, max(1, *map(len, lines)), _MOST_LINES)
    parts = [[cell[start : start + _MOST_LINES] for cell in lines] for start in starts]
    return [_lines(columns, part, padding, rule if part is parts[-1] else "") for part in parts]


def _lines(columns: Sequence[Column], cells: Sequence[Cell], padding: float, rule: str) -> Block:
    height = 2 * padding + max(sum(line.size * _LEADING for line in cell) for cell in cells)

    def paint(painter: QPainter) -> None:
        left = 0.0
        for column, cell in zip(columns, cells, strict=True):
            top = padding
            for line in cell:
                painter.setFont(typeface(line.size, line.strong))
                painter.setPen(ink(line.tone))
                indent = column.width - line.width if column.is_numeric else 0
                painter.drawText(QPointF(left + indent, top + line.size), line.words)
                top += line.size * _LEADING
            left += column.width
        if rule:
            painter.setPen(QPen(ink(rule), 0.75))
            painter.drawLine(QLineF(0, height, left, height))

    return Block(height, paint)


def paragraph(*texts: Text, width: float = WIDTH) -> list[Block]:
    return row([Column(width)], [texts], padding=2, rule="")


def title(words: str, *remarks: str, width: float = WIDTH) -> list[Block]:
    below = (Text(remark, tone="muted") for remark in remarks)
    return [*paragraph(Text(words, 22, strong=True), *below, width=width), Block(10)]


def heading(words: str) -> list[Block]:
    blocks = [Block(16), *paragraph(Text(words, 14, strong=True))]
    return [block._replace(keeps_with_next=True) for block in blocks]


def under_header(
    columns: Sequence[Column], titles: Sequence[str], rows: Sequence[Block]
) -> list[Block]:
    cells = [[Text(words, _SIZE, tone="muted")] for words in titles]
    header = row(columns, cells, rule="muted")[0]._replace(keeps_with_next=True)
    return [header, *(block._replace(header=header) for block in rows)]


def table(shown: Table, units: Units, width: float = WIDTH, padding: float = 4) -> list[Block]:
    texts = [
        [Text(text_of(cell, units), _SIZE, tone=getattr(cell, "tone", "text")) for cell in cells]
        for cells in shown.rows
    ]
    columns, blocks = _fitted(shown, texts, width), []
    for cells in texts:
        if len(cells) == len(columns):
            blocks += row(columns, [[cell] for cell in cells], padding)
        else:
            words = cells[0]._replace(strong=True, tone="accent")
            blocks.append(
                row([Column(width)], [[words]], padding)[0]._replace(keeps_with_next=True)
            )
    return under_header(columns, shown.header, blocks)


def _fitted(shown: Table, texts: Sequence[Sequence[Text]], width: float) -> list[Column]:
    """Spare room is shared out; where room is short, the widest columns give way and wrap."""
    whole = [cells for cells in texts if len(cells) == len(shown.header)]
    needs = [
        max([Text(name, _SIZE).width, *(cells[at].width for cells in whole)]) + _GUTTER + 1
        for at, name in enumerate(shown.header)
    ]
    widest = width
    while sum(min(need, widest) for need in needs) > width:
        widest *= 0.98
    needs = [min(need, widest) for need in needs]
    spare = (width - sum(needs)) / len(needs)
    return [Column(need + spare, shown.is_numeric(at)) for at, need in enumerate(needs)]


def side_by_side(left: Sequence[Block], right: Sequence[Block]) -> Block:
    stacks = left, right

    def paint(painter: QPainter) -> None:
        for at, stack in enumerate(stacks):
            top = 0.0
            for block in stack:
                painter.save()
                painter.translate(at * (WIDTH - HALF), top)
                block.paint(painter)
                painter.restore()
                top += block.height

    return Block(max(sum(block.height for block in stack) for stack in stacks), paint)
