"""A text box that makes suggestions as it is typed in."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QModelIndex, QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QCompleter, QLineEdit, QWidget

from gui.map.jobs import Jobs
from gui.widgets.suggestions import dress

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_WIDEST_LIST = 460


class SuggestBox(QLineEdit):
    """`suggest` gives things that have a `label`, best first. It is called off the GUI thread."""

    #: The suggestion that the user has taken.
    chosen = Signal(object)
    #: Enter was pressed with no suggestion for the present text marked.
    entered = Signal()
    #: Escape was pressed with no suggestions showing.
    dismissed = Signal()

    #: What the list says when nothing matches. With no words, it stays shut.
    nothing = ""
    #: Enter takes the best suggestion, without a press of Down first.
    marks_the_best = True

    def __init__(
        self, name: str, suggest: Callable[[str], Sequence[Any]], parent: QWidget | None = None
    ) -> None:
        super().__init__(parent, placeholderText=name)
        self.setAccessibleName(name)
        self._suggest = suggest
        self._offered: Sequence[Any] = ()
        self._offered_for = self._wanted_for = ""
        self._takes_the_best = False
        self._lines = QStringListModel(self)
        self.suggestions = QCompleter(self._lines, self)
        self.suggestions.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.suggestions.setWidget(self)
        self.suggestions.setMaxVisibleItems(12)
        self.suggestions.activated[QModelIndex].connect(self._take)  # type: ignore[index]
        self._jobs = Jobs(self)
        self._jobs.done.connect(self._offer)
        self._jobs.failed.connect(lambda text, error: self._offer(text, (), str(error)))
        self.textEdited.connect(lambda: self.ask())

    def ask(self, *, take_the_best: bool = False) -> None:
        """Look for suggestions for the present text."""
        self._takes_the_best = take_the_best
        text = self._wanted_for = self.text()
        if text.strip():
            self._jobs.want({text: partial(self._suggest, text)})
        else:
            self._popup.hide()

    def shut_list(self) -> None:
        self._wanted_for = ""
        self._popup.hide()

    @property
    def _popup(self) -> QAbstractItemView:
        popup = self.suggestions.popup()
        assert popup is not None
        return popup

    def _offer(self, text: str, found: Sequence[Any], problem: str = "") -> None:
        if not text == self.text() == self._wanted_for or not self.isVisible():
            return
        self._offered, self._offered_for = found, text
        if found and self._takes_the_best:
            self.chosen.emit(found[0])
            return
        lines = [each.label for each in found] or [problem or self.nothing]
        if not any(lines):
            self._popup.hide()
            return
        self._lines.setStringList(lines)
        dress(self._popup)
        needed = max(map(self.fontMetrics().horizontalAdvance, lines)) + 30
        area = self.rect()
        area.setWidth(max(area.width(), min(needed, _WIDEST_LIST)))
        self.suggestions.complete(area)
        best = self.suggestions.completionModel().index(0, 0)
        self._popup.setCurrentIndex(best if found and self.marks_the_best else QModelIndex())

    def _take(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self._offered):
            self.chosen.emit(self._offered[index.row()])

    def _has_marked(self) -> bool:
        """A quick typist's Enter must not take what was suggested for the text before."""
        is_current = self._popup.isVisible() and self._offered_for == self.text()
        return is_current and 0 <= self._popup.currentIndex().row() < len(self._offered)

    def event(self, event: QEvent) -> bool:
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if is_escape and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        if event.type() == QEvent.Type.FocusOut and not self._popup.isVisible():
            self._wanted_for = ""
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter, is_escape = event.key() in ENTER_KEYS, event.key() == Qt.Key.Key_Escape
        if is_enter and self._has_marked():
            event.ignore()  # The suggestions act on it.
        elif is_enter:
            self.shut_list()
            self.entered.emit()
        elif is_escape and self._popup.isVisible():
            self.shut_list()
        elif is_escape:
            self.dismissed.emit()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QEvent) -> None:
        self._jobs.close(wait=False)
