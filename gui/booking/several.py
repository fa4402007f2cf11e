"""Selecting several requests in a list or a table, and accepting them together."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QAbstractItemView

from engine.model import InputError, RoutingError, Status
from engine.shift.commands import AcceptAll
from engine.shift.views.language import tr
from gui.desk_model import DeskModel
from gui.widgets.rows import KeyedRows

_CONTROL, _SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
_STEPS: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
#: The engine hears nothing else during one command, so more are accepted in portions.
_PORTION = 50


def undecided(model: DeskModel) -> tuple[str, ...]:
    """The selected requests that are still pending."""
    selected = model.batch or (model.selected_request or "",)
    return tuple(key for key in selected if key in model.state.pending)


def accept_several(model: DeskModel) -> None:
    """Those that do not fit stay selected, so that one more key rejects them."""
    keys, batch = undecided(model), model.batch

    def tell() -> None:
        left = [key for key in keys if model.state.requests[key].status is Status.PENDING]
        words = tr("{count} accepted").format(count=len(keys) - len(left))
        if left:
            words += tr("; no vehicle fits the other {count}").format(count=len(left))
        if model.batch == batch:
            model.select_requests(left)
        model.noticed.emit(words, False)

    def accept_from(first: int) -> None:
        if first >= len(keys):
            tell()
            return
        words = tr("Accepting: {done} of {count}").format(done=first, count=len(keys))
        model.noticed.emit(words, False)
        model.send(
            AcceptAll(keys[first : first + _PORTION]),
            lambda: accept_from(first + _PORTION),
            harmless=(InputError, RoutingError),  # All decided meanwhile, or none fits.
        )

    if len(keys) > _PORTION:
        accept_from(0)
    else:
        model.send(AcceptAll(keys), tell)


class SeveralRequests(QObject):
    """Ctrl and Shift with clicks and arrows, and Ctrl+A.

    Qt's own extended selection goes by row numbers, which shift as requests come and go.
    """

    def __init__(self, view: QAbstractItemView, rows: KeyedRows, model: DeskModel) -> None:
        super().__init__(view)
        self._view, self._rows, self._model = view, rows, model
        self._anchor: str | None = None
        self._took_press = False
        view.installEventFilter(self)
        view.viewport().installEventFilter(self)
        rows.picked.connect(model.select_request)
        model.selection_changed.connect(self._show_selection)

    def _show_selection(self) -> None:
        model = self._model
        if self._anchor not in model.batch:
            self._anchor = model.selected_request
        self._rows.company = frozenset(model.batch)
        self._rows.mark(model.selected_request, reveal=True)

    def _toggle(self, key: str) -> None:
        model = self._model
        chosen = [each for each in model.batch or [model.selected_request] if each is not None]
        self._anchor = key
        others = [each for each in chosen if each != key]
        model.select_requests(others if key in chosen else [*chosen, key], key)

    def _extend_to(self, row: int) -> None:
        keys, anchor = self._rows.keys, self._rows.row_of(self._anchor)
        first, last = sorted((row if anchor is None else anchor, row))
        self._model.select_requests(keys[first : last + 1], keys[row])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and watched is not self._view:
            return self._take_mouse(event)
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        return is_key and isinstance(event, QKeyEvent) and self._take_key(event)

    def _take_mouse(self, event: QMouseEvent) -> bool:
        if event.type() not in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick):
            took, self._took_press = self._took_press, self._took_press and bool(event.buttons())
            return took
        row = self._view.indexAt(event.position().toPoint()).row()
        is_left = event.button() == Qt.MouseButton.LeftButton
        self._took_press = is_left and row >= 0 and bool(event.modifiers() & (_CONTROL | _SHIFT))
        if self._took_press and event.modifiers() & _SHIFT:
            self._extend_to(row)
        elif self._took_press:
            self._toggle(self._rows.keys[row])
        return self._took_press

    def _take_key(self, event: QKeyEvent) -> bool:
        keys, selected = self._rows.keys, self._model.selected_request
        if event.matches(QKeySequence.StandardKey.SelectAll):
            self._model.select_requests(keys, selected)
            return True
        row = self._rows.row_of(selected)
        if event.key() in _STEPS and event.modifiers() & _SHIFT and row is not None:
            self._extend_to(min(max(row + _STEPS[event.key()], 0), len(keys) - 1))
            return True
        return False
