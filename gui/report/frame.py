"""What the windows of reports and of sheets have in common."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QSize
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QButtonGroup, QLayout, QStackedWidget, QWidget

from engine.shift.views.language import tr
from gui.printing.saving import Writer, save
from gui.setup.side_window import SideWindow
from gui.theme.style import font
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.notices import Banner
from gui.widgets.text import ShortLabel

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_SIZE = QSize(1240, 690)


class TitledWindow(SideWindow):
    """It lasts no longer than its `owner`."""

    def __init__(self, owner: QWidget, title: str) -> None:
        super().__init__(cast("MainWindow", owner.window()), title, _SIZE)
        owner.destroyed.connect(self.close)
        self.title = ShortLabel(title, size=17, strong=True)
        self.about = ShortLabel(tone="muted", size=12)
        self._banners = column(gap=0)
        QShortcut(QKeySequence(QKeySequence.StandardKey.Close), self, self.close)

    def show_banner(self, banner: Banner) -> None:
        self._banners.addWidget(banner)
        banner.show()

    def lay_out(self, controls: Sequence[QWidget], body: QWidget, *below: QWidget) -> None:
        bar = row(column(self.title, self.about, gap=0), *controls, margins=(16, 8, 16, 8))
        bar.setStretch(0, 1)
        layout = column(surface("bar", bar), self._banners, body, *below, gap=0)
        layout.setStretchFactor(body, 1)
        self.setLayout(layout)
        body.setFocus()  # Else the first button has it, and Space would press that.


class ReportFrame(TitledWindow):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent, title)
        self.pdf = Button(tr("Save as PDF…"), lambda: self._save("pdf"), role="primary")
        self.workbook = Button(tr("Save as XLSX…"), lambda: self._save("xlsx"))
        self.tabs: dict[str, Button] = {}
        self.pages = QStackedWidget()

    def document(self) -> tuple[str, Writer]:
        """The name of a file that holds what is shown, and how to write it."""
        raise NotImplementedError

    def _save(self, suffix: str) -> None:
        name, write = self.document()
        save(self, name, suffix, write, self.show_banner)

    def tabbed(self, pages: Mapping[str, QLayout]) -> QWidget:
        group = QButtonGroup(self)
        for at, (name, layout) in enumerate(pages.items()):
            tab = self.tabs[name] = Button(name.upper(), role="tab")
            tab.setFont(font(11, strong=True))
            tab.setCheckable(True)
            tab.setChecked(at == 0)
            group.addButton(tab, at)
            self.pages.addWidget(surface("panel", layout))
        group.idClicked.connect(self.pages.setCurrentIndex)
        tabs = surface("title", row(*self.tabs.values(), STRETCH, gap=18, margins=(16, 0, 16, 0)))
        return surface("panel", column(tabs, self.pages, gap=0))
