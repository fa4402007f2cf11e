"""The selected request with its offers, or the selected vehicle with its route."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from engine.model import Status
from engine.shift.views.cards import Line
from engine.shift.views.details import Details, Key, offer_key, request_details, vehicle_details
from engine.shift.views.incidents import Incidents
from engine.shift.views.language import tr
from engine.shift.views.possible import stop_to_mark
from engine.shift.views.punctuality import times_ahead
from engine.shift.views.vehicles import stop_title
from engine.shift.views.wording import joined
from gui.actions.action import Actions
from gui.desk_model import DeskModel, Kind, Selection
from gui.overruling.menus import menu_for
from gui.overruling.slip import Slip
from gui.panels.panel import Panel
from gui.replay.recorded import with_offers
from gui.widgets.buttons import ActionButton, Button
from gui.widgets.card_list import CardList
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label, ShortLabel

_NOTHING = Details("", Line(""), "", {})
_MARGIN, _LINK_GAP = 12, 6

#: The commonest actions on each kind of selection, with their short names. The last ones give
#: way if there is no room.
_LINKS = {
    "request": {
        "move": tr("Move"),
        "assign": tr("Hand back"),
        "take_back": tr("Take back from the carrier"),
        "edit": tr("Edit"),
        "fail_delivery": tr("Failed"),
        "no_show": tr("No-show"),
        "cancel": tr("Cancel"),
        "ready_later": tr("Ready later"),
    },
    "vehicle": {
        "repair": tr("Back in service"),
        "delay": tr("Delayed"),
        "take_break": tr("Break"),
        "break_down": tr("Broken down"),
    },
}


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
            "mark_done": ActionButton(actions["mark_done"], tr("Done"), role="primary"),
            "next_request": ActionButton(actions["next_request"], role="primary"),
            "reject": ActionButton(actions["reject"]),
            "mark_arrived": ActionButton(actions["mark_arrived"], tr("Arrived")),
            "pin": ActionButton(actions["pin"]),
        }
        self.links = {
            name: Button(text, actions[name].trigger, role="link")
            for links in _LINKS.values()
            for name, text in links.items()
        }
        self.more = Button(
            "", self._open_menu, role="quiet", symbol="dots-horizontal", tip=tr("All actions")
        )
        #: The stop that Done and Arrived are about.
        self.next_stop = ShortLabel(size=12, strong=True)
        top = row(self.title, STRETCH, self.status)
        self._head = surface("panel", column(top, self.summary, gap=2, margins=(12, 10, 12, 4)))
        self._foot = self._make_foot()
        self._layout = column(self._head, self.cards, self._foot, gap=0)
        self._layout.setStretchFactor(self.cards, 1)
        self.setLayout(self._layout)
        self.setFocusProxy(self.cards)
        self.setMinimumWidth(290)
        self._shown: Details | None = None
        self._slip: Slip | None = None
        self._incidents = Incidents()

        self.cards.rows.picked.connect(self._hear_pick)
        self.cards.clicked.connect(self._follow_link)
        self.cards.activated.connect(self._follow_link)
        model.selection_changed.connect(self._start_over)
        model.preview_changed.connect(self.refresh_now)
        model.ticked.connect(self._follow_clock)
        self.refresh_on(model.state_changed, model.quotes_changed)

    def _make_foot(self) -> QWidget:
        buttons = row(*self.buttons.values())
        for name, button in self.buttons.items():
            buttons.setStretchFactor(button, 4 if name == "mark_arrived" else 3)  # A long key.
            button.setMinimumWidth(1)
        links = row(*self.links.values(), STRETCH, self.more, gap=_LINK_GAP)
        return surface(
            "foot", column(links, self.next_stop, buttons, gap=5, margins=(_MARGIN, 6, _MARGIN, 10))
        )

    def show_slip(self, slip: Slip | None) -> None:
        """In place of the buttons or, if it is tall, of everything."""
        if self._slip is not None:
            self._layout.removeWidget(self._slip)
            self._slip.hide()
        self._slip = slip
        self.refresh_now()
        if slip is not None:
            self._layout.addWidget(slip, int(slip.is_tall))
            slip.show()

    def refresh(self) -> None:
        details = self._details()
        if details != self._shown:
            self._shown = details
            self.title.setText(details.title)
            self.status.show_line(details.status)
            self.summary.show_if_any(details.summary)
            self.cards.show_entries(details.entries)
        is_covered = self._slip is not None and self._slip.is_tall
        self._head.setVisible(details is not _NOTHING and not is_covered)
        self.cards.setVisible(not is_covered)
        self.cards.placeholder = self._why_empty()
        offer = self.model.shown_offer
        if offer is not None or self.model.quote is not None:
            self.cards.rows.mark(offer and offer_key(offer))
        self._show_buttons()
        self._show_links()

    def _details(self) -> Details:
        model = self.model
        incidents = self._incidents.catch_up(model.state)
        if (record := model.selected_record) is not None:
            key = record.request.id
            befell = incidents.of_request.get(key, ())
            times = times_ahead(model.state, record)
            details = request_details(model.snapshot, record, times, model.words, befell)
            return with_offers(details, model, key)
        if (vehicle := model.state.vehicles.get(model.selected_vehicle or "")) is not None:
            befell = incidents.of_vehicle.get(vehicle.vehicle.id, ())
            return vehicle_details(model.snapshot, vehicle, model.words, befell)
        return _NOTHING

    def _why_empty(self) -> str:
        if self.model.selection is not None:
            return tr("{name} is not known yet.").format(name=self.model.selection.id)
        if self.model.kind is Kind.REPLAY:
            return tr("Select a request or a vehicle to see how it stood at this moment.")
        return tr("Select a request to see its offers, or a vehicle to see its route.")

    def _show_buttons(self) -> None:
        record, done = self.model.selected_record, self.commands["mark_done"]
        for name in ("accept", "reject", "pin"):
            self.buttons[name].set_words(self.commands[name].text())
        if self.model.batch or (record is not None and record.status is Status.PENDING):
            wanted = ["accept", "reject"]
        elif done.isEnabled():
            wanted = ["mark_done", "mark_arrived"]
        else:
            wanted = ["next_request", "pin"] if self.model.selection else ["next_request"]
        for name, button in self.buttons.items():
            button.setVisible(name in wanted)
        self.next_stop.show_if_any(self._stop_to_mark() if "mark_done" in wanted else "")
        self._foot.setVisible(self.model.kind is not Kind.REPLAY and self._slip is None)

    def _stop_to_mark(self) -> str:
        model = self.model
        vehicle = model.state.vehicles.get(model.highlighted_vehicle or "")
        stop = stop_to_mark(vehicle, model.selected_part) if vehicle else None
        if stop is None:
            return ""
        return joined(stop_title(model.state, stop), model.words.place(model.state.place_of(stop)))

    def _show_links(self) -> None:
        selection = self.model.selection
        wanted = _LINKS[selection.kind] if selection else {}
        room = self.width() - 2 * _MARGIN - self.more.sizeHint().width()
        for name, link in self.links.items():
            applies = name in wanted and self.commands[name].isEnabled()
            room -= link.sizeHint().width() + _LINK_GAP if applies else 0
            link.setVisible(applies and room >= 0)
        self.more.setVisible(selection is not None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show_links()

    def _open_menu(self) -> None:
        if self.model.selection is not None:
            menu = menu_for(self.model.selection, self.commands, self)
            size, corner = menu.sizeHint(), self.more.mapToGlobal(self.more.rect().topRight())
            menu.popup(corner - QPoint(size.width(), size.height()))

    def _follow_clock(self) -> None:
        """What a vehicle is doing, such as being overdue, changes without an event."""
        if self.model.selection is not None and self.model.quote is None:
            self.refresh_soon()

    def _start_over(self) -> None:
        self.cards.rows.mark(None)
        self.cards.scrollToTop()
        self.refresh_now()

    def _hear_pick(self, key: Key) -> None:
        if key.kind == "offer":
            self.model.preview(key.via or key.id)

    def _follow_link(self) -> None:
        index = self.cards.currentIndex()
        key = self.cards.rows.keys[index.row()] if index.isValid() else None
        if key is not None and key.kind in ("request", "vehicle"):
            self.model.select(Selection(key.kind, key.id))
