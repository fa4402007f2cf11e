"""Moving a request without the mouse, and the warning before a rule is broken."""

from collections.abc import Callable
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QLineEdit

from engine.model import Status
from engine.shift.advice import DraftQuote, MovePreview
from engine.shift.commands import Move
from engine.shift.queries import PreviewMove, QuoteDraft
from engine.shift.views.cards import Card
from engine.shift.views.language import tr
from engine.shift.views.overruling import placing, position_names, preview_card, refused_card
from engine.shift.views.wording import sentence
from gui.desk_model import DeskModel
from gui.overruling.asker import Asker
from gui.overruling.slip import Slip
from gui.widgets.card_list import CardList
from gui.widgets.card_view import CardView
from gui.widgets.layouts import column

#: Of a larger fleet only the most promising are tried, or those whose name is typed.
_MOST_LISTED = 12
_RENEW_MS = 1000

Answer = MovePreview | Exception


def card_of(model: DeskModel, move: Move, answer: Answer) -> Card:
    if isinstance(answer, Exception):
        return refused_card(move.vehicle, str(answer))
    return preview_card(model.state, move.request, answer, model.words)


class ForceSlip(Slip):
    needs_ctrl_enter = True

    def __init__(self, model: DeskModel, move: Move, preview: MovePreview) -> None:
        title = tr("{request} on {vehicle} breaks a rule")
        title = title.format(request=move.request, vehicle=move.vehicle)
        about = tr("If you force it, the breach stays on show and the engine plans around it.")
        if move.positions != (None, None):
            about = f"{placing(model.state, move)}. {about}"
        super().__init__(model, title, about, tr("Force it (Ctrl+Enter)"), "late")
        self._move, self._offer = move, preview.offer
        self.card = CardView()
        self.card.show_card(card_of(model, move, preview))
        self.body.addWidget(self.card)

    def begin(self) -> None:
        self.model.try_out(self._offer)

    def submit(self) -> None:
        self.send(replace(self._move, force=True))

    def tidy_up(self) -> None:
        self.model.try_out(None)


