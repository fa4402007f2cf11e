"""Giving a place by its address or by a click on the map, before there is a shift."""

from collections.abc import Sequence
from concurrent.futures import Future
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from engine.model import Place, Scenario
from engine.shift import starts
from engine.shift.commands import Command
from engine.shift.snapshot import Snapshot
from engine.shift.views.language import tr
from engine.travel import Travel, places_in
from gui.desk_model import DeskModel
from gui.map import MapView
from gui.map.address_box import AddressBox
from gui.setup import notation
from gui.setup.fields import NEEDED, TextField
from gui.widgets.buttons import Button
from gui.widgets.layouts import column, row, surface
from gui.widgets.text import Label


class _NoShift:
    """A source in which nothing happens."""

    def __init__(self, scenario: Scenario, travel: Travel) -> None:
        self.snapshot = Snapshot(starts.practice(scenario).ledger.state, 0.0)
        self.travel = travel

    def send(self, command: Command) -> Future[None]:
        return Future()

    def ask(self, query: Any) -> Future[Any]:
        return Future()

    def close(self) -> None:
        pass


class PlaceMap(QWidget):
    """Call `close` before deleting it."""

    picked = Signal(object)

    def __init__(self, scenario: Scenario, travel: Travel) -> None:
        super().__init__()
        empty = replace(scenario, vehicles=(), requests=())
        self._model = DeskModel(_NoShift(empty, travel), replay=True, parent=self)
        self.view = view = MapView(self._model, area=list(places_in(scenario))[:500])
        for control in (view.search, view.overlay.follow, view.overlay.tools, view.overlay.key):
            control.hide()
        view.canvas.setCursor(Qt.CursorShape.CrossCursor)
        view.canvas.clicked.connect(self._pick)
        self.setLayout(column(view))

    def _pick(self, pixel: QPointF) -> None:
        ground = self.view.picture.ground
        spot = ground.exactly_at(*self.view.canvas.camera.km(pixel))
        place = self.view.picture.marked = replace(spot, label=ground.describe(spot))
        self.picked.emit(place if ground.on_roads else spot)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.view.close()
        self._model.close()


class PlaceField(TextField):
    """With `with_map`, a button beside it opens the map."""

    #: With the `Place` of a suggestion that was taken.
    found = Signal(object)

    def __init__(
        self,
        title: str,
        scenario: Scenario,
        travel: Travel,
        *,
        empty: Any = NEEDED,
        blank: str = "",
        with_map: bool = True,
    ) -> None:
        kind = scenario.travel.kind
        box = AddressBox(self._suggest) if kind == "roads" else QLineEdit()
        pick = Button("", self._show_map, symbol="map-marker-outline", tip=tr("Pick on the map"))
        pick.setFixedSize(34, 28)
        super().__init__(
            title,
            notation.coordinates(kind, len(scenario.travel.minutes or ())),
            empty=empty,
            blank=blank or notation.place_advice(kind),
            box=box,
            beside=[pick] if with_map and kind != "matrix" else [],
        )
        self.pick = pick
        self.map: PlaceMap | None = None
        #: The profile of the vehicle that must be able to get there.
        self.profile: str | None = None
        self._scenario, self._travel = scenario, travel
        if isinstance(box, AddressBox):
            box.chosen.connect(self.take)
            box.chosen.connect(self.found)

    def _suggest(self, text: str) -> Sequence[Place]:
        try:
            return [replace(self.notation.read(text.strip()), label=text.strip())]
        except ValueError:
            roads: Any = self._travel
            return roads.addresses.suggest(text)

    def take(self, place: Place) -> None:
        self.show_value(place)
        self.check()
        self.edited.emit()
        self.finished.emit()

    def check(self) -> bool:
        if not super().check():
            return False
        if self.value and (why := self._travel.problem_with(self.value, self.profile)):
            self.complain(tr("This place {why}").format(why=why))
        return not self.problem

    def _show_map(self) -> None:
        dialog = QDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(self.title.text())
        self.map = PlaceMap(self._scenario, self._travel)
        self.map.view.picture.marked = self.value
        self.map.picked.connect(self.take)
        self.map.picked.connect(dialog.accept)
        dialog.finished.connect(self.map.close)
        prompt = Label(tr("Click the place. Drag to move the map, and scroll to zoom."))
        layout = column(surface("bar", row(prompt, margins=10)), self.map, gap=0)
        layout.setStretch(1, 1)
        dialog.setLayout(layout)
        dialog.resize(820, 580)
        dialog.show()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.box.close()
        for dialog in self.findChildren(QDialog):
            dialog.reject()


def close_places(form: QWidget) -> None:
    """Stop the threads of the maps and address boxes in a form that is going away."""
    for part in (*form.findChildren(PlaceField), *form.findChildren(PlaceMap)):
        part.close()
