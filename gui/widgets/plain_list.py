"""A list of one-line titles."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget


class PlainList(QListWidget):
    def __init__(self, name: str, titles: Sequence[str] = ()) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setProperty("role", "pages")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.ensurePolished()  # Rows that are laid out before this never get their padding.
        self.addItems(titles)
