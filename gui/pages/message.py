"""Pages with one thing to say: that a shift is on its way, or why it is not."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressBar, QWidget

from engine.shift.views.language import tr
from engine.shift.views.wording import sentence
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, Part, column, row, surface
from gui.widgets.text import Label, Symbol

_STEPS = 1000


class _MessagePage(QWidget):
    def lay_out(self, *parts: Part) -> None:
        card = surface("card", column(*parts, gap=12, margins=28))
        card.setFixedWidth(560)
        self.setLayout(column(STRETCH, row(STRETCH, card, STRETCH), STRETCH))


class LoadingPage(_MessagePage):
    def __init__(self, name: str, cancel: Callable[[], None]) -> None:
        super().__init__()
        self.title = Label(size=20, strong=True, wrap=True)
        self.doing = Label(tr("Starting"), wrap=True)
        self.bar = QProgressBar(textVisible=False, maximum=0)
        self.bar.setAccessibleName(tr("Progress"))
        self.cancel = Button(tr("Cancel"), cancel)
        patience = tr(
            "A new map is prepared once, and so is the optimiser on a new computer. "
            "That can take a minute or two; later starts take seconds."
        )
        self.show_name(name)
        note = Label(patience, "muted", 12, wrap=True)
        self.lay_out(self.title, self.doing, self.bar, note, row(STRETCH, self.cancel))

    def show_name(self, name: str) -> None:
        self.title.setText(tr("Opening {name}").format(name=name))

    def show_progress(self, doing: str, share: float) -> None:
        self.doing.setText(f"{sentence(doing)}…")
        self.bar.setMaximum(_STEPS if share > 0 else 0)
        self.bar.setValue(round(share * _STEPS))


class ProblemPage(_MessagePage):
    def __init__(self, title: str, message: str, buttons: Sequence[Button]) -> None:
        super().__init__()
        self.buttons = buttons
        self.message = Label(message, wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        heading = row(
            Symbol("alert-octagon", "late", 26), Label(title, size=20, strong=True, wrap=True)
        )
        self.lay_out(heading, self.message, 4, row(STRETCH, *buttons))