class MoveSlip(Slip):
    """`propose` carries a move out, or warns of it first."""

    is_tall = True

    def __init__(self, model: DeskModel, request: str, propose: Callable[[Move], None]) -> None:
        record = model.state.requests[request]
        title = tr("Move {request}").format(request=request)
        super().__init__(model, title, model.words.trip(record.request), tr("Move"))
        self._request, self._propose = request, propose
        self._asker = Asker(model, self)
        self._answers: dict[str, Answer] = {}
        self._vehicle: str | None = None
        is_aboard = record.status is Status.ON_BOARD
        self._fleet = (
            [record.vehicle] if is_aboard and record.vehicle else list(model.state.vehicles)
        )
        self.search = QLineEdit(placeholderText=tr("Type a vehicle's name, or use ↑ and ↓"))
        self.search.setAccessibleName(tr("Vehicle"))
        self.choices = CardList(tr("Vehicles"), padding=6)
        self.choices.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.choices.placeholder = tr("Working out each vehicle…")
        self.body.addLayout(column(self.search, margins=(12, 0, 12, 0)))
        self.body.addWidget(self.choices, 1)
        self.setFocusProxy(self.search)
        #: By the end of the request that each one places.
        self.places: dict[int, QComboBox] = {}
        if not is_aboard:
            self._add_place(0, tr("Visit") if record.request.is_visit else tr("Pickup"))
        if not record.request.is_visit:
            self._add_place(1, tr("Drop-off"))
        self.confirm.setEnabled(False)

        self.search.textEdited.connect(self._list)
        self.choices.rows.picked.connect(self._choose)
        self.choices.doubleClicked.connect(self.confirm.click)
        self._renewal = QTimer(self, interval=_RENEW_MS)
        self._renewal.timeout.connect(self._keep_up)
        self._renewal.start()
        if len(self._fleet) > _MOST_LISTED:
            self._asker.ask([QuoteDraft(record.request.unpinned())], self._put_the_best_first)
        else:
            self._list()

    def _add_place(self, end: int, name: str) -> None:
        box = self.places[end] = self.add_choice(name)
        box.activated.connect(self._renew)

    def _put_the_best_first(self, answer: DraftQuote | Exception) -> None:
        if isinstance(answer, DraftQuote):
            offered = [offer.vehicle for offer in answer.quote.offers]
            self._fleet = list(dict.fromkeys(offered + self._fleet))
        self._list()

    def _move_to(self, vehicle: str) -> Move:
        chosen = self.places if vehicle == self._vehicle else {}
        indices = (chosen[end].currentIndex() if end in chosen else 0 for end in (0, 1))
        first, last = (index - 1 if index > 0 else None for index in indices)
        return Move(self._request, vehicle, (first, last))

    def _list(self) -> None:
        typed = self.search.text().strip().casefold()
        named = [vehicle for vehicle in self._fleet if typed in vehicle.casefold()]
        named.sort(key=lambda vehicle: vehicle.casefold() != typed)
        self._vehicle = None
        self.confirm.setEnabled(False)
        self._try(named[:_MOST_LISTED], self._rank)

    def _try(self, vehicles: list[str], then: Callable[[], None]) -> None:
        queries = [PreviewMove(self._move_to(vehicle)) for vehicle in vehicles]
        self._asker.ask(queries, partial(self._hear, vehicles, then))

    def _hear(self, vehicles: list[str], then: Callable[[], None], *answers: Answer) -> None:
        self._answers = dict(zip(vehicles, answers, strict=True))
        then()

    def _rank(self) -> None:
        """Only here does the order change, so that no row moves from under the pointer."""
        typed = self.search.text().strip().casefold()
        holder = self.model.state.requests[self._request].vehicle

        def rank(vehicle: str) -> tuple[bool, int, bool, float]:
            answer, is_other = self._answers[vehicle], vehicle.casefold() != typed
            if isinstance(answer, Exception):
                return is_other, 2, False, 0.0
            return is_other, bool(answer.breaches), vehicle == holder, answer.offer.added_cost

        self._answers = {key: self._answers[key] for key in sorted(self._answers, key=rank)}
        self.choices.placeholder = tr("No vehicle has that name.")
        self._offer_places(next(iter(self._answers), None))
        self._show()

    def _choose(self, vehicle: str) -> None:
        self._offer_places(vehicle)
        self._show()
        self._renew()

    def _offer_places(self, vehicle: str | None) -> None:
        self._vehicle = vehicle
        names = position_names(self.model.state, self._request, vehicle) if vehicle else []
        for box in self.places.values():
            box.clear()
            box.addItems([tr("Wherever is best"), *map(sentence, names)])
            box.setEnabled(len(names) > 1)

    def _keep_up(self) -> None:
        """The stops that a chosen place counts may have been served meanwhile."""
        if self._vehicle is not None:
            names = position_names(self.model.state, self._request, self._vehicle)
            box = next(iter(self.places.values()))
            if [box.itemText(at) for at in range(1, box.count())] != list(map(sentence, names)):
                self._offer_places(self._vehicle)
        if not self._asker.is_waiting:
            self._renew()

    def _renew(self) -> None:
        if self._vehicle is not None:
            self._try(list(self._answers), self._show)

    def _show(self) -> None:
        cards = {v: card_of(self.model, self._move_to(v), a) for v, a in self._answers.items()}
        self.choices.show_entries(cards)
        self.choices.rows.mark(self._vehicle)
        answer = self._answers.get(self._vehicle or "")
        preview = answer if isinstance(answer, MovePreview) else None
        verb = tr("Move against a rule…") if preview and preview.breaches else tr("Move")
        self.confirm.set_words(verb, "Enter")
        self.confirm.setEnabled(preview is not None)
        self.model.try_out(preview.offer if preview else None)

    def submit(self) -> None:
        if self._vehicle is not None:
            self._propose(self._move_to(self._vehicle))

    def tidy_up(self) -> None:
        self._renewal.stop()
        self._asker.drop()
        self.model.try_out(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._step(1 if event.key() == Qt.Key.Key_Down else -1)
        else:
            super().keyPressEvent(event)

    def _step(self, by: int) -> None:
        if self._vehicle is not None:
            listed = list(self._answers)
            self._choose(listed[(listed.index(self._vehicle) + by) % len(listed)])
            self.choices.rows.mark(self._vehicle, reveal=True)
