"""A text box that suggests addresses as they are typed."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from engine.model import Place
from engine.shift.views.language import tr
from gui.map.suggest_box import SuggestBox


class AddressBox(SuggestBox):
    """`suggest` gives labelled places, and `chosen` carries one of them."""

    nothing = tr("No address matches")

    def __init__(
        self, suggest: Callable[[str], Sequence[Place]], parent: QWidget | None = None
    ) -> None:
        super().__init__(tr("Find an address"), suggest, parent)
        self.setClearButtonEnabled(True)
        #: The place taken, until the text is changed.
        self.place: Place | None = None
        self.chosen.connect(self.show_place)
        self.textEdited.connect(self._forget_place)
        self.entered.connect(self._insist)

    def show_place(self, place: Place | None, words: str = "") -> None:
        self.place = place
        self.setText(words or (place.label if place else ""))
        self.setCursorPosition(0)

    def _forget_place(self) -> None:
        self.place = None

    def _insist(self) -> None:
        if self.place is None:
            self.ask()
