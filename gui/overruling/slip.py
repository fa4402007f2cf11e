"""A short form at the foot of the details. The shift runs on while it is open."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QFrame,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QWidget,
)

from engine.shift.commands import Command
from engine.shift.views.language import tr
from gui.desk_model import DeskModel
from gui.widgets.buttons import Button
from gui.widgets.layouts import column, row
from gui.widgets.text import Label

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier


class Slip(QFrame):
    """A subclass adds its fields, and says in `submit` what the main button does."""

    closed = Signal()

    #: It takes the place of the details, for a list of its own.
    is_tall = False
    #: It is about the selection, and so closes when that changes.
    follows_selection = True
    #: It cannot be undone, or breaks a rule, so a stray Enter must not do it.
    needs_ctrl_enter = False

    def __init__(
        self, model: DeskModel, title: str, about: str, verb: str, tone: str = "accent"
    ) -> None:
        super().__init__()
        self.model = model
        self.is_open = True
        self._sending = False
        self.setProperty("surface", "slip")
        self.setProperty("tone", tone)
        self.setAccessibleName(title)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.title = Label(title, size=15, strong=True, wrap=True)
        self.about = Label(about, "muted", 12, wrap=True)
        self.fields = QFormLayout(verticalSpacing=6)
        self.fields.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        key = "Ctrl+Enter" if self.needs_ctrl_enter else "Enter"
        self.confirm = Button(verb, self.submit, role="primary", tip=key)
        self.confirm.setProperty("tone", tone)
        self.confirm.setAccessibleDescription(key)
        self.back = Button(tr("Back"), self.dismiss, tip="Esc")
        self.buttons = row(self.confirm, self.back, margins=(12, 2, 12, 0))
        self.buttons.setStretchFactor(self.confirm, 1)
        #: For what needs the whole width, between the title and the fields.
        self.body = column(gap=6)
        head = column(self.title, self.about, gap=3, margins=(12, 0, 12, 0))
        fields = column(self.fields, margins=(12, 0, 12, 0))
        layout = column(head, self.body, fields, self.buttons, margins=(0, 10, 0, 10))
        layout.setStretchFactor(self.body, int(self.is_tall))
        self.setLayout(layout)
        model.noticed.connect(self._allow_retry)

    def add_field(self, name: str, field: QWidget) -> None:
        """The first takes the focus."""
        field.setAccessibleName(name)
        self.fields.addRow(Label(name, "muted", 12), field)
        if self.focusProxy() is None:
            self.setFocusProxy(field)

    def add_text(self, name: str, hint: str = "") -> QLineEdit:
        field = QLineEdit(placeholderText=hint, maxLength=200)
        self.add_field(name, field)
        return field

    def add_minutes(self, name: str, usual: int, least: int = 1) -> QSpinBox:
        field = QSpinBox(minimum=least, maximum=24 * 60, singleStep=5, suffix=tr(" min"))
        field.setValue(usual)
        self.add_field(name, field)
        return field

    def add_choice(self, name: str) -> QComboBox:
        """However long its entries are, it does not widen the panel."""
        field = QComboBox(minimumContentsLength=8)
        field.setSizeAdjustPolicy(field.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.add_field(name, field)
        return field

    def begin(self) -> None:
        """It is on show, and the one before it has been tidied up."""

    def submit(self) -> None:
        raise NotImplementedError

    def send(self, command: Command, then: Callable[[], None] | None = None) -> None:
        """Closes once it is done. If it is refused, the slip stays as it was filled in."""

        def finish() -> None:
            self.dismiss()
            if then is not None:
                then()

        if not self._sending:
            self._sending = True
            self.model.send(command, finish)

    def _allow_retry(self) -> None:
        self._sending = False

    def dismiss(self) -> None:
        if self.is_open:
            self.is_open = False
            self.tidy_up()
            self.closed.emit()

    def tidy_up(self) -> None:
        """Take back whatever it has put on show elsewhere."""

    def event(self, event: QEvent) -> bool:
        """While it has the focus, no letter reaches the window as a command."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            passes = event.modifiers() & _COMMAND_KEYS or event.key() == Qt.Key.Key_Space
            if not passes:
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        elif event.key() not in _ENTER or event.isAutoRepeat():
            super().keyPressEvent(event)
        elif isinstance(focused := self.focusWidget(), QPushButton):
            focused.click()
        elif not self.needs_ctrl_enter or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.confirm.click()
