"""What became of the selected request. In a replay, a click goes to that moment."""

from msgspec.structs import replace

from engine.shift.events import Event
from engine.shift.records import RequestRecord
from engine.shift.replay import names
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.requests import status_line
from engine.shift.views.story import Chapter, story_of
from gui.actions.action import Actions
from gui.desk_model import DeskModel
from gui.panels.panel import Panel
from gui.replay.player import player_of
from gui.widgets.buttons import ActionButton
from gui.widgets.card_list import CardList
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label, ShortLabel


class StoryPanel(Panel):
    pause_ms = 250

    def __init__(self, model: DeskModel, actions: Actions) -> None:
        super().__init__(model, actions)
        self._player = player_of(model)
        self._record: RequestRecord | None = None
        self._told: list[Event] = []
        self.title = ShortLabel(size=18, strong=True)
        self.status = Label(size=12, strong=True)
        self.cards = CardList(tr("Story"), padding=5)
        self.cards.placeholder = tr("Select a request to see what became of it, and why.")
        self.cards.can_pick = lambda key: self._player is not None and key[1] is not None
        self.what_if = ActionButton(actions["decide_again"])
        self._head = surface(
            "panel", row(self.title, STRETCH, self.status, margins=(12, 10, 12, 4))
        )
        self._foot = surface("foot", row(self.what_if, margins=(12, 8, 12, 8)))
        self.setLayout(column(self._head, self.cards, self._foot, gap=0))
        self.setFocusProxy(self.cards)
        self.cards.rows.picked.connect(self._go_to)
        model.selection_changed.connect(self.refresh_now)
        self.refresh_on(model.state_changed)

    def refresh(self) -> None:
        model, key = self.model, self.model.selected_request or ""
        state = self._player.replay.final if self._player else model.state
        record = state.requests.get(key)
        if record is not self._record:
            self._record, self._told = record, self._events_of(key)
            self.cards.rows.mark(None)
        self._head.setVisible(record is not None)
        self._foot.setVisible(record is not None and self._player is not None)
        chapters = story_of(key, self._told, state, model.words) if record else []
        if record is not None:
            self.title.setText(key)
            self.status.show_line(status_line(record))
        self.cards.show_entries({(n, c.at): self._entry(c) for n, c in enumerate(chapters)})

    def _events_of(self, key: str) -> list[Event]:
        if self._player is not None:
            return self._player.replay.story(key)
        return [event for event in self.model.state.journal if names(event, key)]

    def _entry(self, chapter: Chapter) -> Card | str:
        """What is yet to come at this moment of a replay is shown faint."""
        at, entry = chapter
        if at is None or at <= self.model.now or isinstance(entry, str):
            return entry
        return replace(entry, title=Line(entry.title.text), mark=Line("planned"))

    def _go_to(self, key: tuple[int, float]) -> None:
        if self._player is not None:
            self._player.seek(key[1])
