"""The request form, made for a phone call. `gui.booking.booking` says what it does."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QPushButton, QScrollArea, QWidget

from engine.shift.views.language import tr
from gui.actions.action import Actions
from gui.booking.customers import Customers
from gui.booking.fields import Fields
from gui.desk_model import DeskModel
from gui.map.suggest_box import ENTER_KEYS
from gui.panels.panel import Panel
from gui.widgets.buttons import ActionButton, Button
from gui.widgets.card_list import CardList
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label, ShortLabel

#: The quote keeps this much height, and the fields scroll.
_QUOTE_HEIGHT = 112


class BookingPanel(Panel):
    #: It has come into sight or left it, or its quote is getting old.
    needs_renewing = Signal()
    dismissed = Signal()

    pause_ms = 500

    def __init__(self, model: DeskModel, actions: Actions) -> None:
        super().__init__(model, actions)
        self.in_sight = False
        self.customers = Customers()
        self.fields = Fields(model, self.customers)
        self.title = ShortLabel(size=16, strong=True)
        self.start_over = Button(tr("Clear"), role="link")
        self.start_over.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.cards = CardList(tr("Quote"), padding=6)
        self.cards.can_pick = lambda key: key.kind == "offer"
        self.cards.placeholder = "" if model.can_decide else tr("A replay takes no requests.")
        self.cards.setMinimumHeight(_QUOTE_HEIGHT)
        self.problem = Label(tone="late", size=12, wrap=True)
        self.problem.hide()
        self.confirm = self._action("F9", "Ctrl+Return", "Ctrl+Enter")
        self.leave = self._action("F8")
        self.confirm_button = ActionButton(self.confirm, tr("Accept"), "primary")
        self.leave_button = ActionButton(self.leave, tr("To inbox"))
        self._lay_out()
        for box in (*self.fields.callers.values(), *(e.box for e in self.fields.ends.values())):
            box.dismissed.connect(self.dismissed)
        self.refresh_on(model.ticked)

    def _action(self, *keys: str) -> QAction:
        action = QAction(self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setAutoRepeat(False)
        self.addAction(action)
        return action

    def _lay_out(self) -> None:
        self._sheet = surface("panel", column(self.fields, STRETCH, gap=0, margins=(12, 0, 10, 2)))
        self._sheet.installEventFilter(self)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setWidget(self._sheet)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        head = surface("panel", row(self.title, STRETCH, self.start_over, margins=(12, 8, 8, 6)))
        buttons = row(self.confirm_button, self.leave_button)
        for button in (self.confirm_button, self.leave_button):
            buttons.setStretchFactor(button, 1)
            button.setMinimumWidth(1)
        foot = surface("foot", column(self.problem, buttons, margins=(12, 10, 12, 10)))
        layout = column(head, self._scroll, self.cards, foot, gap=0)
        layout.setStretchFactor(self._scroll, 1000)
        layout.setStretchFactor(self.cards, 1)
        self.setLayout(layout)
        self.setMinimumWidth(290)
        self.setFocusProxy(self.fields.callers["name"])

    def eventFilter(self, watched: object, event: QEvent) -> bool:
        """The fields take the height that they need and no more."""
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            needed = self._sheet.heightForWidth(self._sheet.width())
            self._scroll.setMaximumHeight(max(needed, self._sheet.sizeHint().height()))
        return False

    def point_out(self, field: str, problem: str) -> None:
        self.fields.go_to(field)
        self.problem.show_if_any(problem)
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)  # It may have been folded.
        self._scroll.ensureWidgetVisible(self.focusWidget() or self.fields)

    def refresh(self) -> None:
        self.needs_renewing.emit()

    def set_showing(self, showing: bool) -> None:
        self.in_sight = showing
        super().set_showing(showing and self.model.can_decide)
        self.needs_renewing.emit()

    def event(self, event: QEvent) -> bool:
        """Keys that the fields pass over are the form's, and must not reach the desk."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            is_plain = not event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier
            if is_plain and event.text():
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focused: QWidget | None = QApplication.focusWidget()
        if event.key() == Qt.Key.Key_Escape:
            self.dismissed.emit()
        elif event.key() not in ENTER_KEYS or event.isAutoRepeat() or focused is None:
            super().keyPressEvent(event)
        elif isinstance(focused, QPushButton):
            focused.click()
        elif focused is self.fields.boxes["revenue"] and not self.fields.fold.isChecked():
            self.confirm_button.setFocus()
        else:
            focused.focusNextChild()
