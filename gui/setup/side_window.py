"""A window beside the main one, so that a running shift is neither covered nor closed."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from gui.main_window import MainWindow


class SideWindow(QWidget):
    """It closes with the main window. If it refuses to, that stays open too."""

    def __init__(self, main: "MainWindow", title: str, size: QSize) -> None:
        super().__init__(main, Qt.WindowType.Window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{title} – Fleetdesk")
        self.resize(size.boundedTo(main.screen().availableSize()))
        main.installEventFilter(self)

    def bring_up(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QCloseEvent) and self.isVisible() and not self.close():
            self.bring_up()
            event.ignore()
            return True
        return False
