"""Buttons. A click never takes the focus, so the keys go on working as before."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from gui import theme
from gui.theme.icons import icon
from gui.theme.style import font
from gui.widgets.text import plain_tip


class _SpaceKeeper(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_offer = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
        if is_offer and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Space:
            event.accept()
            return True
        return False


def reach_by_tab(control: QWidget) -> None:
    """Once tabbed to, it is pressed by Space, which anywhere else pauses the shift."""
    control.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    control.installEventFilter(_SpaceKeeper(control))


class Button(QPushButton):
    """`role` is one of the style sheet's. With `tip` and no text, it shows only its icon."""

    def __init__(
        self,
        text: str = "",
        on_click: Callable[[], object] | None = None,
        *,
        role: str = "",
        symbol: str = "",
        tip: str = "",
    ) -> None:
        super().__init__()
        self.setProperty("role", role)
        self.setIconSize(QSize(18, 18))
        self.set_words(text, tip)
        self.set_symbol(symbol)
        reach_by_tab(self)
        theme.events.changed.connect(self._tint)
        if on_click is not None:
            self.clicked.connect(lambda: on_click())

    def set_words(self, text: str, tip: str = "") -> None:
        self.setText(text.replace("&", "&&"))
        self.setToolTip(plain_tip(tip))
        self.setAccessibleName(text or tip)

    def set_symbol(self, symbol: str) -> None:
        self._symbol = symbol
        self._tint()

    def _tint(self) -> None:
        if self._symbol:
            tones = {"primary": "on_accent", "quiet": "muted"}
            self.setIcon(icon(self._symbol, tones.get(self.property("role"), "text")))


class ActionButton(Button):
    """Does what a menu's action does, is enabled when that is, and shows its key."""

    def __init__(self, action: QAction, text: str | None = None, role: str = "") -> None:
        super().__init__(text or action.text(), action.trigger, role=role)
        self._action = action
        self._key = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.enabledChanged.connect(self.setEnabled)
        self.setEnabled(action.isEnabled())

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(36 if self._key else 0, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        tone = "on_accent" if self.property("role") == "primary" else "muted"
        with QPainter(self) as painter:
            painter.setFont(font(11))
            painter.setPen(theme.colour(tone if self.isEnabled() else "disabled"))
            at_the_end = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(self.rect().adjusted(0, 0, -10, 0), at_the_end, self._key)
