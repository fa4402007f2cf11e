"""Rows that are known by a key, in a list or table that holds still while they change."""

from collections.abc import Collection, Hashable, Sequence
from itertools import groupby
from typing import Any

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtGui import QPainter, QStandardItemModel
from PySide6.QtWidgets import QAbstractItemView

from gui import theme

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()


class KeyedRows(QStandardItemModel):
    """Subclasses give `data`, which is asked only for the rows in sight.

    It holds no items. Its base counts the rows, which a layout asks about for every one of them.
    """

    #: The user has moved to the row with this key.
    picked = Signal(object)

    def __init__(self, view: QAbstractItemView, columns: int = 1) -> None:
        super().__init__(0, columns, view)
        self.keys: Sequence[Any] = ()
        #: Rows that are shown as selected together with the marked one.
        self.company: Collection[Hashable] = ()
        self._view = view
        self._columns = columns
        self._marked: Hashable | None = None
        self._updating = False

    def attach(self) -> None:
        view = self._view
        view.setModel(self)
        view.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        view.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        view.setTabKeyNavigation(False)
        view.setAutoScroll(False)
        view.selectionModel().selectionChanged.connect(self._hear_pick)

    def set_keys(self, keys: Sequence[Any]) -> None:
        """Whichever row is at the top of the view stays there, unless the view is at its start."""
        view, bar = self._view, self._view.verticalScrollBar()
        top = view.indexAt(QPoint(4, 0))
        anchor = self.keys[top.row()] if top.isValid() and bar.value() else None
        offset = view.visualRect(top).top()
        self._updating = True
        # A reset would also undo a click that is under way, so only the end is adjusted.
        self.setRowCount(min(len(keys), len(self.keys)))
        self.keys = keys
        self.setRowCount(len(keys))
        self._updating = False
        view.doItemsLayout()
        if (at := self.row_of(anchor)) is not None:
            bar.setValue(bar.value() + view.visualRect(self.index(at, top.column())).top() - offset)
        self.mark(self._marked)

    def row_of(self, key: Hashable | None) -> int | None:
        return self.keys.index(key) if key is not None and key in self.keys else None

    def mark(self, key: Hashable | None, reveal: bool = False) -> None:
        """Show a row as the selected one, without announcing it as picked."""
        self._marked = key
        selection, at = self._view.selectionModel(), self.row_of(key)
        self._updating = True
        if at is None:
            selection.clear()
        else:
            flags = QItemSelectionModel.SelectionFlag
            index = self.index(at, max(0, selection.currentIndex().column()))
            selection.setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)
            if reveal:
                self._view.scrollTo(index)
        if self.company:
            selection.select(self._rows_of_company(), QItemSelectionModel.SelectionFlag.Select)
        self._updating = False

    def _rows_of_company(self) -> QItemSelection:
        rows, first = QItemSelection(), 0
        for chosen, run in groupby(self.keys, self.company.__contains__):
            after = first + len(list(run))
            if chosen:
                rows.select(self.index(first, 0), self.index(after - 1, self._columns - 1))
            first = after
        return rows

    def _hear_pick(self) -> None:
        chosen = self._view.selectionModel().selectedIndexes()
        if chosen and not self._updating:
            self._marked = self.keys[chosen[0].row()]
            self._view.scrollTo(self._view.currentIndex())
            self.picked.emit(self._marked)


def paint_placeholder(view: QAbstractItemView, text: str) -> None:
    """Say why a view is empty."""
    with QPainter(view.viewport()) as painter:
        painter.setPen(theme.colour("muted"))
        area = view.viewport().rect().adjusted(20, 0, -20, 0)
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)
