"""The list of suggestions below a text box."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QCompleter, QLineEdit, QStyledItemDelegate

from gui import theme

_STYLE = """
QListView {{ background: {c.panel}; border: 1px solid {c.border}; outline: 0; }}
QListView::item {{ color: {c.text}; padding: 4px 6px; }}
QListView::item:selected {{ background: {c.selected}; color: {c.text}; }}
"""


def dress(popup: QAbstractItemView) -> None:
    """In the present theme. A completer's own delegate would ignore the style sheet."""
    if not popup.styleSheet():
        popup.setItemDelegate(QStyledItemDelegate(popup))
    popup.setStyleSheet(_STYLE.format(c=theme.palette()))


def suggest_from(box: QLineEdit, texts: Iterable[str]) -> QCompleter:
    """Offers those that contain what is typed."""
    completer = QCompleter(sorted(texts), box)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    box.setCompleter(completer)
    box.textEdited.connect(lambda: dress(completer.popup()))  # type: ignore[arg-type]
    return completer
