"""A table that sorts and filters, and makes only the cells in sight."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTableView

from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from engine.shift.views.tables import Column, Scene, line_of, search_text, sort_key
from gui import theme
from gui.theme.style import font
from gui.widgets.rows import Index, KeyedRows, paint_placeholder
from gui.widgets.text import plain_tip

_Role = Qt.ItemDataRole
_DISPLAY, _TIP = _Role.DisplayRole.value, _Role.ToolTipRole.value
_COLOUR, _ALIGNMENT = _Role.ForegroundRole.value, _Role.TextAlignmentRole.value
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
_LETTER_WIDTH = 7.5
_TITLE_PADDING = 22


class FilterBox(QLineEdit):
    def __init__(self, name: str) -> None:
        super().__init__(placeholderText=tr("Filter"), clearButtonEnabled=True)
        self.setAccessibleName(name)
        self.setFixedWidth(200)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter hands the keys back to the desk."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.clearFocus()
        else:
            super().keyPressEvent(event)


class Table(QTableView):
    """`version` of a record must change whenever its searchable text may have."""

    def __init__(
        self,
        name: str,
        columns: Sequence[Column],
        empty: str,
        version: Callable[[Scene, Any], object] | None = None,
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.filter_box = FilterBox(tr("Filter {table}").format(table=name))
        self.rows = _TableRows(self, columns)
        self.rows.attach()
        self._empty = empty
        self._version = version
        self._searched: dict[Hashable, tuple[object, str]] = {}
        self._set_up_headers(columns)
        self.setFont(font(12))
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.filter_box.textChanged.connect(self._start_over)

    def _set_up_headers(self, columns: Sequence[Column]) -> None:
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(26)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._start_over)
        for at, column in enumerate(columns):
            for_title = header.fontMetrics().horizontalAdvance(column.title) + _TITLE_PADDING
            self.setColumnWidth(at, max(for_title, round(column.width * _LETTER_WIDTH)))

    def show_records(self, scene: Scene, records: Mapping[Any, Any]) -> None:
        """Unsorted, they appear in the order given."""
        self.rows.scene, self.rows.records = scene, records
        self._arrange()

    def _start_over(self) -> None:
        self.scrollToTop()
        self._arrange()

    def _arrange(self) -> None:
        if (scene := self.rows.scene) is None:
            return
        keys = list(self.rows.records)
        if words := self.filter_box.text().casefold().split():
            texts = ((key, self._search_text(scene, key)) for key in keys)
            keys = [key for key, text in texts if all(word in text for word in words)]
        self.rows.set_keys(self._sorted(scene, keys))
        self.viewport().update()

    def _search_text(self, scene: Scene, key: Hashable) -> str:
        record = self.rows.records[key]
        version = self._version(scene, record) if self._version else scene.now
        known = self._searched.get(key)
        if known is None or known[0] != version:
            known = self._searched[key] = (version, search_text(self.rows.columns, scene, record))
        return known[1]

    def _sorted(self, scene: Scene, keys: list[Any]) -> list[Any]:
        header, rows = self.horizontalHeader(), self.rows
        if not 0 <= (at := header.sortIndicatorSection()) < len(rows.columns):
            return keys
        values: dict[Any, Any] = {
            key: sort_key(rows.columns[at], scene, rows.records[key]) for key in keys
        }
        filled = [key for key in keys if values[key] is not None]
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        filled.sort(key=values.__getitem__, reverse=descending)
        return filled + [key for key in keys if values[key] is None]

    def keyboardSearch(self, search: str) -> None:
        """A letter is a command, and must not move the selection when that is disabled."""

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.keys:
            filtered = bool(self.rows.records)
            paint_placeholder(self, tr("Nothing matches the filter.") if filtered else self._empty)


class _TableRows(KeyedRows):
    def __init__(self, view: Table, columns: Sequence[Column]) -> None:
        super().__init__(view, len(columns))
        self.columns = columns
        self.scene: Scene | None = None
        self.records: Mapping[Any, Any] = {}

    def line_at(self, row: int, column: int) -> Line:
        record = self.records.get(self.keys[row])
        if record is None or self.scene is None:
            return Line("")
        return line_of(self.columns[column], self.scene, record)

    def data(self, index: Index, role: int = _DISPLAY) -> object:
        if role == _ALIGNMENT:
            return _RIGHT if self.columns[index.column()].right_aligned else _LEFT
        if role not in (_DISPLAY, _COLOUR, _TIP):
            return None
        line = self.line_at(index.row(), index.column())
        if role == _COLOUR:
            return theme.colour(line.tone)
        return line.text if role == _DISPLAY else plain_tip(line.text)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> object:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _ALIGNMENT:
            return _RIGHT if self.columns[section].right_aligned else _LEFT
        return self.columns[section].title if role == _DISPLAY else None
