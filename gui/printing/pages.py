"""Blocks of known height, laid down page after page of a PDF. Lengths are in 96ths of an inch."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPageSize, QPainter, QPdfWriter

from engine.formats.files import replacing
from engine.shift.views.language import tr
from engine.travel import Progress
from gui.map.drawing import font
from gui.theme import LIGHT

#: These fit both A4 and Letter.
WIDTH, HEIGHT = 700, 930
_TOP, _FOOT = 48, 24


class Block(NamedTuple):
    height: float
    #: Paints from the point (0, 0).
    paint: Callable[[QPainter], None] = lambda painter: None
    #: Goes above it if it begins a page: the header of its table.
    header: "Block | None" = None
    keeps_with_next: bool = False


class Chapter(NamedTuple):
    """Begins a page and counts its own pages, so that it can be handed out alone."""

    footer: str
    blocks: Sequence[Block]


@cache
def typeface(size: int, strong: bool = False) -> QFont:
    face = font(size, QFont.Weight.DemiBold if strong else QFont.Weight.Normal)
    # Unhinted widths are the same on paper as where they are measured.
    face.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A raised colon or an arrow made of "->" could not be searched for or copied.
    face.setFeature(QFont.Tag("calt"), 0)
    return face


def ink(tone: str) -> QColor:
    return QColor(getattr(LIGHT, tone))


def write_pdf(path: Path, title: str, chapters: Iterable[Chapter], progress: Progress) -> None:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("Fleetdesk")
    writer.setResolution(96)
    writer.setPageSize(QPageSize(_paper()))
    writer.setPageMargins(QMarginsF())
    pages = [page for chapter in chapters for page in _numbered(chapter)]
    with QPainter(writer) as painter:
        for at, (blocks, footer, number) in enumerate(pages):
            progress(tr("Writing {name}").format(name=path.name), at / len(pages))
            if at:
                writer.newPage()
            painter.resetTransform()
            painter.translate((writer.width() - WIDTH) / 2, _TOP)
            _paint_footer(painter, footer, number)
            for block in blocks:
                painter.save()
                block.paint(painter)
                painter.restore()
                painter.translate(0, block.height)
    # Qt says nothing of a full disk, so the file is written here.
    with replacing(path) as draft:
        draft.write_bytes(buffer.data().data())


def _paper() -> QPageSize.PageSizeId:
    lands = QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico
    is_letter = QLocale.system().territory() in lands
    return QPageSize.PageSizeId.Letter if is_letter else QPageSize.PageSizeId.A4


def _numbered(chapter: Chapter) -> Iterator[tuple[list[Block], str, str]]:
    pages = _paginated(chapter.blocks)
    for at, page in enumerate(pages, start=1):
        yield page, chapter.footer, tr("Page {at} of {all}").format(at=at, all=len(pages))


def _paginated(blocks: Sequence[Block]) -> list[list[Block]]:
    pages: list[list[Block]] = [[]]
    used, group = 0.0, []
    for at, block in enumerate(blocks, start=1):
        group.append(block)
        if block.keeps_with_next and at < len(blocks):
            continue
        if pages[-1] and used + sum(each.height for each in group) > HEIGHT:
            pages.append([])
            used, group = 0.0, [group[0].header, *group] if group[0].header else group
        pages[-1] += group
        used, group = used + sum(each.height for each in group), []
    return pages


def _paint_footer(painter: QPainter, footer: str, number: str) -> None:
    box, face = QRectF(0, HEIGHT + 8, WIDTH, _FOOT), typeface(10)
    painter.setFont(face)
    painter.setPen(ink("muted"))
    short = QFontMetricsF(face).elidedText(footer, Qt.TextElideMode.ElideMiddle, WIDTH - 110)
    painter.drawText(box, Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextSingleLine, short)
    painter.drawText(box, Qt.AlignmentFlag.AlignRight, number)
