"""The pages of `docs/`, read without a network."""

import re
import sysconfig
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QTextDocument
from PySide6.QtWidgets import QLineEdit, QTextBrowser

import resources
from engine.shift.views.language import tr
from gui import theme
from gui.help.typesetting import anchor_of, typeset
from gui.setup.side_window import SideWindow
from gui.widgets.layouts import column, row, surface
from gui.widgets.plain_list import PlainList

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_CONTENTS = "README.md"
_PICTURE_WIDTH = 760


def manual_folder() -> Path:
    """Beside the code in a checkout and in the app; a wheel installs it as shared data."""
    schemes = (sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user"))
    shared = [Path(sysconfig.get_path("data", scheme), "share/fleetdesk") for scheme in schemes]
    folders = [parent / "docs" for parent in (resources.FOLDER.parent, *shared)]
    return next((folder for folder in folders if (folder / "desk.md").exists()), folders[0])


def _pages_in(folder: Path) -> dict[str, str]:
    """Each page's text by its file's name, in the order of the table of contents."""
    names = re.findall(r"\]\(([\w-]+\.md)\)", (folder / _CONTENTS).read_text("utf-8"))
    return {name: (folder / name).read_text("utf-8") for name in names}


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        picture = QImage(str(manual_folder() / QUrl(name).path()))
        ratio = self.devicePixelRatioF()
        width = round(min(picture.width(), _PICTURE_WIDTH) * ratio)
        picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture


class ManualWindow(SideWindow):
    def __init__(self, main: "MainWindow") -> None:
        super().__init__(main, tr("Manual"), QSize(1100, 820))
        self._pages = _pages_in(manual_folder())
        self._names = list(self._pages)
        self.search = QLineEdit(placeholderText=tr("Search the manual"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search the manual"))
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find_next)
        titles = [text.partition("\n")[0].lstrip("# ") for text in self._pages.values()]
        self.titles = PlainList(tr("Pages"), titles)
        self.titles.currentRowChanged.connect(self._show_page)
        self.page = _Page(openLinks=False)
        self.page.setAccessibleName(tr("The page"))
        self.page.anchorClicked.connect(self.follow)

        side = surface("side", column(self.search, self.titles, margins=10))
        side.setFixedWidth(250)
        self.setLayout(row(side, self.page, gap=0))
        theme.events.changed.connect(self._show_page)
        self.titles.setCurrentRow(0)

    def follow(self, link: QUrl) -> None:
        if not link.isRelative():
            QDesktopServices.openUrl(link)
            return
        if link.path() in self._pages:
            self.titles.setCurrentRow(self._names.index(link.path()))
        self._scroll_to(link.fragment())

    def _show_page(self) -> None:
        self.page.setMarkdown(self._pages[self._names[self.titles.currentRow()]])
        typeset(self.page.document())
        self._find_next()

    def _scroll_to(self, anchor: str) -> None:
        document = self.page.document()
        block = document.begin()
        while block.isValid():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                top = document.documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(round(top))
                return
            block = block.next()

    def _narrow(self, words: str) -> None:
        has_words = [words.casefold() in text.casefold() for text in self._pages.values()]
        for number, is_shown in enumerate(has_words):
            self.titles.setRowHidden(number, not is_shown)
        if any(has_words) and not has_words[self.titles.currentRow()]:
            self.titles.setCurrentRow(has_words.index(True))
        else:
            self._find_first()

    def _find_first(self) -> None:
        self.page.moveCursor(self.page.textCursor().MoveOperation.Start)
        self.page.find(self.search.text())

    def _find_next(self) -> None:
        if not self.page.find(self.search.text()):
            self._find_first()
