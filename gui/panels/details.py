"""The selected request with its offers, or the selected vehicle with its route."""

from PySide6.QtCore import Qt

from engine.model import Status
from engine.shift.views.cards import Line
from engine.shift.views.details import Details, Key, request_details, vehicle_details
from engine.shift.views.language import tr
from gui.actions.action import Actions
from gui.desk_model import DeskModel, Kind, Selection
from gui.panels.panel import Panel
from gui.widgets.buttons import ActionButton
from gui.widgets.card_list import CardList
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label, ShortLabel

_NOTHING = Details("", Line(""), "", {})


class DetailsPanel(Panel):
    pause_ms = 150

    def __init__(self, model: DeskModel, actions: Actions) -> None:
        super().__init__(model, actions)
        self.title = ShortLabel(size=18, strong=True)
        self.status = Label(size=12, strong=True)
        self.summary = Label(tone="muted", size=12, wrap=True)
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.cards = CardList(tr("Offers and details"), padding=6)
        self.cards.can_pick = lambda key: key.kind in ("offer", "request", "vehicle")
        self.buttons = {
            "accept": ActionButton(actions["accept"], role="primary"),
            "next_request": ActionButton(actions["next_request"], role="primary"),
            "reject": ActionButton(actions["reject"]),
            "pin": ActionButton(actions["pin"]),
        }
        top = row(self.title, STRETCH, self.status)
        self._head = surface("panel", column(top, self.summary, gap=2, margins=(12, 10, 12, 4)))
        buttons = row(*self.buttons.values(), margins=(12, 10, 12, 10))
        for button in self.buttons.values():
            buttons.setStretchFactor(button, 1)
            button.setMinimumWidth(1)
        self._foot = surface("foot", buttons)
        self.setLayout(column(self._head, self.cards, self._foot, gap=0))
        self.setFocusProxy(self.cards)
        self.setMinimumWidth(290)
        self._shown: Details | None = None

        self.cards.rows.picked.connect(self._hear_pick)
        self.cards.clicked.connect(self._follow_link)
        self.cards.activated.connect(self._follow_link)
        model.selection_changed.connect(self._start_over)
        model.preview_changed.connect(self.refresh_now)
        self.refresh_on(model.state_changed, model.quotes_changed)

    def refresh(self) -> None:
        details = self._details()
        if details != self._shown:
            self._shown = details
            self.title.setText(details.title)
            self.status.show_line(details.status)
            self.summary.show_if_any(details.summary)
            self._head.setVisible(details is not _NOTHING)
            self.cards.show_entries(details.entries)
        self.cards.placeholder = self._why_empty()
        offer = self.model.offer
        if offer is not None or self.model.quote is not None:
            self.cards.rows.mark(offer and Key("offer", offer.vehicle))
        self._show_buttons()

    def _details(self) -> Details:
        model = self.model
        if (record := model.selected_record) is not None:
            planned = model.planned.get(record.request.id)
            return request_details(model.snapshot, record, planned, model.words)
        if (vehicle := model.state.vehicles.get(model.selected_vehicle or "")) is not None:
            return vehicle_details(model.snapshot, vehicle, model.words)
        return _NOTHING

    def _why_empty(self) -> str:
        if self.model.selection is not None:
            return tr("{name} is not known yet.").format(name=self.model.selection.id)
        if self.model.kind is Kind.REPLAY:
            return tr("Select a request or a vehicle to see how it stood at this moment.")
        return tr("Select a request to see its offers, or a vehicle to see its route.")

    def _show_buttons(self) -> None:
        record = self.model.selected_record
        deciding = record is not None and record.status is Status.PENDING
        self.buttons["pin"].set_words(self.commands["pin"].text())
        wanted = ("accept", "reject") if deciding else ("next_request", "pin")
        for name, button in self.buttons.items():
            button.setVisible(name in wanted and (name != "pin" or bool(self.model.selection)))
        self._foot.setVisible(self.model.kind is not Kind.REPLAY)

    def _start_over(self) -> None:
        self.cards.rows.mark(None)
        self.cards.scrollToTop()
        self.refresh_now()

    def _hear_pick(self, key: Key) -> None:
        if key.kind == "offer":
            self.model.preview(key.id)

    def _follow_link(self) -> None:
        index = self.cards.currentIndex()
        key = self.cards.rows.keys[index.row()] if index.isValid() else None
        if key is not None and key.kind in ("request", "vehicle"):
            self.model.select(Selection(key.kind, key.id))
