"""One of a report's tables, on the screen."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QRect, Qt
from PySide6.QtGui import QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from engine.shift.views.units import Units
from engine.studies.report import Table, text_of
from gui import theme
from gui.theme.style import font
from gui.widgets.rows import ROOT, Index, paint_placeholder
from gui.widgets.text import plain_tip

_Role = Qt.ItemDataRole
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_ROW_HEIGHT = 26
_ROW_PADDING, _SIDE_PADDING = 10, 24
_WIDEST = 380


class Grid(QTableView):
    """`empty` is said where there are no rows."""

    def __init__(self, name: str, empty: str = "", *, last_is_prose: bool = False) -> None:
        super().__init__()
        self._last_is_prose = last_is_prose
        self.setAccessibleName(name)
        self.empty = empty
        self.cells = _Cells(self)
        self._widths: list[int] = []
        self.setModel(self.cells)
        self.setFont(font(12, steady=True))
        self.setShowGrid(False)
        self.setWordWrap(last_is_prose)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(60)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        if last_is_prose:
            self.verticalScrollBar().valueChanged.connect(self._fit_rows)

    def show_table(self, table: Table, units: Units) -> None:
        scrolled = self.verticalScrollBar().value()
        self.cells.fill(table, units)
        self.resizeColumnsToContents()
        self._widths = [min(self.columnWidth(at), _WIDEST) for at in range(len(table.header))]
        self._spread()
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def _spread(self) -> None:
        """Spare room is shared out, so that the table fills its width."""
        if self._last_is_prose and self._widths:
            rest = self.viewport().width() - sum(self._widths[:-1])
            self.setColumnWidth(len(self._widths) - 1, rest)
            self._fit_rows()
            return
        spare = max(0, self.viewport().width() - sum(self._widths))
        for at, width in enumerate(self._widths):
            self.setColumnWidth(at, width + spare // len(self._widths))

    def _fit_rows(self) -> None:
        """Only those in sight, as there may be many thousands."""
        first = max(0, self.rowAt(0))
        in_sight = self.viewport().height() // _ROW_HEIGHT + 1
        last = self.cells.columnCount() - 1
        room = QRect(0, 0, self.columnWidth(last) - _SIDE_PADDING, 0)
        for row in range(first, min(first + in_sight, self.cells.rowCount())):
            text = self.cells.index(row, last).data()
            needed = self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text).height()
            self.setRowHeight(row, max(_ROW_HEIGHT, needed + _ROW_PADDING))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._spread()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.cells.table.rows:
            paint_placeholder(self, self.empty)


class _Cells(QAbstractTableModel):
    def __init__(self, parent: Grid) -> None:
        super().__init__(parent)
        self.table = Table("", (), ())
        self._units = Units.KILOMETRES
        self._alignments: list[Qt.AlignmentFlag] = []

    def fill(self, table: Table, units: Units) -> None:
        self.beginResetModel()
        self.table, self._units = table, units
        columns = range(len(table.header))
        self._alignments = [_RIGHT if table.is_numeric(at) else _LEFT for at in columns]
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.table.header)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row = self.table.rows[index.row()]
        cell = row[index.column()] if index.column() < len(row) else ""
        match role:
            case _Role.DisplayRole:
                return text_of(cell, self._units)
            case _Role.ToolTipRole:
                return plain_tip(text_of(cell, self._units))
            case _Role.TextAlignmentRole:
                return self._alignments[index.column()]
            case _Role.ForegroundRole:
                return theme.colour("accent" if len(row) == 1 else getattr(cell, "tone", "text"))
            case _Role.FontRole if len(row) == 1:
                return font(12, strong=True)
        return None

    def headerData(
        self, at: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        match role:
            case _Role.DisplayRole:
                return self.table.header[at]
            case _Role.ToolTipRole:
                return plain_tip(self.table.header[at])
            case _Role.TextAlignmentRole:
                return self._alignments[at]
        return None
