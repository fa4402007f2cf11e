"""A sheet's cells, with the bad ones marked, to be corrected in place."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableView

from engine.formats.sheets import Sheet
from engine.shift.views.language import tr
from gui import theme
from gui.sheets.mapping import field_name
from gui.theme.icons import icon
from gui.theme.style import font
from gui.widgets.rows import ROOT, Index
from gui.widgets.text import plain_tip

_Role = Qt.ItemDataRole
_NARROWEST, _WIDEST = 90, 220


class Cells(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("The sheet's cells"))
        self.rows = _Rows(self)
        self.setModel(self.rows)
        self.setFont(font(12))
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.setStyleSheet("QTableCornerButton::section { background: transparent; border: 0; }")
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(26)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setResizeContentsPrecision(20)
        for header in (self.verticalHeader(), self.horizontalHeader()):
            header.setHighlightSections(False)

    def show_sheet(self, sheet: Sheet) -> None:
        self.rows.fill(sheet)
        self.resizeColumnsToContents()
        for at in range(self.rows.columnCount()):
            self.setColumnWidth(at, min(max(self.columnWidth(at), _NARROWEST), _WIDEST))

    def mark(self, causes: Mapping[tuple[int, int], str]) -> None:
        """A cell that is being typed in stays open."""
        self.rows.mark(causes)
        widest = self.fontMetrics().horizontalAdvance(f"{self.rows.first + self.rows.rowCount()} !")
        self.verticalHeader().setFixedWidth(widest + 26)
        for part in (self, self.horizontalHeader(), self.verticalHeader()):
            part.viewport().update()

    def go_to(self, row: int, column: int) -> None:
        """By the sheet's own row number."""
        index = self.rows.index(row - self.rows.first, column)
        self.setCurrentIndex(index)
        self.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)


class _Rows(QAbstractTableModel):
    corrected = Signal()

    def __init__(self, parent: Cells) -> None:
        super().__init__(parent)
        self._sheet: Sheet | None = None
        #: The sheet's number for the first row shown.
        self.first = 1
        self._size = 0, 0
        self._causes: Mapping[tuple[int, int], str] = {}
        self._bad_rows: set[int] = set()

    def fill(self, sheet: Sheet) -> None:
        self.beginResetModel()
        self._sheet, self.first = sheet, sheet.header_row + 1
        widest = max(map(len, sheet.rows[sheet.header_row - 1 :]))
        self._size = len(sheet.rows) - sheet.header_row, min(widest, len(sheet.header) + 20)
        self.mark({})
        self.endResetModel()

    def mark(self, causes: Mapping[tuple[int, int], str]) -> None:
        self._causes, self._bad_rows = causes, {row for row, _ in causes}

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._size[0]

    def columnCount(self, parent: Index = ROOT) -> int:
        return self._size[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def _field(self, column: int) -> str | None:
        fields = self._sheet.fields if self._sheet else []
        return fields[column] if column < len(fields) else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        assert self._sheet is not None
        row, column = index.row() + self.first, index.column()
        cells, cause = self._sheet.rows[row - 1], self._causes.get((row, column))
        text = cells[column] if column < len(cells) else ""
        match role:
            case _Role.DisplayRole | _Role.EditRole:
                return text
            case _Role.ToolTipRole:
                return plain_tip(cause or text)
            case _Role.AccessibleDescriptionRole:
                return cause
            case _Role.ForegroundRole:
                return theme.colour("late" if cause else "text" if self._field(column) else "muted")
            case _Role.DecorationRole if cause:
                return icon("alert-circle", "late")
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        assert self._sheet is not None
        if value != self.data(index):
            self._sheet.correct(index.row() + self.first, index.column(), value)
            self.dataChanged.emit(index, index)
            self.corrected.emit()
        return True

    def headerData(
        self, at: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if role != _Role.DisplayRole or self._sheet is None:
            return None
        if orientation == Qt.Orientation.Vertical:
            return f"{at + self.first}{' !' if at + self.first in self._bad_rows else ''}"
        heading = self._sheet.header[at] if at < len(self._sheet.header) else ""
        return f"{heading}\n→ {field_name(self._field(at))}"
