"""The version, where the user's files are, and third-party notices."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QLabel, QPlainTextEdit

from engine.folders import data_folder, error_log
from engine.notices import notices, version
from engine.shift.views.language import tr
from gui.setup.side_window import SideWindow
from gui.widgets.layouts import STRETCH, column, row
from gui.widgets.plain_list import PlainList
from gui.widgets.text import Label

if TYPE_CHECKING:
    from gui.main_window import MainWindow


class AboutWindow(SideWindow):
    def __init__(self, main: "MainWindow") -> None:
        super().__init__(main, tr("About"), QSize(940, 620))
        self._notices = notices()
        emblem = QLabel()
        emblem.setPixmap(main.windowIcon().pixmap(64))
        self.heading = Label(f"Fleetdesk {version()}", size=22, strong=True)
        purpose = tr("An offline dispatch desk for pickup-and-delivery fleets. MIT licence.")
        places = Label(
            tr("Your shifts and fleets are in {data}\nErrors are written to {log}").format(
                data=data_folder(), log=error_log()
            ),
            "muted",
            wrap=True,
        )
        places.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

        self.titles = PlainList(tr("Third-party notices"), [each.title for each in self._notices])
        self.titles.setFixedWidth(230)
        self.text = QPlainTextEdit(readOnly=True)
        self.text.setAccessibleName(tr("The notice"))
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.titles.currentRowChanged.connect(self._show_notice)
        self.titles.setCurrentRow(0)

        self.setLayout(
            column(
                row(emblem, column(self.heading, Label(purpose), gap=2), STRETCH, gap=16),
                places,
                8,
                Label(tr("Third-party notices"), strong=True),
                row(self.titles, self.text),
                margins=20,
            )
        )

    def _show_notice(self, number: int) -> None:
        notice = self._notices[number]
        self.text.setPlainText("\n\n".join(filter(None, notice)))
