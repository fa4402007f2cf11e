"""A list of cards, as in the inbox and the details."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from engine.shift.views.cards import Card
from gui import theme
from gui.theme.style import font
from gui.widgets.card_painter import SIDE, CardPainter
from gui.widgets.rows import Index, KeyedRows, paint_placeholder
from gui.widgets.text import plain_tip

_HEADING_HEIGHT = 32
#: A string is a heading.
Entry = Card | str


class CardList(QListView):
    """Connect to `rows.picked`, and show the selection with `rows.mark`."""

    def __init__(self, name: str, *, padding: int = 8, ruled: bool = False) -> None:
        super().__init__()
        self.placeholder = ""
        self.entry_of: Callable[[Any], Entry] = str
        self.can_pick: Callable[[Any], bool] = lambda key: True
        self.painter = CardPainter(padding)
        self.rows = _CardRows(self)
        self.rows.attach()
        self.setAccessibleName(name)
        self.setItemDelegate(_Delegate(self, ruled))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)

    def show_entries(self, entries: Mapping[Any, Entry]) -> None:
        self.show_keys(list(entries), entries.__getitem__)

    def show_keys(
        self, keys: Sequence[Hashable], entry_of: Callable[[Any], Entry], wrap: bool = True
    ) -> None:
        """Without `wrap` only the cards in sight are made, which a very long list needs."""
        before, known = self.entry_of, set(keys)
        # Qt may ask for an old row while the rows are being changed.
        self.entry_of = lambda key: entry_of(key) if key in known else before(key)
        self.painter.wraps = wrap
        self.setUniformItemSizes(not wrap)
        self.rows.set_keys(keys)
        self.entry_of = entry_of

    def entry_at(self, index: Index) -> Entry:
        return self.entry_of(self.rows.keys[index.row()])

    def keyboardSearch(self, search: str) -> None:
        """A letter is a command, and must not move the selection when that is disabled."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scheduleDelayedItemsLayout()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.keys:
            paint_placeholder(self, self.placeholder)


class _CardRows(KeyedRows):
    def __init__(self, view: CardList) -> None:
        super().__init__(view)
        self._list = view

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        wants_tip = role == Qt.ItemDataRole.ToolTipRole and not self._list.painter.wraps
        if not wants_tip and role != Qt.ItemDataRole.AccessibleTextRole:
            return None
        entry = self._list.entry_at(index)
        text = entry if isinstance(entry, str) else entry.spoken
        return plain_tip(text) if wants_tip else text

    def flags(self, index: Index) -> Qt.ItemFlag:
        if index.isValid() and self._list.can_pick(self.keys[index.row()]):
            return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return Qt.ItemFlag.NoItemFlags


class _Delegate(QStyledItemDelegate):
    def __init__(self, view: CardList, ruled: bool) -> None:
        super().__init__(view)
        self._list = view
        self._ruled = ruled

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        entry, width = self._list.entry_at(index), self._list.viewport().width()
        if isinstance(entry, str):
            return QSize(width, _HEADING_HEIGHT)
        return QSize(width, self._list.painter.height(entry, width))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        entry, area = self._list.entry_at(index), QRect(option.rect)
        area.setWidth(self._list.viewport().width())
        painter.save()
        if isinstance(entry, str):
            self._paint_heading(painter, entry, area)
        else:
            self._paint_background(painter, option.state, area)
            self._list.painter.paint(painter, entry, area)
        painter.restore()

    def _paint_background(self, painter: QPainter, state: QStyle.StateFlag, area: QRect) -> None:
        flags = QStyle.StateFlag
        if state & flags.State_Selected:
            painter.fillRect(area, theme.colour("selected"))
            painter.fillRect(area.left(), area.top(), 3, area.height(), theme.colour("accent"))
        elif state & flags.State_MouseOver and state & flags.State_Enabled:
            painter.fillRect(area, theme.colour("hover"))
        if self._ruled:
            painter.fillRect(area.left(), area.bottom(), area.width(), 1, theme.colour("border"))

    def _paint_heading(self, painter: QPainter, text: str, area: QRect) -> None:
        painter.fillRect(area.left(), area.top() + 4, area.width(), 1, theme.colour("border"))
        painter.setFont(font(11, strong=True))
        painter.setPen(theme.colour("muted"))
        at_the_foot = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom
        painter.drawText(area.adjusted(SIDE, 0, -SIDE, -4), at_the_foot, text.upper())
