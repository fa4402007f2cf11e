"""A text box that suggests addresses as they are typed."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QModelIndex, QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QCompleter, QLineEdit, QStyledItemDelegate, QWidget

from engine.model import Place
from engine.shift.views.language import tr
from gui import theme
from gui.map.jobs import Jobs

_LIST_STYLE = """
QListView {{ background: {c.panel}; border: 1px solid {c.border}; outline: 0; }}
QListView::item {{ color: {c.text}; padding: 4px 6px; }}
QListView::item:selected {{ background: {c.selected}; color: {c.text}; }}
"""


class AddressBox(QLineEdit):
    """`suggest` gives labelled places, best first. It is called off the GUI thread."""

    #: The `Place` that the user has taken.
    chosen = Signal(object)
    #: Escape was pressed with no suggestions showing.
    dismissed = Signal()

    def __init__(
        self, suggest: Callable[[str], Sequence[Place]], parent: QWidget | None = None
    ) -> None:
        name = tr("Find an address")
        super().__init__(parent, placeholderText=name, clearButtonEnabled=True)
        self.setAccessibleName(name)
        #: The place taken, until the text is changed.
        self.place: Place | None = None
        self._suggest = suggest
        self._places: Sequence[Place] = ()
        self._lines = QStringListModel(self)
        self.suggestions = QCompleter(self._lines, self)
        self.suggestions.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.suggestions.setWidget(self)
        self.suggestions.setMaxVisibleItems(10)
        self._popup.setItemDelegate(QStyledItemDelegate(self._popup))  # It heeds the style sheet.
        self.suggestions.activated[QModelIndex].connect(self._take)  # type: ignore[index]
        self._jobs = Jobs(self)
        self._jobs.done.connect(self._offer)
        self._jobs.failed.connect(lambda text, error: self._offer(text, (), str(error)))
        self.textEdited.connect(self._ask)

    def _ask(self, text: str) -> None:
        self.place = None
        if text.strip():
            self._jobs.want({text: partial(self._suggest, text)})
        else:
            self._popup.hide()

    @property
    def _popup(self) -> QAbstractItemView:
        popup = self.suggestions.popup()
        assert popup is not None
        return popup

    def _offer(self, text: str, places: Sequence[Place], problem: str = "") -> None:
        if text != self.text() or not self.isVisible():
            return
        self._places = places
        nothing = [problem or tr("No address matches")]
        self._lines.setStringList([place.label for place in places] or nothing)
        self._popup.setStyleSheet(_LIST_STYLE.format(c=theme.palette()))
        self.suggestions.complete()
        if places:
            self._popup.setCurrentIndex(self.suggestions.completionModel().index(0, 0))

    def _take(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self._places):
            self.place = self._places[index.row()]
            self.setText(self.place.label)
            self.setCursorPosition(0)
            self.chosen.emit(self.place)

    def event(self, event: QEvent) -> bool:
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if is_escape and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if self._popup.isVisible() and (is_enter or event.key() == Qt.Key.Key_Escape):
            event.ignore()  # The suggestions act on it.
        elif event.key() == Qt.Key.Key_Escape:
            self.dismissed.emit()
        elif is_enter and self.place is None:
            self._ask(self.text())
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QEvent) -> None:
        self._jobs.close(wait=False)
