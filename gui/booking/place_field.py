"""One end of a trip: typed, chosen from suggestions or clicked on the map, but never guessed."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from engine.model import Place
from engine.shift.views.faults import explain
from engine.shift.views.language import tr
from gui.booking.entry import End
from gui.desk_model import DeskModel
from gui.map.address_box import AddressBox
from gui.map.jobs import Jobs
from gui.map.places import HINTS, Places
from gui.widgets.buttons import Button
from gui.widgets.layouts import column, row
from gui.widgets.text import Label


class PlaceField(QWidget):
    changed = Signal()
    #: The dispatcher has settled on a place from the keyboard.
    settled = Signal()

    def __init__(self, name: str, model: DeskModel) -> None:
        super().__init__()
        self._model = model
        kind = model.state.scenario.travel.kind
        self.box = AddressBox(self._suggest)
        self.box.setAccessibleName(name)
        self.box.setPlaceholderText(HINTS[kind])
        self.box.setClearButtonEnabled(False)
        self.box.nothing = ""
        tip = tr("{end}: click it on the map").format(end=name)
        self.pick = Button(role="quiet", symbol="map-marker-plus-outline", tip=tip)
        self.pick.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.problem = Label(tone="late", size=12, wrap=True)
        self.problem.hide()
        self.setLayout(column(row(self.box, self.pick, gap=2), self.problem, gap=2))
        self.setFocusProxy(self.box)
        self._moves_on = False
        self._jobs = Jobs(self)
        self._jobs.done.connect(self._take)
        self._jobs.failed.connect(self._ask_about)
        self.box.installEventFilter(self)
        self.box.textEdited.connect(self._note_change)
        self.box.chosen.connect(self._note_change)
        self.box.chosen.connect(self.settled)
        self.box.entered.connect(self._enter)

    @property
    def end(self) -> End:
        return End(self.box.text().strip(), self.box.place)

    def show_end(self, end: End) -> None:
        place = end.place
        self.box.show_place(place, end.text or (self._model.words.place(place) if place else ""))
        self._note_change()

    def settle(self) -> None:
        """Look up what has been typed."""
        text, places = self.box.text(), self._places()
        if self.box.place is None and text.strip() and places is not None:
            self._jobs.want({text: partial(places.resolve, text)})

    def _places(self) -> Places | None:
        travel = self._model.travel
        return None if travel is None else Places(self._model.state, travel)

    def _suggest(self, text: str) -> Sequence[Place]:
        places = self._places()
        return places.suggest(text) if places else ()

    def _note_change(self) -> None:
        self._moves_on = False
        self.problem.show_if_any("")
        self.changed.emit()

    def _enter(self) -> None:
        if self.box.place is not None or not self.box.text().strip():
            self.settled.emit()
        else:
            self._moves_on = True
            self.box.shut_list()  # It opens again only if the text turns out to be unclear.
            self.settle()

    def _take(self, text: str, place: Place) -> None:
        if text == self.box.text() and self.box.place is None:
            moves_on = self._moves_on and self.window().focusWidget() is self.box
            self.box.shut_list()
            self.show_end(End(place.label or text, place))
            if moves_on:
                self.settled.emit()

    def _ask_about(self, text: str, error: Exception) -> None:
        if text == self.box.text() and self.box.place is None:
            self.problem.show_if_any(explain(error))
            if self._moves_on and self.box.hasFocus():
                self.box.ask()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut and not self.box.hasFocus():
            self.settle()
        return False

    def shut(self) -> None:
        self._jobs.close(wait=False)
        self.box.close()
