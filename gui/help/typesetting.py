"""Qt reads Markdown, but sets it tightly and takes no style sheet for it."""

import re

from PySide6.QtGui import (
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)

from gui import theme

_LINE_HEIGHT = QTextBlockFormat.LineHeightTypes.LineDistanceHeight.value


def anchor_of(heading: str) -> str:
    """As links to a heading spell it."""
    return re.sub(r"[^\w -]", "", heading.casefold()).replace(" ", "-")


def typeset(document: QTextDocument) -> None:
    document.setDocumentMargin(28)
    block = document.begin()
    while block.isValid():
        _space(block)
        _colour_links(block)
        block = block.next()
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _rule(frame)


def _space(block: QTextBlock) -> None:
    cursor, form = QTextCursor(block), block.blockFormat()
    form.setLineHeight(3, _LINE_HEIGHT)
    if form.hasProperty(QTextFormat.Property.BlockCodeLanguage):
        form.setBackground(theme.colour("hover"))
        form.setLineHeight(0, _LINE_HEIGHT)
        form.setNonBreakableLines(False)
    elif form.headingLevel():
        form.setTopMargin(22)
        form.setBottomMargin(8)
    elif cursor.currentTable() is None:
        form.setTopMargin(4 if cursor.currentList() else 10)
        form.setBottomMargin(4 if cursor.currentList() else 10)
    cursor.setBlockFormat(form)


def _colour_links(block: QTextBlock) -> None:
    accent = QTextCharFormat()
    accent.setForeground(theme.colour("accent"))
    for span in block.textFormats():
        if span.format.isAnchor():
            cursor = QTextCursor(block)
            cursor.setPosition(block.position() + span.start)
            cursor.setPosition(cursor.position() + span.length, QTextCursor.MoveMode.KeepAnchor)
            cursor.mergeCharFormat(accent)


def _rule(table: QTextTable) -> None:
    form = table.format()
    form.setBorder(1)
    form.setBorderCollapse(True)
    form.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    form.setBorderBrush(theme.colour("border"))
    form.setCellPadding(6)
    form.setCellSpacing(0)
    form.setBottomMargin(10)
    table.setFormat(form)
